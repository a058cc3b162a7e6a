"""Recurrences as users see them."""

from functools import cached_property
from typing import Any

from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from .._arguments import natural, sequence
from .._saving import Recipe, recipe
from ..algebra.printing import LatexPrinter, Printer, signed_sum
from ..algebra.terms import Relation, Terms, element, ring_of, terms_of
from ..arithmetic.large_integers import power
from .unrolling import Unrolling

# Only so many initial values are printed.
_SHOWN = 10


class Recurrence(SageObject):
    r"""
    A sequence, by a linear recurrence with polynomial coefficients, as ``recurrence()`` returns it.

    The sum of `p_i(n) a(n + i)` is zero for every `n \ge 0`. It is proved, but it need not be the
    shortest recurrence of the sequence. ``R[n]`` is the term `a(n)`.

    INPUT:

    - ``coefficients`` -- each `p_i`, as the list of its coefficients from the constant one up
    - ``numerators`` -- the first values of ``scale^n * a(n)``, all of which must be integral
    - ``variables`` -- the names of the other variables, if any; a polynomial in them may be given
      as a ``dict`` from exponents to integers
    - ``scale`` -- a nonzero integer, or a polynomial in the variables

    EXAMPLES::

        sage: from sage_pathcross import DyckPaths, MotzkinPaths, Recurrence
        sage: R = MotzkinPaths().recurrence(); R
        (n + 4)*a(n + 2) - (2*n + 5)*a(n + 1) - (3*n + 3)*a(n) = 0, with a(0) = 1, a(1) = 1
        sage: R[10], R[10^4].ndigits()
        (2188, 4766)
        sage: R == Recurrence([[-3, -3], [-5, -2], [4, 1]], [1, 1]) == loads(dumps(R))
        True
        sage: latex(Recurrence([[-1, -1], [1]], [1]))
        a(n + 1) - \left(n + 1\right) \, a(n) = 0, \quad a(0) = 1

    The Narayana polynomials::

        sage: t = polygen(ZZ, "t")
        sage: DyckPaths().recurrence(peaks=t)[4]
        t^4 + 6*t^3 + 6*t^2 + t
    """

    def __init__(
        self, coefficients: Any, numerators: Any, variables: Any = (), scale: Any = 1
    ) -> None:
        self._variables = tuple(sequence("variables", variables, "a list of names"))
        self._ring = ring_of(self._variables)
        rows = sequence("coefficients", coefficients, "a list of lists")
        self._relation = Relation(
            tuple(self._polynomial(row) for row in rows),
            tuple(map(self._terms, sequence("numerators", numerators, "a list"))),
            self._terms(scale),
            len(self._variables),
        )
        if not (rows and self._relation.coefficients[-1] and self._relation.scale):
            raise ValueError("the last coefficient and the scale must not be zero")
        if len(self._relation.numerators) < len(rows) - 1:
            raise ValueError(f"a recurrence of order {len(rows) - 1} needs as many first values")

    def _terms(self, value: Any) -> Terms:
        if isinstance(value, dict):
            return terms_of(element(self._ring, tuple(value.items())))
        return terms_of(self._ring(value))

    def _polynomial(self, coefficients: Any) -> tuple[Terms, ...]:
        result = list(map(self._terms, sequence("each coefficient", coefficients, "a list")))
        while result and not result[-1]:
            result.pop()
        return tuple(result)

    def __reduce__(self) -> Recipe:
        return recipe(None, "Recurrence", *arguments(self._relation, self._variables))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Recurrence)
            and (self._variables, self._relation.coefficients)
            == (other._variables, other._relation.coefficients)
            and self.initial_values() == other.initial_values()
        )

    def __hash__(self) -> int:
        return hash((self._variables, self._relation.coefficients))

    def order(self) -> Any:
        r"""
        Return the greatest `i` for which `a(n + i)` occurs.

        EXAMPLES::

            sage: from sage_pathcross import DyckPaths, MotzkinPaths
            sage: DyckPaths().recurrence().order(), MotzkinPaths().recurrence().order()
            (1, 2)
        """
        return ZZ(len(self._relation.coefficients) - 1)

    def coefficients(self) -> list[Any]:
        r"""
        Return the polynomials `p_0, p_1, \ldots` in `n`.

        The first few are zero if the first few terms of the sequence are exceptions.

        EXAMPLES::

            sage: from sage_pathcross import DyckPaths
            sage: DyckPaths().recurrence().coefficients()
            [-4*n - 2, n + 2]
        """
        ring = PolynomialRing(self._ring, "n")
        return [ring([element(self._ring, c) for c in p]) for p in self._relation.coefficients]

    def initial_values(self) -> list[Any]:
        r"""
        Return `a(0), a(1), \ldots`, up to the last term that the recurrence does not determine.

        EXAMPLES::

            sage: from sage_pathcross import MotzkinPaths
            sage: MotzkinPaths(avoiding="UD").recurrence().initial_values()
            [1, 1, 1, 2]
        """
        return [self[n] for n in range(len(self._relation.numerators))]

    @cached_property
    def _unrolling(self) -> Unrolling:
        return Unrolling(self._relation)

    # Python would otherwise iterate by index, and ``list(R)`` would never end.
    __iter__ = None

    def __getitem__(self, n: Any) -> Any:
        n = natural("n", n)
        numerator, scale = self._unrolling[n], self._unrolling.scale
        if not self._variables:
            return (
                ZZ(numerator)
                if scale == 1
                else ZZ(numerator) / ZZ(power(scale, n if numerator else 0))
            )
        if scale == 1:
            return self._element(numerator)
        denominator = scale ** (n if numerator else 0)
        common = numerator.gcd(denominator)
        above, below = self._element(numerator / common), self._element(denominator / common)
        if scale.is_constant():
            return above.change_ring(QQ) * ~QQ(below.constant_coefficient())
        # FLINT has cancelled the fraction already; Sage would need Singular to.
        field = self._ring.fraction_field()
        return field._element_class(field, above, below, coerce=False, reduce=False)

    def _element(self, polynomial: Any) -> Any:
        return element(
            self._ring, tuple((tuple(map(int, e)), int(c)) for e, c in polynomial.terms())
        )

    def _text(self, printer: Printer, write: Any) -> tuple[str, list[str]]:
        terms = []
        for i, p in reversed(list(enumerate(self.coefficients()))):
            if p:
                sign = -1 if terms_of(p.leading_coefficient())[-1][1] < 0 else 1
                factors = [str(write(sign * p))] if sign * p != 1 else []
                terms.append(
                    "-" * (sign < 0) + printer.factors([*factors, f"a(n + {i})" if i else "a(n)"])
                )
        count = len(self._relation.numerators)
        values = [f"a({n}) = {write(self[n])}" for n in range(min(count, _SHOWN))]
        return f"{signed_sum(terms)} = 0", values + [printer.dots] * (count > _SHOWN)

    def _repr_(self) -> str:
        relation, values = self._text(Printer(), repr)
        return f"{relation}, with {', '.join(values)}" if values else relation

    def _latex_(self) -> str:
        relation, values = self._text(LatexPrinter(), latex)
        return r", \quad ".join([relation, *values])


def arguments(relation: Relation, variables: tuple[str, ...]) -> tuple[Any, ...]:
    """Return the arguments of ``Recurrence``, as plain data."""

    def plain(terms: Terms) -> Any:
        return dict(terms) if variables else dict(terms).get((), 0)

    coefficients = [list(map(plain, p)) for p in relation.coefficients]
    return coefficients, list(map(plain, relation.numerators)), variables, plain(relation.scale)
