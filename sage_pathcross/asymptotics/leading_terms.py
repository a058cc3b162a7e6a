"""
From singularities to the leading term of each residue class.

Near ``z = 1/4``, Catalan's series is ``2 - 2 (1 - 4 z)^(1/2) + ...``, and the coefficients of
``(1 - z / rho)^e`` are about ``rho^-n n^(-e - 1) / Gamma(-e)``. That is the answer if no other
singularity is as near to zero. With ``z`` marking the length, ``-1/2`` is as near as ``1/2``; so
the paths are split by the parity of their length, and each class is studied on its own.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import lcm, prod
from typing import NamedTuple, TypeVar

from flint import arb

from ..algebra.isolation import announce, disagreement
from ..algebra.roots import Ball, Imprecise, Root, exactly, rational, refined, sign, univariate
from ..equations.grammar import greatest_width
from ..equations.weighing import Series
from ..theorems.hypotheses import HypothesisError
from .singularity import AlgebraicFunction, Singularity

T = TypeVar("T")


class Leading(NamedTuple):
    """The term ``constant sqrt(pi)^pi_power growth^n n^exponent``."""

    constant: Root
    pi_power: int
    growth: Root
    exponent: Fraction


ZERO = Leading(rational(0), 0, rational(0), Fraction(0))


class _Class(NamedTuple):
    """The sizes that are ``residue`` modulo ``period``. No singularity means no long path."""

    residue: int
    period: int
    singularity: Singularity | None


def _order(point: Ball, degree: int) -> int | None:
    """Return the order of ``point / |point|`` as a root of unity, or None if it is proved none."""
    # Its square is a quotient of two conjugates, and the degree of an order q is over sqrt(q / 2).
    bound = 8 * degree**4
    if point.imag.is_zero():
        return 1 if sign(point.real) > 0 else 2
    turn = point.arg() / (2 * arb.pi())
    if not turn.rad() * 4 * bound**2 < 1:
        raise Imprecise
    centre = exactly(turn)
    nearest = Fraction(int(centre.p), int(centre.q)).limit_denominator(bound)
    return nearest.denominator if (turn * nearest.denominator).contains(nearest.numerator) else None


def _orders(function: AlgebraicFunction, inner: Root, outer: Root | None) -> set[int | None]:
    """Return the orders of the critical points that may lie between two circles."""
    return {
        _order(point, degree)
        for point, degree in function.critical_points()
        if not (abs(point) < inner.ball() or (outer and abs(point) > outer.ball()))
    }


class _Splitter:
    """Splits the sizes until each class has one nearest singularity, up to its own symmetry."""

    def __init__(self, series: Series) -> None:
        self._series, self._whole = series, AlgebraicFunction(series)

    def _singularity(self, residue: int, period: int, is_positive: bool) -> Singularity | None:
        section = self._series.machine.section(residue, period)
        if greatest_width(section) is not None:
            return None
        function = self._whole
        if period > 1:
            function = AlgebraicFunction(self._series._replace(machine=section))
        announce("the singularities of this series")
        singularity = refined(function.first_singularity)
        if is_positive and not singularity:
            raise disagreement("asymptotic term")
        return singularity

    def classes(self, residue: int, period: int, radius: Root | None = None) -> Iterator[_Class]:
        """
        Split a class. If terms may be negative, give a ``radius`` within which it converges.

        The singularities of a class are those of the whole series, turned by multiples of
        ``1 / period``. Positive terms have a nearest one on the positive axis, by Pringsheim's
        theorem, and no irrational angle matters to them, by Banderier and Drmota's.
        """
        singularity = self._singularity(residue, period, is_positive=radius is None)
        outer = singularity.point if singularity else None
        inner = radius or outer
        orders = refined(lambda: _orders(self._whole, inner, outer)) if inner else set()
        if radius and None in orders:
            raise HypothesisError(
                "the positive and negative values of this statistic may cancel or oscillate, so "
                "no leading term of its mean is proved; mean() of one size works without it"
            )
        finer = lcm(period, *(order for order in orders if order))
        if finer == period:
            yield _Class(residue, period, singularity)
        else:
            for r in range(residue, finer, period):
                yield from self.classes(r, finer, radius)


def _leading(singularity: Singularity, period: int) -> Leading:
    """Transfer a singularity, of which a class has ``period`` equal copies."""
    point, exponent, coefficient = singularity
    if exponent.denominator > 2:
        raise disagreement("singularity")
    # Gamma(-exponent) is a rational multiple of Gamma(1) = 1, or of Gamma(1/2) = sqrt(pi).
    base = Fraction(1, exponent.denominator)
    steps = int(-exponent - base)
    gamma = Fraction(prod(base + i for i in range(steps)), prod(base + i for i in range(steps, 0)))
    constant = coefficient.times(rational(period / gamma))
    return Leading(constant, 1 - exponent.denominator, point.inverse(), -exponent - 1)


def _counted(part: _Class, scale: Root) -> Leading:
    if part.singularity is None:
        return ZERO
    term = _leading(part.singularity, part.period)
    if sign(term.constant.ball()) < 0:
        raise disagreement("asymptotic term")
    return term._replace(growth=term.growth.times(scale.inverse()))


def _mean(total: _Class, count: _Class) -> Leading | None:
    if count.singularity is None:
        return None
    if total.singularity is None:
        return ZERO
    a, b = _leading(total.singularity, total.period), _leading(count.singularity, count.period)
    growth = rational(1) if a.growth == b.growth else a.growth.times(b.growth.inverse())
    constant = a.constant.times(b.constant.inverse())
    return Leading(constant, a.pi_power - b.pi_power, growth, a.exponent - b.exponent)


def _by_residue(terms: dict[tuple[int, int], T]) -> list[T]:
    """Return a term for each residue modulo a period that all the classes have."""
    period = lcm(*(p for _, p in terms))
    spread = {r: term for (first, p), term in terms.items() for r in range(first, period, p)}
    return [spread[r] for r in range(period)]


def of_count(series: Series) -> list[Leading]:
    scale = rational(univariate(series.scale)(0))
    parts = list(_Splitter(series).classes(0, 1))
    return refined(lambda: _by_residue({part[:2]: _counted(part, scale) for part in parts}))


def of_mean(series: Series, totals: Series, is_signed: bool) -> list[Leading | None]:
    """A statistic is at most linear in the size, so its ``totals`` converge as the series does."""
    counts = list(_Splitter(series).classes(0, 1))
    if not any(count.singularity for count in counts):
        raise ValueError("there are only finitely many paths, so no mean has an asymptotic term")
    splitter, pairs = _Splitter(totals), []
    for count in counts:
        if count.singularity is None:
            pairs.append((count, count))
        else:
            radius = count.singularity.point if is_signed else None
            pairs += [(total, count) for total in splitter.classes(*count[:2], radius)]
    return refined(lambda: _by_residue({total[:2]: _mean(total, count) for total, count in pairs}))
