"""
Expanding one product of Gaussian binomials.

Such a product is palindromic, so its lower half is all that is computed. Small and thin
ones are a single exact division of packed integers. The others are a tree of cyclotomic
factors, whose cost is proportional to the width of the coefficients. These follow a smooth
bell curve, so their high differences are about a third as wide: the tree multiplies in a
power of ``1 - q^6`` as well, and running sums take it out again. The step 6 also damps the
ripples of period 2 and 3, which would otherwise be what remains.
"""

from collections import Counter
from itertools import accumulate
from math import log2, prod
from typing import NamedTuple

from gmpy2 import mpz, pack
from sage.rings.polynomial.cyclotomic import cyclotomic_coeffs

from . import packing
from .integers import ONE, exact_quotient, multiply, product
from .terms import Product, bits, degree

_STEP = 6
_LEAF = 8


def factor_exponents(binomials: Product) -> Counter[int]:
    """Return the exponent of each ``1 - q^a`` in a canonical product."""
    exponents: Counter[int] = Counter()
    for n, k, base in binomials:
        exponents.update(range(base * (n - k + 1), base * n + 1, base))
        exponents.subtract(range(base, base * k + 1, base))
    return exponents


def packed_value(binomials: Product, width: int) -> mpz:
    """Return a canonical product at ``q = 256^width``."""
    exponents = factor_exponents(binomials)
    shift = 8 * width
    numerator = denominator = ONE
    below = sorted((-exponents).elements(), reverse=True)
    for a in sorted(exponents.elements()):
        if a % 2 == 0 and a // 2 in below:
            below.remove(a // 2)
            numerator += numerator << shift * (a // 2)
        else:
            numerator = (numerator << shift * a) - numerator
    for a in reversed(below):
        denominator = (denominator << shift * a) - denominator
    return exact_quotient(numerator, denominator)


def _largest_prime_factor(n: int) -> int:
    p = 2
    while p * p <= n:
        if n % p:
            p += 1
        else:
            n //= p
    return n


def cyclotomic_orders(binomials: Product) -> list[int]:
    """
    Return the orders of the cyclotomic factors, with multiplicity.

    The factor of order ``mp``, ``p`` a large prime, peaks at the ``m``th roots of unity. They
    are sorted by ``m``, so that dealing them out in turn gives subproducts of one shape.
    """
    orders = []
    for n, k, base in binomials:
        for d in range(2, n + 1):
            if n % d < k % d:
                orders += [d] if base == 1 else [d, 2 * d] if d % 2 else [2 * d]
    return sorted(orders, key=lambda d: (d // _largest_prime_factor(d), d))


class _Node(NamedTuple):
    """A packed polynomial whose coefficients are at most ``2^bits`` in size."""

    packed: mpz
    width: int
    length: int
    bits: int

    @staticmethod
    def measure(packed: mpz, width: int, length: int) -> "_Node":
        return _Node(packed, width, length, packing.coefficient_bits(packed, width, length))

    def at_width(self, width: int, length: int) -> mpz:
        return packing.repacked(self.packed, length, self.bits, self.width, width)


def _leaf(orders: list[int], differences: int) -> _Node:
    factors = [cyclotomic_coeffs(d, sparse=False) for d in orders]
    width = packing.width_for(differences + prod(sum(map(abs, f)) for f in factors).bit_length())
    values = [(1 - (ONE << 8 * width * _STEP)) ** differences]
    for factor in factors:
        lift = max(0, -min(factor))
        lifted = [c + lift for c in factor] if lift else factor
        values.append(pack(lifted, 8 * width) - packing.repeated(lift, width, len(factor)))
    length = sum(len(factor) - 1 for factor in factors) + _STEP * differences + 1
    return _Node.measure(product(values), width, length)


def _tree(orders: list[int], differences: int) -> _Node:
    """Return the product of the cyclotomic factors and ``(1 - q^6)^differences``."""
    if len(orders) <= _LEAF:
        return _leaf(orders, differences)
    f = _tree(orders[::2], differences // 2)
    g = _tree(orders[1::2], differences - differences // 2)
    width = packing.width_for(f.bits + g.bits + min(f.length, g.length).bit_length())
    packed = multiply(f.at_width(width, f.length), g.at_width(width, g.length))
    return _Node.measure(packed, width, f.length + g.length - 1)


def _differences(binomials: Product) -> int:
    """Return how many differences leave the narrowest coefficients; this affects speed only."""
    size = bits(binomials)
    variance = sum(base * base * k * (n - k) * n for n, k, base in binomials) // 12 + 1
    bits_saved_by_each = log2(variance) / 2 - log2(size) / 2 + 0.8
    return int(0.75 * size / max(bits_saved_by_each, 2))


def _by_tree(binomials: Product, width: int, length: int) -> mpz:
    differences = _differences(binomials)
    top = _tree(cyclotomic_orders(binomials), differences)
    wide = max(width, packing.width_for(top.bits))
    count = -(-length // _STEP)
    # Blocks of six coefficients are added as one number. An offset keeps each block
    # nonnegative while it is cut out, and the sums come out nonnegative by themselves.
    offset = packing.repeated(1 << top.bits, wide, _STEP)
    lifted = top.at_width(wide, _STEP * count)
    lifted += packing.repeated(1 << top.bits, wide, _STEP * count)
    del top
    blocks = iter([block - offset for block in packing.slots(lifted, _STEP * wide, count)])
    del lifted
    for _ in range(differences):
        blocks = accumulate(blocks)
    # A comprehension, unlike list(), lets Ctrl-C in.
    packed = packing.joined([block for block in blocks], _STEP * wide)  # noqa: C416
    if wide > width:
        return packing.repacked(packed, length, 8 * width - 1, wide, width)
    return packed


def is_quick_to_divide(binomials: Product) -> bool:
    """Return whether the denominator is short enough for one division to beat the tree."""
    return sum(k * k for _, k, _ in binomials) * bits(binomials) < 400_000


def lower_half(binomials: Product, width: int) -> mpz:
    """Return a canonical product packed, right up to its middle; its coefficients must fit."""
    length = degree(binomials) // 2 + 1
    if is_quick_to_divide(binomials):
        return packing.truncated(packed_value(binomials, width), width, length)
    return packing.truncated(_by_tree(binomials, width, length), width, length)
