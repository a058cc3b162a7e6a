"""What users call on every set of paths."""

from collections.abc import Mapping
from typing import Any

from sage.rings.integer import Integer
from sage.structure.element import parent

from .. import _arguments
from .._limits import options
from ..bijections.morphism import CornerFlippingBijection, bijection
from ..bijections.plans import METHODS
from ..evaluation.formula import Formula
from ..evaluation.rounding import Format
from ..evaluation.values import (
    bare,
    common_zero,
    default_variable,
    require_common_ring,
    ring_element,
)
from ..forms import strip
from ..forms.base import Source
from ..forms.sums import ProductSum, TermSum
from ..statistics import named
from ..statistics.statistic import Statistic
from ..theorems.hypotheses import HypothesisError
from . import keywords
from .distributions import Distributions


class PathSet(Distributions):
    r"""
    The methods that every set of paths, or of tuples of paths, has.

    Single paths are ordered lexicographically with U before D. Tuples are ordered
    lexicographically, with N before E, by their steps taken antidiagonal by antidiagonal,
    and on each antidiagonal in the order of the paths. Iteration, slices, ``sorted``,
    :meth:`rank` and :meth:`unrank` all use this order.

    ``S(x)`` checks ``x`` and says what is wrong with it; ``x in S`` is then ``False``.

    EXAMPLES::

        sage: from sage_pathcross import LatticePathsWithCrossings, PathPairs
        sage: S = LatticePathsWithCrossings(4, 3, line=1, min_crossings=3)
        sage: "UUDDUUD" in S, "UUDDUDU" in S, None in S
        (True, False, False)
        sage: S("UUDDUDU")
        Traceback (most recent call last):
        ...
        ValueError: the path has 2 crossings of y = 1, needs at least 3
        sage: PathPairs([(0, 0), (0, 0)], [(1, 1), (1, 1)]).list()
        [(NE, NE), (NE, EN), (EN, NE), (EN, EN)]
    """

    options = options

    def subset(self, **conditions: Any) -> "PathSet":
        r"""
        Return the set of the elements that meet all the conditions.

        Every constructor takes the same keywords, and gives the identical set.

        INPUT:

        - ``returns``, ``min_returns``, ``max_returns`` -- integers, and likewise for every named
          statistic
        - ``where`` -- a ``dict`` from a statistic to a value, or to a pair ``(low, high)`` in
          which ``None`` leaves a side open
        - ``avoiding`` -- consecutive steps that never occur, or a list of such patterns
        - ``floor``, ``ceiling`` -- a boundary that no vertex is below, or above; it may be touched

        A boundary is a rational number, or a function or ``dict`` from a position to a rational
        height, which is read once. For one path it may also be a path of as many steps, or
        ``"diagonal"``, the straight line from the start to the end. For a tuple it holds for each
        path; the height is `y - x`, and the position `x + y`.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings as L
            sage: D = L(4, 4).subset(floor=0, avoiding="UUU", min_returns=3); D
            Lattice paths with 4 steps U and 4 steps D and at least 3 returns,
            avoiding UUU, never below y = 0
            sage: D.list()
            [UUDDUDUD, UDUUDDUD, UDUDUUDD, UDUDUDUD]
            sage: D("UDDUUDUD")
            Traceback (most recent call last):
            ...
            ValueError: the path goes below y = 0 at position 3, where it has height -1 and the
            boundary 0
            sage: L(4, 4).subset(crossings=2) is L(4, 4, crossings=2)
            True
            sage: L(5, 3, floor="diagonal").cardinality()
            7
            sage: L(6, 6, floor=0, ceiling=lambda x: 1 + x/4).cardinality()
            20
            sage: L(6, 6, ceiling=2.5)
            Traceback (most recent call last):
            ...
            TypeError: ceiling must be exact, since whether a vertex touches it must not hang on
            rounding: write 5/2 for the float 2.5
        """
        return self._with(self._conditions & keywords.parse("subset", self._tracks, conditions))

    def is_empty(self) -> bool:
        r"""
        Return whether the set has no element. ``bool`` of a set is the opposite.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: LatticePathsWithCrossings(10^9, 10^9, line=1, crossings=3).is_empty()
            True
        """
        return self._is_empty()

    def cardinality(self, algorithm: str | None = None) -> Integer:
        r"""
        Return the number of elements, without listing them or building a polynomial.

        ``algorithm`` is as in :meth:`generating_function`.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: LatticePathsWithCrossings(8, 6, line=1, min_crossings=3).cardinality()
            1001
            sage: LatticePathsWithCrossings(10^12, 2).cardinality()
            500000000001500000000001
        """
        if algorithm is None:
            return self._cardinality
        return Integer(self._source([], algorithm)[0].count())

    def generating_function(
        self,
        q: Any = None,
        t: Any = None,
        algorithm: str | None = None,
        *,
        weights: Mapping[Any, Any] | None = None,
        **statistics: Any,
    ) -> Any:
        r"""
        Return the sum of ``q^maj`` over the set, times a power of each further weight.

        INPUT:

        - ``q`` -- anything that can be substituted into a polynomial (default: the
          generator of ``ZZ['q']``, or of a ring that holds ``t`` as well)
        - ``t`` -- likewise, for the number of valleys (optional)
        - ``algorithm`` -- ``"formula"``, ``"transfer"`` or ``"enumeration"`` (default: the
          formula where its hypotheses hold, and otherwise the transfer matrix)
        - ``area=u``, and so for every named statistic -- likewise, its weight
        - ``weights`` -- a ``dict`` from any statistics to their weights

        Once a statistic is named, only what is given is weighed: without ``q`` there is no
        major index.

        OUTPUT: an element of the common parent of the values, or of its fraction field if a
        statistic is negative somewhere

        At a number, a residue or a root of unity, the polynomial is never expanded. At a
        float, the result is correct to its last place. At a power series, only the terms
        within its precision are computed; if the series is exact and the degree is over
        1000, that is the default precision of its ring.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings, PathPairs
            sage: R.<q> = ZZ[]
            sage: S = LatticePathsWithCrossings(4, 3, min_crossings=2)
            sage: S.generating_function()
            q^9 + q^8 + q^7 + q^6 + q^5 + q^4 + q^3
            sage: _ == sum(q^P.major_index() for P in S)
            True
            sage: T = PathPairs([(0, 1), (1, 0)], [(3, 4), (4, 3)], min_crossings=2)
            sage: T.generating_function(q) == sum(q^X.major_index() for X in T)
            True

        With the number of valleys, and with other statistics::

            sage: R.<q, t> = ZZ[]
            sage: S.generating_function(q, t)
            q^9*t^2 + q^8*t^2 + q^7*t^2 + q^6*t^2 + q^5*t + q^4*t + q^3*t
            sage: D = LatticePathsWithCrossings(3, 3, floor=0)
            sage: D.generating_function(area=q)
            q^3 + q^2 + 2*q + 1
            sage: D.generating_function(area=q, returns=t)
            q^3*t + q^2*t + 2*q*t^2 + t^3

        Values, at sizes where the polynomial could not be stored::

            sage: S = LatticePathsWithCrossings(10^5, 10^5 - 1, min_crossings=2)
            sage: S.generating_function(0.5)
            0.4328433274318...
            sage: R.<x> = PowerSeriesRing(ZZ)
            sage: S.generating_function(x + O(x^8))
            x^3 + x^4 + 2*x^5 + 3*x^6 + 5*x^7 + O(x^8)
        """
        values = self._weights(q, t, weights, statistics)
        zero = common_zero([*values.values()] or [Integer(1)])
        # A weight 1 need not be counted; but "formula" at q = 1 asks for the formula in q.
        wanted = [
            statistic
            for statistic, x in values.items()
            if algorithm == "formula" or not (isinstance(x, Integer) and x == 1)
        ]
        if not wanted:
            return zero + self.cardinality(algorithm)
        if algorithm is None and Format.of(parent(zero)) and not self._is_void:
            size = float(abs(bare(values.get(named.major_index, 1))))
            if strip.cancels(self._tracks, *self._active.levels(), size):
                algorithm = "transfer"
        source, variables = self._source(wanted, algorithm)
        at = [Integer(1) if statistic is None else values[statistic] for statistic in variables]
        return self._evaluation(source, variables).value(at)

    def _weights(
        self, q: Any, t: Any, weights: Any, statistics: Mapping[str, Any]
    ) -> dict[Statistic, Any]:
        """Return the value for each statistic that is weighed."""
        if not isinstance(weights, Mapping | None):
            raise TypeError(f"weights must be a dict from statistics to values, not {weights!r}")
        given = [("q", named.major_index, q), ("t", named.valleys, t)]
        given = [(name, statistic, x) for name, statistic, x in given if x is not None]
        for name, x in statistics.items():
            given.append((name, self._statistic("a keyword of generating_function", name), x))
        for key, x in (weights or {}).items():
            statistic = self._statistic("each key of weights", key)
            given.append((f"weights[{statistic.name()}]", statistic, x))
        given = [(name, statistic, ring_element(name, x)) for name, statistic, x in given]
        if q is None and weights is None and not statistics:
            given.insert(
                0, ("q", named.major_index, default_variable(given[0][2] if given else None))
            )
        names: dict[Statistic, str] = {}
        for name, statistic, _ in given:
            if statistic in names:
                raise ValueError(f"{names[statistic]} and {name} both weigh {statistic.name()}")
            names[statistic] = name
        if len(given) > 1:
            require_common_ring([(name, x) for name, _, x in given])
        return {statistic: x for _, statistic, x in given}

    def _formula(self, source: Source, **arguments: Any) -> Formula:
        return Formula(source, self._evaluation(source, (named.major_index,)), self, **arguments)

    def formula(self, *, valleys: bool = False) -> Formula:
        r"""
        Return the closed form of :meth:`generating_function`, unexpanded.

        With ``valleys=True`` it is in ``q`` and ``t``. Where there is none, the
        :class:`HypothesisError` names the hypothesis that fails.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: S = LatticePathsWithCrossings(8, 6, line=1, min_crossings=3)
            sage: S.formula()
            q^4*[14 choose 10]_q
            sage: S.formula(valleys=True)
            sum(t^n*q^(n^2 + 3)*[8 choose n - 1]_q*[6 choose n + 1]_q, n, 1, 5)
            sage: LatticePathsWithCrossings(5, 5, floor=0).formula()
            [10 choose 5]_q - q*[10 choose 6]_q
        """
        valleys = _arguments.flag("valleys", valleys)
        source: Source = ProductSum() if valleys else TermSum()
        if not self._is_void:
            source, _ = self._theorem([named.major_index, named.valleys][: 1 + valleys], True)
        return self._formula(source, valleys=True) if valleys else self._formula(source)

    def bijection_to_free(self, method: str = "corner_flip") -> CornerFlippingBijection:
        r"""
        Return the paper's bijection onto a set with no condition on crossings.

        There is one for a lower bound on the crossings of a path with a fixed end, or of a
        pair whose endpoints are as in the theorems. Otherwise the :class:`HypothesisError`
        says why not. If all the endpoints are on the line, or common to both paths, the
        codomain is a :class:`TaggedCopies`. A pair's image has the north-west start first.

        INPUT:

        - ``method`` -- ``"corner_flip"`` (the default), which shifts the major index by a
          constant; or, for a pair with distinct starts, ``"prefix_swap"``, which repeats
          :meth:`PathTuple.swap_prefixes`

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings, PathPairs
            sage: f = LatticePathsWithCrossings(8, 6, line=1, min_crossings=3).bijection_to_free()
            sage: f.codomain() is LatticePathsWithCrossings(10, 4)
            True
            sage: S = PathPairs([(0, 1), (1, 0)], [(8, 9), (7, 11)], min_crossings=2)
            sage: X = S(["NNEEENNNNEENENEE", "NNNNENEENNEENNNNE"])
            sage: S.bijection_to_free()(X)
            (ENNENNEEEENEENEE from (-2, 3), NNNNNNEENNNENNNNE from (3, -2))
            sage: S.bijection_to_free(method="prefix_swap")(X)
            (NNEEENEENEENENEE from (-2, 3), NNNNENNNNNEENNNNE from (3, -2))
            sage: LatticePathsWithCrossings(4, 3, crossings=1).bijection_to_free()
            Traceback (most recent call last):
            ...
            sage_pathcross.HypothesisError: with an upper bound on crossings there is no
            bijection to a free set; use min_crossings=1 alone
        """
        _arguments.choice("method", method, METHODS)
        if method == "prefix_swap" and len(self._tracks) != 2:
            paths = _arguments.plural(len(self._tracks), "path")
            raise HypothesisError(f"swapping prefixes needs a pair, not {paths}")
        try:
            codomain, plan = self._free_bijection(method)
        except HypothesisError:
            if (wider := self._without_idle()) is self:
                raise
            codomain, plan = wider._free_bijection(method)
        return bijection(self, codomain, plan, method)
