"""
Sweeping a law: weights that are fixed rational numbers, none negative.

The sums are exact, or are floats of a given precision. Since no weight is negative, a float is
then off by a small multiple of the last place of the sum of the sizes of its terms.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from math import lcm
from operator import add, mul
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq, mpz

from ..arithmetic.base import Scaling
from ..arithmetic.large_integers import multiply, power
from ..arithmetic.sparse import Key
from ..forms.free import count_bits
from ..statistics.conditions import Conditions
from ..statistics.rule import Rule
from ..steps.tracks import Tracks
from . import estimates
from .registers import Amounts
from .spans import span
from .sweep import sweep

Weights = Mapping[Rule, mpq]

# No term goes through 2^ROUNDINGS roundings, since no computation has so many steps.
ROUNDINGS = 60


@contextmanager
def floats(precision: int) -> Iterator[None]:
    """Compute in floats that are good to ``precision`` bits after any number of roundings."""
    previous = gmpy2.get_context()
    try:
        traps = {"trap_overflow": True, "trap_underflow": True}
        gmpy2.set_context(gmpy2.context(precision=precision + ROUNDINGS, **traps))
        yield
    except (gmpy2.OverflowResultError, gmpy2.UnderflowResultError):
        raise OverflowError(
            "the weight of a path has too large an exponent for any float"
        ) from None
    finally:
        gmpy2.set_context(previous)


def float_factor(weights: Sequence[mpq], amounts: Sequence[int]) -> mpfr:
    """Return the product of the powers, with two roundings for each."""
    found, precision = mpfr(1), gmpy2.get_context().precision
    for weight, amount in zip(weights, amounts):
        if amount:
            found *= mpfr(weight, precision + int(amount).bit_length()) ** int(amount)
    return found


class _Sums:
    """Power sums over ``base^exponent``; a gcd at each step would cost more than all the rest."""

    __slots__ = ("base", "exponent", "sums")

    def __init__(self, sums: list[Any], base: int, exponent: int) -> None:
        self.sums, self.base, self.exponent = sums, base, exponent

    def __add__(self, other: "_Sums") -> "_Sums":
        low, high = (self, other) if self.exponent < other.exponent else (other, self)
        sums = low.sums
        if gap := high.exponent - low.exponent:
            factor = power(self.base, gap)
            sums = [multiply(x, factor) for x in sums]
        return _Sums(list(map(add, sums, high.sums)), self.base, high.exponent)

    def __sizeof__(self) -> int:
        return sum(entry.__sizeof__() + 24 for entry in self.sums) + 120


def power_sums(
    tracks: Tracks,
    conditions: Conditions,
    weights: Weights,
    tallied: Sequence[Rule],
    slopes: Mapping[Rule, int],
    order: int,
    exact: bool,
) -> dict[Key, list[Any]]:
    """
    Return, for each tally, the weighted sums of the powers of a combination of statistics.

    Unless they are ``exact``, call this within ``floats``. Only a statistic that never subtracts
    may have the weight 0.
    """
    weighed = list(dict.fromkeys([*weights, *slopes]))
    numbers = [weights.get(s, mpq(1)) for s in weighed]
    combination = [slopes.get(s, 0) for s in weighed]
    base, size = 1, gmpy2.get_context().precision
    if exact:
        spans = {s: span(tracks, conditions, s) for s in weights}
        inverted = [x.numerator for s, x in weights.items() if not spans[s].is_natural]
        base = lcm(*inverted, *(x.denominator for x in numbers))
        growth = (
            spans[s].most * int(max(x * base, base) - 1).bit_length() for s, x in weights.items()
        )
        size = count_bits(tracks) + sum(growth) // 2
    what = "the table for these weights"
    estimates.reserve_sweep(
        tracks, conditions, weighed, (order + 1) * (size // 8 + 64), what, tallied
    )
    # The entries that Pascal's rule changes, in turn, when every total grows by the same.
    pascal = [j for i in range(order) for j in range(order, i, -1)]

    def weigh(amounts: Amounts) -> Scaling:
        gain, factor, exponent = sum(map(mul, combination, amounts)), mpz(1), 0
        if exact:
            for x, amount in zip(numbers, amounts):
                if amount and x != 1:
                    factor *= power(mpz((x if amount > 0 else 1 / x) * base), abs(amount))
                    exponent += abs(amount) * (base > 1)
        else:
            factor = float_factor(numbers, amounts)

        def scaled(x: _Sums) -> _Sums:
            sums = [entry * factor for entry in x.sums]
            for j in pascal if gain else ():
                sums[j] += gain * sums[j - 1]
            return _Sums(sums, base, x.exponent + exponent)

        return scaled if gain or exponent or factor != 1 else None

    number = mpz if exact else mpfr
    one = _Sums([number(1)] + [number(0)] * order, base, 0)
    rows = sweep(tracks, conditions, weighed, weigh, one, tallied)
    if not exact:
        return {key: row.sums for key, row in rows.items()}
    return {key: [mpq(x, power(base, row.exponent)) for x in row.sums] for key, row in rows.items()}
