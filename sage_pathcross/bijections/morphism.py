r"""
The corner-flipping bijections, as morphisms.

A path with at least three crossings becomes a path with no condition on it, and loses a
constant from its major index::

    sage: from sage_pathcross import LatticePathsWithCrossings
    sage: S = LatticePathsWithCrossings(10, 9, min_crossings=3)
    sage: f = S.bijection_to_free()
    sage: P = S("UDDDUDUUUUDDUDDUUUD")
    sage: f(P), P.major_index() - f(P).major_index()
    (DUUUDDUUUDUUUDUUUUD, 6)
"""

from typing import Any

from sage.categories.homset import Hom
from sage.categories.morphism import Morphism
from sage.categories.sets_cat import Sets
from sage.rings.integer import Integer

from .. import _arguments
from .._limits import reserve
from .._saving import Recipe, recipe
from ..drawing import graphics, picture
from ..elements.path import LatticePath
from .plans import Plan, Trace


def _caption(name: str) -> str:
    letter, _, index = name.partition("_")
    if letter not in ("tau", "sigma", "rho", "theta"):
        return name
    return f"$\\{letter}_{{{index}}}$" if index else f"$\\{letter}$"


def _with_line_as_axis(x: Any) -> picture.Picture:
    """Return the picture of an element, a path moved so that its line is the axis."""
    if not isinstance(x, LatticePath):
        return x._picture()
    line = x._line_above_start()
    return picture.of_path(x._word, (0, -line), "UD", line)


class CornerFlippingBijection(Morphism):
    r"""
    A bijection of the paper, or its inverse, as ``bijection_to_free()`` returns it.

    It runs in time linear in the length, however many flips it makes.

    EXAMPLES::

        sage: from sage_pathcross import LatticePathsWithCrossings
        sage: S = LatticePathsWithCrossings(8, 6, line=1, min_crossings=3)
        sage: f = S.bijection_to_free(); f
        Corner-flipping morphism:
          From: Lattice paths with 8 steps U and 6 steps D and at least 3 crossings of y = 1
          To:   Lattice paths with 10 steps U and 4 steps D
        sage: f("DUDUUUDUDDUUUD")
        UUDUDUUUDUUUUD
        sage: all((~f * f)(P) == P for P in S)
        True

    TESTS::

        sage: TestSuite(f).run()
        sage: TestSuite(~f).run()
    """

    def __init__(self, homset: Any, plan: Plan, inverted: bool) -> None:
        Morphism.__init__(self, homset)
        self._plan, self._inverted = plan, inverted
        ends = self.domain(), self.codomain()
        self._crossing, self._free = ends[::-1] if inverted else ends

    def _repr_type(self) -> str:
        return "Inverse corner-flipping" if self._inverted else "Corner-flipping"

    def __reduce__(self) -> Recipe:
        if self._inverted:
            return recipe(self.inverse(), "inverse")
        return recipe(self._crossing, "bijection_to_free")

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, CornerFlippingBijection)
            and self._crossing is other._crossing
            and self._inverted == other._inverted
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((self._crossing, self._inverted))

    def __call__(self, x: Any) -> Any:
        # Sage would replace the domain's own error, which says what is wrong.
        return self._call_(x)

    def _call_(self, x: Any) -> Any:
        x, plan = self.domain()(x), self._plan
        if self._inverted:
            tag, y = x if plan.tags else (None, x)
            return self._crossing._from_data(plan.backward(tag, y.parent()._data(y)))
        tag, data = plan.forward(self._crossing._data(x))
        if plan.tags:
            return self._free.element_class(self._free, tag, self._free.base_set()._from_data(data))
        return self._free._from_data(data)

    def inverse(self) -> "CornerFlippingBijection":
        r"""
        Return the inverse bijection. ``~f`` and ``f.section()`` are the same.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: f = LatticePathsWithCrossings(8, 6, line=1, min_crossings=3).bijection_to_free()
            sage: f.inverse()("UUDUDUUUDUUUUD")
            DUDUUUDUDDUUUD
        """
        return bijection(self.codomain(), self.domain(), self._plan, not self._inverted)

    def __invert__(self) -> "CornerFlippingBijection":
        return self.inverse()

    section = inverse

    def is_injective(self) -> bool:
        r"""
        Return ``True``, as for any bijection. ``is_surjective`` is the same.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: f = LatticePathsWithCrossings(3, 2, min_crossings=1).bijection_to_free()
            sage: f.is_injective(), f.is_surjective()
            (True, True)
        """
        return True

    is_surjective = is_injective

    def major_index_shift(self, tag: str | None = None) -> Integer:
        r"""
        Return the constant ``x.major_index() - f(x).major_index()``.

        INPUT:

        - ``tag`` -- which copy, if the free side is a :class:`TaggedCopies`; it is
          required only where the shift depends on it

        For a pair whose starts are not on one antidiagonal there is no such constant,
        and this raises a ``ValueError``.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: f = LatticePathsWithCrossings(8, 6, line=1, min_crossings=3).bijection_to_free()
            sage: f.major_index_shift(), (~f).major_index_shift()
            (4, -4)
            sage: g = LatticePathsWithCrossings(5, 5, min_crossings=2).bijection_to_free()
            sage: g.major_index_shift("D"), g.major_index_shift("U")
            (3, 8)
        """
        _arguments.choice("tag", tag, (None, *self._plan.tags))
        shift = self._plan.shift(tag)
        return Integer(-shift if self._inverted else shift)

    def trace(self, x: Any) -> Trace:
        r"""
        Return the flips that take ``x`` to its image, as a list of ``(name, result)``.

        The names are the paper's: ``tau_j``, ``sigma_j`` and ``theta_j`` at the ``j``-th
        crossing from the right, ``tau`` and ``sigma`` at the end, ``rho``, ``swap``, and
        ``last step`` for its removal. The last result is the image, without its tag. The
        trace of an inverse undoes the same flips in the opposite order.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: f = LatticePathsWithCrossings(8, 6, line=1, min_crossings=3).bijection_to_free()
            sage: f.trace("DUDUUUDUDDUUUD")
            [('tau_2', DUDUDDDUDDUUUD), ('sigma_1', UUDUDUUUDUUUUD)]
        """
        return self._stages(x)[1:]

    def _stages(self, x: Any) -> Trace:
        """Return the trace, after an unnamed entry for where it begins."""
        crossing = self(x) if self._inverted else self.domain()(x)
        reserve(self._plan.flip_count() * (self._crossing._length() + 500), "this trace")
        names, results = zip(("", crossing), *self._plan.trace(crossing))
        if self._inverted:
            return list(zip(("", *names[:0:-1]), results[::-1]))
        return list(zip(names, results))

    def plot(self, x: Any, columns: Any = 3, **options: Any) -> Any:
        r"""
        Return the :meth:`trace` of ``x`` as a strip of pictures, each over a shadow of the last.

        INPUT:

        - ``x`` -- an element of the domain
        - ``columns`` -- how many pictures go in a row (default: 3)
        - ``options`` -- as in :meth:`LatticePath.plot`

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: f = LatticePathsWithCrossings(8, 6, line=1, min_crossings=3).bijection_to_free()
            sage: f.plot("DUDUUUDUDDUUUD")                      # optional - sage.plot
            Graphics object consisting of ... graphics primitives
        """
        if (columns := _arguments.integer("columns", columns)) < 1:
            raise ValueError(f"columns must be positive, not {columns}")
        marks = options.pop("crossings", True), options.pop("valleys", True)
        graphics.plotting()
        stages = self._stages(x)
        reserve(1000 * len(stages) * self._crossing._length(), "this picture")
        pictures = [_with_line_as_axis(y).marked(*marks) for _, y in stages]
        panels = [
            (
                f"{_caption(name)}{':  ' if name else ''}maj = {y.major_index()}",
                pictures[i].over(pictures[i - 1]) if i else pictures[i],
            )
            for i, (name, y) in enumerate(stages)
        ]
        return graphics.render_strip(panels, columns, options)


def bijection(
    domain: Any, codomain: Any, plan: Plan, inverted: bool = False
) -> CornerFlippingBijection:
    homset = Hom(domain, codomain, Sets())
    return homset.__make_element_class__(CornerFlippingBijection)(homset, plan, inverted)
