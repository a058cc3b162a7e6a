"""Substituting into expanded polynomials, for values that have no arithmetic of their own here."""

from collections.abc import Sequence
from functools import cache
from operator import add
from typing import Any

from sage.rings import abc
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import parent

from ..arithmetic import expansion
from ..arithmetic.base import Arithmetic, Value
from ..arithmetic.large_integers import balanced
from ..arithmetic.terms import Binomial, Term
from ..forms.sums import Size


@cache
def integer_polynomials() -> Any:
    return PolynomialRing(ZZ, "q")


def is_generator(x: Any) -> bool:
    return isinstance(x, Polynomial) and x.is_gen()


def substitute(coefficients: Sequence[Any], x: Any, zero: Any) -> Any:
    """Return the polynomial with these coefficients at ``x``, in the parent of ``zero``."""
    if not coefficients:
        return zero
    if isinstance(parent(zero), abc.SymbolicRing):
        return zero + balanced(add, [c * x**i for i, c in enumerate(coefficients)])
    if isinstance(x, complex):
        coefficients = [int(c) if isinstance(c, Integer) else c for c in coefficients]
    # Estrin's scheme: unlike Horner's it is not quadratic when the values grow.
    while len(coefficients) > 1:
        odd_one = [coefficients[-1]] if len(coefficients) % 2 else []
        pairs = zip(coefficients[::2], coefficients[1::2])
        coefficients = [low + high * x for low, high in pairs] + odd_one
        if len(coefficients) > 1:
            x = x * x
    return zero + coefficients[0]


def monomial_exponents(x: Any) -> tuple[int, ...] | None:
    """Return the exponents of ``x`` if it is a monic monomial in several variables."""
    if isinstance(x, MPolynomial) and x.coefficients() == [1]:
        return tuple(x.exponents()[0])
    return None


def at_monomials(rows: Sequence[Any], q: Sequence[int], t: Sequence[int], ring: Any) -> Any:
    """Return the sum of ``rows[n](q) t^n``, for monomials with the given exponents."""
    found: dict[tuple[int, ...], Integer] = {}
    for n, row in enumerate(rows):
        for i, c in enumerate(row.list()):
            if c:
                key = tuple([i * a + n * b for a, b in zip(q, t)])
                found[key] = found[key] + c if key in found else c
    return ring(found)


def grown(size: Size, x: Any) -> Size:
    """Estimate the size of a polynomial after substituting ``x``."""
    if not isinstance(x, Polynomial) or x.is_gen():
        return size
    height = 0
    if x.base_ring() is ZZ:
        height = (int(sum(map(abs, x.coefficients()))) - 1).bit_length()
    degree = size.degree * max(int(x.degree()), 1)
    return size._replace(degree=degree, bits=2 * (size.bits + size.degree * height))


class InRing(Arithmetic):
    """An element of any ring. It expands each binomial, so it is for small ones."""

    def __init__(self, q: Any) -> None:
        self._q = q
        self._known: dict[tuple[int, int], Value] = {}

    def constant(self, n: int) -> Value:
        return parent(self._q)(Integer(n))

    def power(self, exponent: int) -> Value:
        return self._q**exponent

    def binomial(self, n: int, k: int) -> Value:
        if (n, k) not in self._known:
            form = [Term(1, 0, (Binomial(n, k),))]
            polynomial = expansion.expand(form, integer_polynomials())
            self._known[n, k] = substitute(polynomial.list(), self._q, self.constant(0))
        return self._known[n, k]

    def square(self) -> Arithmetic:
        return InRing(self._q**2)

    def value_bits(self, degree: int, bits: int) -> int:
        return degree * bits
