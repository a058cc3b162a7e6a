"""Points with exact arithmetic: integers, rationals, field elements, residues, roots of unity."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import gcd, log2
from operator import mul
from typing import Any

import gmpy2
from gmpy2 import mpz
from sage.rings.integer import Integer

from . import gaussian, packing
from .base import Arithmetic, ProductArithmetic, Value
from .large_integers import (
    ONE,
    ZERO,
    Binomials,
    BinomialSum,
    balanced,
    binomial,
    exact_quotient,
    multiply,
    power,
    product,
    rescale,
)
from .terms import Binomial, Term, canonical


def integer_determinant(matrix: list[list[mpz]]) -> mpz:
    """Return the determinant by Bareiss's elimination, whose divisions are all exact."""
    rows, sign, previous = list(matrix), 1, ONE
    while rows:
        i = next((i for i, row in enumerate(rows) if row[0]), None)
        if i is None:
            return ZERO
        sign *= (-1) ** i
        pivot, *top = rows.pop(i)
        rows = [
            [
                exact_quotient(multiply(pivot, x) - multiply(lead, y), previous)
                for x, y in zip(rest, top)
            ]
            for lead, *rest in rows
        ]
        previous = pivot
    return sign * previous


def homogeneous(a: Any, b: Any, n: int, k: int) -> mpz:
    """Return ``[n, k]`` at ``q = a / b``, times ``b`` to its degree."""
    above, below = (
        product([power(a, i) - power(b, i) for i in range(low + 1, low + k + 1)])
        for low in (n - k, 0)
    )
    return exact_quotient(above, below)


class AtInteger(ProductArithmetic):
    """An integer ``q``. If it is 1 or -1, this serves only under :class:`AtRootOfUnity`."""

    reach = 8

    def __init__(self, q: Any) -> None:
        super().__init__()
        self.q = mpz(q)

    def constant(self, n: int) -> mpz:
        return mpz(n)

    def power(self, exponent: int) -> mpz:
        return power(self.q, exponent)

    def times(self, x: mpz, y: mpz) -> mpz:
        return multiply(x, y)

    def square(self) -> Arithmetic:
        return AtInteger(self.q**2)

    def value_bits(self, degree: int, bits: int) -> int:
        return degree * int(16 * log2(int(abs(self.q))) + 1) // 16 + bits

    def _fresh(self, n: int, k: int) -> mpz:
        return homogeneous(self.q, 1, n, k)

    def _step(self, state: mpz, a: int, b: int) -> mpz:
        return rescale(state, self.power(a) - 1, self.power(b) - 1)

    def convolve(self, xs: Sequence[mpz], ys: Sequence[mpz]) -> list[mpz]:
        if min(xs) < 0 or min(ys) < 0:
            return super().convolve(xs, ys)
        bits = max(xs).bit_length() + max(ys).bit_length() + len(xs).bit_length()
        width = packing.width_for(bits)
        packed = multiply(packing.joined(list(xs), width), packing.joined(list(ys), width))
        return packing.slots(packed, width, len(xs) + len(ys) - 1)

    def determinant(self, matrix: list[list[mpz]]) -> mpz:
        return integer_determinant(matrix)


class Packed(AtInteger):
    """The arithmetic at ``q = 256^width``, whose values are whole polynomials."""

    def __init__(self, width: int) -> None:
        super().__init__(ONE << 8 * width)
        self.width = width

    def power(self, exponent: int) -> mpz:
        return self.shift(ONE, exponent)

    def shift(self, x: mpz, exponent: int) -> mpz:
        return x << 8 * self.width * exponent

    def _fresh(self, n: int, k: int) -> mpz:
        return gaussian.packed_value(canonical([Binomial(n, k)]), self.width)

    def _step(self, state: mpz, a: int, b: int) -> mpz:
        return exact_quotient(self.shift(state, a) - state, self.power(b) - 1)


class Truncated(Arithmetic):
    """Packed polynomials modulo ``q^precision``."""

    precision: int

    def __init__(self, width: int, precision: int, base: int = 1) -> None:
        self.width, self.precision, self._base = width, precision, base
        self._known = lru_cache(maxsize=4)(self._in_box)

    def constant(self, n: int) -> mpz:
        return mpz(n)

    def power(self, exponent: int) -> mpz:
        return self.shift(ONE, exponent)

    def times(self, x: mpz, y: mpz) -> mpz:
        return packing.truncated(multiply(x, y), self.width, self.precision)

    def shift(self, x: mpz, exponent: int) -> mpz:
        exponent *= self._base
        if exponent >= self.precision:
            return ZERO
        kept = packing.truncated(x, self.width, self.precision - exponent)
        return kept << 8 * self.width * exponent

    def binomial(self, n: int, k: int) -> mpz:
        # The coefficients count partitions in a box, whose sides soon stop mattering.
        return self._known(*sorted(min(side, self.precision) for side in (k, n - k)))

    def _in_box(self, short: int, long: int) -> mpz:
        value = ONE
        for i in range(1, short + 1):
            above, below = self._base * (long + i), self._base * i
            value = packing.times_factor(value, above, self.width, self.precision)
            value = packing.over_factor(value, below, self.width, self.precision)
        return value

    def square(self) -> Arithmetic:
        return Truncated(self.width, self.precision, 2 * self._base)

    def value_bits(self, degree: int, bits: int) -> int:
        return 8 * self.width * self.precision


class InField(ProductArithmetic):
    """An element of a field, each of whose powers is about ``height`` bits longer than the last."""

    def __init__(self, q: Any, height: int) -> None:
        super().__init__()
        self.q, self._height = q, height
        self.reach = 8 if height else None

    def constant(self, n: int) -> Value:
        return self.q.parent()(Integer(n))

    def power(self, exponent: int) -> Value:
        return self.q**exponent

    def square(self) -> Arithmetic:
        return InField(self.q**2, 2 * self._height)

    def value_bits(self, degree: int, bits: int) -> int:
        return degree * self._height + bits if self._height else 1024

    def _factors(self, low: int, count: int) -> Value:
        """Return the product of ``1 - q^i`` for the ``count`` exponents after ``low``."""
        if count > 64:
            return self._factors(low, count // 2) * self._factors(low + count // 2, -(-count // 2))
        raised, factors = self.q**low, [self.constant(1)]
        for _ in range(count):
            raised *= self.q
            factors.append(1 - raised)
        return balanced(mul, factors)

    def _fresh(self, n: int, k: int) -> Value:
        return self._factors(n - k, k) / self._factors(0, k)

    def _step(self, state: Value, a: int, b: int) -> Value:
        below = 1 - self.q**b
        return None if below.is_zero() else state * ((1 - self.q**a) / below)


class AtResidue(ProductArithmetic):
    """
    A residue modulo any ``m >= 2``, which is never factored.

    For an integer ``g`` in the class of ``q``, each ``g^a - 1`` is a unit modulo ``m`` times a
    number made of the primes of ``m``. Units are divided modulo ``m``. The other parts are
    divided exactly, and stay small because every partial product is a Gaussian binomial.
    """

    def __init__(self, q: Any, modulus: Any) -> None:
        super().__init__()
        self._modulus = mpz(modulus)
        self._lift = mpz(q) % self._modulus + self._modulus
        self._depth = self._modulus
        self._is_prime = gmpy2.is_prime(self._modulus) if self._modulus < 2**32 else False

    def constant(self, n: int) -> mpz:
        return n % self._modulus

    def power(self, exponent: int) -> mpz:
        return gmpy2.powmod(self._lift, exponent, self._modulus)

    def times(self, x: mpz, y: mpz) -> mpz:
        return x * y % self._modulus

    def square(self) -> Arithmetic:
        return AtResidue(self._lift**2, self._modulus)

    def value_bits(self, degree: int, bits: int) -> int:
        return self._modulus.bit_length()

    def _split(self, a: int) -> tuple[mpz, mpz]:
        while True:
            x = gmpy2.powmod(self._lift, a, self._depth * self._modulus) - 1
            shared = gmpy2.gcd(x, self._depth)
            if shared == 1:
                return x, shared
            x //= shared
            if gmpy2.gcd(x, self._modulus) == 1:
                return x, shared
            self._depth *= self._modulus

    def _step(self, state: tuple[mpz, mpz, mpz], a: int, b: int) -> tuple[mpz, mpz, mpz]:
        above, below, shared = state
        (x, s), (y, u) = self._split(a), self._split(b)
        return above * x % self._modulus, below * y % self._modulus, shared * s // u

    def _fresh(self, n: int, k: int) -> tuple[mpz, mpz, mpz]:
        state = ONE, ONE, ONE
        for i in range(1, k + 1):
            state = self._step(state, n - k + i, i)
        return state

    def _finish(self, state: tuple[mpz, mpz, mpz], n: int, k: int) -> mpz:
        above, below, shared = state
        return self.times(above * shared, gmpy2.invert(below, self._modulus))

    def binomial(self, n: int, k: int) -> mpz:
        p = int(self._modulus)
        if not self._is_prime or min(k, n - k) < max(p, 2**20) or self._lift == p:
            return super().binomial(n, k)
        # Beyond what a product can reach, the q-Lucas theorem leads to Lucas's own.
        order = next(d for d in range(2, p + 1) if self.power(d) == 1) if self._lift > p + 1 else p
        if k % order > n % order:
            return ZERO
        rest = AtResidue(1, p).binomial(n // order, k // order)
        return self.times(super().binomial(n % order, k % order), rest)


class AtRootOfUnity(Arithmetic):
    """
    A root of the cyclotomic polynomial of the given ``order``, by the q-Lucas theorem.

    ``[n, k]`` is ``C(n // order, k // order)`` times ``[n % order, k % order]``, and ``base``
    does the arithmetic of the second factor.
    """

    def __init__(self, base: Arithmetic, order: int) -> None:
        self._base, self._order = base, order
        self._binomials = Binomials()

    def constant(self, n: int) -> Value:
        return self._base.constant(n)

    def power(self, exponent: int) -> Value:
        return self._base.power(exponent % self._order)

    def times(self, x: Value, y: Value) -> Value:
        return self._base.times(x, y)

    def shift(self, x: Value, exponent: int) -> Value:
        return self._base.shift(x, exponent % self._order)

    def binomial(self, n: int, k: int) -> Value:
        (big_n, n), (big_k, k) = divmod(n, self._order), divmod(k, self._order)
        if k > n:
            return self.constant(0)
        return self.times(self.constant(binomial(big_n, big_k)), self._base.binomial(n, k))

    def square(self) -> Arithmetic:
        return AtRootOfUnity(self._base.squared, self._order // gcd(self._order, 2))

    def value_bits(self, degree: int, bits: int) -> int:
        return self._base.value_bits(self._order, bits // self._order + 64)

    def total(self, terms: Iterable[Term], t: Value = None) -> Value:
        sums: dict[Term, BinomialSum] = {}
        orders = {1: self._order, 2: self._order // gcd(self._order, 2)}
        for coefficient, exponent, binomials, valleys in terms:
            small = tuple(Binomial(n % orders[b], k % orders[b], b) for n, k, b in binomials)
            key = Term(1, exponent % self._order, small, valleys)
            if key not in sums:
                if key.is_zero:
                    continue
                sums[key] = BinomialSum(self._binomials)
            sums[key].add(coefficient, [(n // orders[b], k // orders[b]) for n, k, b in binomials])
        return self._base.total((key.scaled(sums.pop(key).value()) for key in list(sums)), t)

    def convolve(self, xs: Sequence[Value], ys: Sequence[Value]) -> list[Value]:
        return self._base.convolve(xs, ys)

    def determinant(self, matrix: list[list[Value]]) -> Value:
        return self._base.determinant(matrix)


def at_one() -> Arithmetic:
    """Return the arithmetic at ``q = 1``, which counts."""
    return AtRootOfUnity(AtInteger(1), 1)
