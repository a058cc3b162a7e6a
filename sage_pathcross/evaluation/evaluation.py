"""A generating function at whatever the user substitutes, by the cheapest exact route."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from math import isqrt
from typing import Any

from gmpy2 import mpq, mpz
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.laurent_series_ring_element import LaurentSeries
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_poly import PowerSeries_poly
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, parent

from .._limits import reserve
from ..arithmetic import expansion, floats, packing
from ..arithmetic.base import Arithmetic, Value
from ..arithmetic.exact import InField, Truncated, at_one
from ..forms.sums import Size, Source
from . import exact_numbers
from .substitution import (
    at_monomials,
    grown,
    integer_polynomials,
    is_generator,
    monomial_exponents,
    substitute,
)

# Up to this degree, a series known exactly gives the whole polynomial.
SMALL_DEGREE = 1000

# What a Sage integer in a list costs, besides its digits.
_OVERHEAD = 64


def ring_element(name: str, x: Any) -> Any:
    """Return ``x`` as a Sage element or a Python float, if a polynomial can take it."""
    if isinstance(x, float | complex):
        return x
    if isinstance(x, Fraction | type(mpq())):
        return QQ((int(x.numerator), int(x.denominator)))
    element = x if isinstance(x, Element) else py_scalar_to_element(x)
    try:
        if isinstance(element, Element) and not isinstance(x, bool):
            element * element + 1
            return element
    except (TypeError, ValueError, ArithmeticError):
        pass
    raise TypeError(f"{name} must be a number or an element of a ring, not {x!r}")


def _default_q(t: Any) -> Any:
    """Return the variable ``q`` that goes with ``t``."""
    if t is None or parent(t) is ZZ:
        return integer_polynomials().gen()
    ring = parent(py_scalar_to_element(t))
    if hasattr(ring, "var"):
        return ring.var("q")
    try:
        named = ring.gens_dict_recursive().get("q")
    except (ValueError, NotImplementedError):
        named = None
    if named is None:
        return PolynomialRing(ring, "q").gen()
    if ring(named) == t:
        raise ValueError("q must be given, since t is the variable named q")
    return named


def _is_lazy_generator(q: Any) -> bool:
    ring = parent(q)
    is_lazy = type(ring).__name__.startswith(("LazyPowerSeriesRing", "LazyLaurentSeriesRing"))
    return is_lazy and ring.ngens() == 1 and bool(q == ring.gen())


def _zero(x: Any) -> Any:
    return parent(x)(0)


class Evaluation:
    """
    The readings of a source for ``paths`` paths with ``steps`` steps in all.

    ``count()`` is an upper bound on the coefficients; it is asked only after the memory check.
    """

    def __init__(self, source: Source, paths: int, steps: int, count: Callable[[], int]) -> None:
        self._source, self._paths, self._steps, self._count = source, paths, steps, count
        self._size = source.size()

    def value(self, q: Any, t: Any) -> Any:
        """Return the sum of the rows at ``q``, weighted by the powers of ``t`` if it is given."""
        if t is None:
            return self.rows(_default_q(t) if q is None else q)[0]
        q = _default_q(t) if q is None else q
        if {parent(q), parent(t)} in ({complex, ZZ}, {complex, QQ}):
            # Without its own complex numbers, which are an extra, Sage cannot add these.
            q, t = complex(q), complex(t)
        try:
            zero = _zero(q + t)
        except TypeError:
            raise TypeError(
                f"q and t must lie in a common ring, but q is in {parent(q)} "
                f"and t is in {parent(t)}"
            ) from None
        if (found := self._numeric(zero + q, zero + t)) is not None:
            return found[0]
        exponents = monomial_exponents(zero + q), monomial_exponents(zero + t)
        if exponents[0] and exponents[1] and any(exponents[0]):
            rows = self._polynomials(integer_polynomials(), self._size, overhead=400)
            return at_monomials(rows, exponents[0], exponents[1], parent(zero))
        # A pole in t would bring terms from beyond the precision of q back within it.
        has_pole = isinstance(zero, LaurentSeries) and (zero + t).valuation() < 0
        return substitute(self._expanded(q) if has_pole else self.rows(q), t, zero)

    def rows(self, q: Any) -> list[Any]:
        """Return the rows at ``q``, in its parent."""
        if is_generator(q):
            return self._polynomials(q.parent(), self._size)
        if (found := self._numeric(q, None)) is not None:
            return found
        if isinstance(q, PowerSeries | LaurentSeries) and (found := self._series(q)) is not None:
            return found
        if _is_lazy_generator(q) and self._size.degree > SMALL_DEGREE:
            return self._lazy(q)
        return self._expanded(q)

    def _expanded(self, q: Any) -> list[Any]:
        exponents = monomial_exponents(q)
        rows = self._polynomials(integer_polynomials(), grown(self._size, q), overhead=200)
        if exponents:
            return [at_monomials([row], exponents, exponents, parent(q)) for row in rows]
        return [substitute(row.list(), q, _zero(q)) for row in rows]

    def _polynomials(self, ring: Any, size: Size, overhead: int = _OVERHEAD) -> list[Any]:
        packed = (size.degree + 1) * packing.width_for(size.bits)
        # Of several rows, the average one is about half as large as the largest.
        result = (size.rows + 1) * (2 * packed + (size.degree + 1) * overhead) // 2
        self._reserve(result, packed, "this polynomial")
        return self._source.polynomials(ring, self._count)

    def _reserve(self, result: int, value: int, what: str) -> None:
        scratch = self._size.scratch * (value + 500)
        reserve(result + scratch, what if result > scratch // 100 else f"the table for {what}")

    def _at(self, arithmetic: Arithmetic, t: Value) -> list[Value]:
        """Return the rows at a arithmetic, or as a single row their sum at ``t``."""
        size = self._size
        value = arithmetic.value_bits(size.degree, size.bits) // 8
        rows = size.rows
        if arithmetic.precision is not None:
            # Valleys and crossings both raise the major index, so later rows are zero.
            rows = min(rows, 4 * self._paths**2 * arithmetic.precision)
        self._reserve((rows + 12) * (value + _OVERHEAD), value, "this value")
        return self._source.rows(arithmetic) if t is None else [self._source.value(arithmetic, t)]

    def _numeric(self, q: Any, t: Any) -> list[Any] | None:
        """Return what ``_at`` does, in the parent of ``q`` and ``t``, if these are numbers."""
        form = floats.Format.of(parent(q))
        if form:
            return self._floating(form, q, t)
        if exact_numbers.is_exact_zero(q):
            return self._at_zero(q, t)
        if t is None and parent(q) in (ZZ, QQ) and q == 1 and self._size.rows == 1:
            return [parent(q)(Integer(self._source.count()))]
        way = exact_numbers.conversion(q, t, self._steps)
        if way is None:
            return None
        return [
            way.outward(x) for x in self._at(way.arithmetic, None if t is None else way.inward(t))
        ]

    def _at_zero(self, q: Any, t: Any) -> list[Any]:
        rows = [parent(q)(int(row[0])) for row in self._truncated(1)]
        # The major index is zero only where there is no valley.
        return rows if t is None else rows[:1] or [_zero(q)]

    def _floating(self, form: floats.Format, q: Any, t: Any) -> list[Any] | None:
        exact_q, exact_t = form.exact(q), None if t is None else form.exact(t)
        if exact_q is None or (exact_t is None and t is not None):
            return None
        if not any(exact_q):
            return self._at_zero(q, t)
        attempts = 0

        @cache
        def counts() -> list[mpz]:
            return self._at(at_one(), None if t is None else mpz(1))

        def compute(arithmetic: Arithmetic, weight: Value) -> list[Value]:
            # No precision shows that a row with no paths in it has cancelled to zero.
            nonlocal attempts
            attempts += 1
            rows = self._at(arithmetic, weight)
            if attempts == 1:
                return rows
            return [row if count else arithmetic.constant(0) for row, count in zip(rows, counts())]

        # The estimate of the degree comes from a sample; this bound is certain.
        degree = self._steps**2
        return floats.to_rounding(compute, form, exact_q, exact_t, degree, self._steps)

    def _truncated(self, precision: int) -> list[Any]:
        """Return the rows modulo ``q^precision``."""
        # With given ends, paths of major index n inject into the partitions of n, and there are
        # fewer than 2^(3.71 sqrt(kn)) k-tuples of partitions of total n.
        partitions = 4 * (isqrt(self._paths * precision) + 1) + (self._steps + 1).bit_length()
        width = packing.width_for(min(self._steps + 1, partitions))
        return [
            expansion.polynomial(
                packing.truncated(row, width, precision), width, integer_polynomials()
            )
            for row in self._at(Truncated(width, precision), None)
        ]

    def _series(self, q: Any) -> list[Any] | None:
        precision, valuation = q.prec(), q.valuation()
        if self._size.degree <= SMALL_DEGREE and (precision is Infinity or valuation <= 0):
            return None
        if precision is Infinity:
            precision = q.parent().default_prec()
        if valuation > 0:
            kept = 1 if valuation is Infinity else -(-int(precision) // int(valuation))
            q = q.add_bigoh(precision)
            rows = self._truncated(min(kept, self._steps**2 + 1))
            return [substitute(row.list(), q, _zero(q)).add_bigoh(precision) for row in rows]
        if isinstance(q, PowerSeries_poly) and q.base_ring() in (ZZ, QQ) and precision > 0:
            return [q.parent()(row).add_bigoh(precision) for row in self._around(q, precision)]
        return None

    def _around(self, q: Any, precision: int) -> list[Any]:
        """Return the rows at a series with a constant term, as polynomials of those terms."""
        known = q.polynomial().truncate(precision)
        if known.is_constant():
            return self.rows(known[0])
        # Each 1 - q^a must keep its relative precision, though its constant term may vanish.
        lost = (known**2 - 1).valuation()
        lifted = LaurentSeriesRing(QQ, q.variable())(known).add_bigoh(precision + lost)
        height = int(precision * QQ(known[0]).height().nbits()) if known[0] ** 2 != 1 else 0
        rows = self._at(InField(lifted, height), None)
        return [known.parent()([row[i] for i in range(precision)]) for row in rows]

    def _lazy(self, q: Any) -> list[Any]:
        """Return the rows as lazy series, recomputed at twice the precision as they are read."""
        known = cache(self._truncated)

        def series(row: int) -> Any:
            def coefficient(n: int) -> Any:
                rows = known(1 << max(int(n).bit_length(), 4))
                return rows[row][n] if row < len(rows) else 0

            return q.parent()(coefficient, valuation=0)

        return [series(row) for row in range(len(known(16)))]
