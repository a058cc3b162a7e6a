"""Expanding sums of terms into polynomials: one product afresh, its neighbours from it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from operator import mul
from typing import Any

from gmpy2 import mpz
from sage.rings.integer import Integer
from sage.rings.polynomial.cyclotomic import cyclotomic_coeffs

from . import gaussian, packing
from .integers import ZERO, balanced, binomial, product
from .terms import Product, Term, bits, canonical, degree

# For each product, the coefficient of each power of q that multiplies it.
Grouped = dict[Product, dict[int, int]]


def grouped(terms: Iterable[Term]) -> Grouped:
    sums: defaultdict[Product, defaultdict[int, int]] = defaultdict(lambda: defaultdict(int))
    for term in terms:
        sums[canonical(term.binomials)][term.power] += term.coefficient
    return {
        binomials: kept
        for binomials, powers in sums.items()
        if (kept := {power: c for power, c in powers.items() if c})
    }


def _height(form: Grouped) -> mpz:
    """Return a bound on the coefficients of every partial sum."""
    return sum(
        (
            sum(map(abs, powers.values())) * product([binomial(n, k) for n, k, _ in binomials])
            for binomials, powers in form.items()
        ),
        ZERO,
    )


class _Walk:
    """The lower halves of products, each from the last by a few passes where it can."""

    def __init__(self, width: int) -> None:
        self.width = width
        self._exponents: Counter[int] = Counter()
        self._packed = ZERO
        self._length = 0

    def lower_half(self, binomials: Product) -> mpz:
        width, length = self.width, degree(binomials) // 2 + 1
        exponents = gaussian.factor_exponents(binomials)
        change = exponents.copy()
        change.subtract(self._exponents)
        passes = sum(map(abs, change.values()))
        if length <= self._length and passes <= 8 + sum(k for _, k, _ in binomials) // 8:
            packed = packing.truncated(self._packed, width, length)
            for a, times in change.items():
                apply = packing.times_factor if times > 0 else packing.over_factor
                for _ in range(abs(times)):
                    packed = apply(packed, a, width, length)
            packed = packing.truncated(packed, width, length)
        else:
            packed = gaussian.lower_half(binomials, width)
        self._exponents, self._packed, self._length = exponents, packed, length
        return packed


def _integers(packed: mpz, width: int, length: int) -> list[Integer]:
    """Return the coefficients as Sage integers, a piece at a time to keep the peak low."""
    if length > 1 and length * (width + 64) > 2**21:
        half = length // 2
        low = _integers(packing.truncated(packed, width, half), width, half)
        low += _integers(packed >> 8 * width * half, width, length - half)
        return low
    return list(map(Integer, packing.slots(packed, width, length)))


def polynomial(packed: mpz, width: int, ring: Any) -> Any:
    """Return the polynomial with the packed nonnegative coefficients."""
    return ring(_integers(packed, width, -(-packed.bit_length() // (8 * width))))


def _palindrome(half: mpz, width: int, power: int, span: int) -> list[Integer]:
    lower = _integers(half, width, span // 2 + 1)
    return [Integer()] * power + lower + lower[: (span + 1) // 2][::-1]


def _coefficients(form: Grouped, walk: _Walk) -> list[Integer]:
    width = walk.width
    centres = {2 * power + degree(binomials) for binomials in form for power in form[binomials]}
    first = min(min(powers) for powers in form.values())
    last = max(max(powers) + degree(binomials) for binomials, powers in form.items())
    # The upper halves are gathered mirrored, so that they too are lower halves.
    lower = upper = ZERO
    for binomials in sorted(form, key=degree, reverse=True):
        half, span = walk.lower_half(binomials), degree(binomials)
        for power, c in form[binomials].items():
            lower += (half if c == 1 else c * half) << 8 * width * (power - first)
            if len(centres) > 1:
                above_middle = packing.truncated(half, width, (span + 1) // 2)
                upper += c * above_middle << 8 * width * (last - power - span)
    if len(centres) == 1:
        return _palindrome(lower, width, first, last - first)
    length = last - first + 1
    lower += packing.reversed_slots(upper, width, length)
    del upper
    return [Integer()] * first + _integers(lower, width, length)


def _is_flint(ring: Any) -> bool:
    return ring.element_class.__name__ == "Polynomial_integer_dense_flint"


def _in_flint(binomials: Product, powers: dict[int, int], ring: Any) -> Any:
    """Return a product times a sparse polynomial, in the ring's own arithmetic."""
    if sum(k for _, k, _ in binomials) <= 8:
        exponents = gaussian.factor_exponents(binomials)
        numerator = _times_factors(powers, exponents)
        return ring(numerator) // ring(_times_factors({0: 1}, -exponents))
    orders = gaussian.cyclotomic_orders(binomials)
    factors = [ring(cyclotomic_coeffs(d, sparse=False)) for d in orders]
    return _dealt([ring(powers), *factors])


def _times_factors(sparse: dict[int, int], exponents: Counter[int]) -> dict[int, int]:
    for a in exponents.elements():
        before, sparse = sparse, sparse.copy()
        for power, c in before.items():
            sparse[power + a] = sparse.get(power + a, 0) - c
    return sparse


def _dealt(factors: list[Any]) -> Any:
    if len(factors) <= 2:
        return balanced(mul, factors)
    return _dealt(factors[::2]) * _dealt(factors[1::2])


def _suits_flint(form: Grouped) -> bool:
    """Return whether converting the coefficients would cost more than packing saves."""
    return len(form) <= 2 and all(
        sum(k for _, k, _ in binomials) <= 8 or degree(binomials) * bits(binomials) < 10**7
        for binomials in form
    )


def expand(forms: Sequence[Iterable[Term]], ring: Any) -> Iterator[Any]:
    """Yield each sum in ``ring``. Its coefficients must be nonnegative, as counts are."""
    groups = [grouped(form) for form in forms]
    if len(groups) == 1 and _is_flint(ring) and _suits_flint(groups[0]):
        yield sum((_in_flint(*item, ring) for item in groups[0].items()), ring.zero())
        return
    walk = _Walk(packing.width_for(max(map(_height, groups)).bit_length()))
    for form in groups:
        yield ring(_coefficients(form, walk) if form else [])
