"""
Real number fields, and the real roots of polynomials over them.

An element is a rational polynomial in the generator, so a test for zero is exact. A polynomial over
the field is a list of elements, from the constant one up. python-flint has no type for those.
"""

from itertools import count
from typing import Any, NamedTuple

from flint import acb_poly, arb, ctx, fmpq_mpoly_ctx, fmpq_poly

from .roots import Ball, Imprecise, Root, only, root_in, univariate, value_at

Element = Any


class Field:
    def __init__(self, generator: Root) -> None:
        self.modulus = fmpq_poly(list(generator.coefficients))
        self.generator = fmpq_poly([0, 1]) % self.modulus
        self._ball = generator.ball()

    def ball(self, x: Element) -> Ball:
        return value_at(x.coeffs(), self._ball)

    def inverse(self, x: Element) -> Element:
        return x.xgcd(self.modulus)[1]

    def value(self, polynomial: Any, x: Element) -> Element:
        """Return the value of a rational polynomial at an element."""
        total = fmpq_poly()
        for coefficient in reversed(polynomial.coeffs()):
            total = (total * x + coefficient) % self.modulus
        return total

    def _divided(self, a: list[Element], b: list[Element]) -> tuple[list[Element], list[Element]]:
        inverse, rest, quotient = self.inverse(b[-1]), list(a), []
        for shift in reversed(range(len(a) - len(b) + 1)):
            quotient.append(rest.pop() * inverse % self.modulus)
            rest[shift:] = [(x - quotient[-1] * y) % self.modulus for x, y in zip(rest[shift:], b)]
        while rest and rest[-1] == 0:
            rest.pop()
        return quotient[::-1], rest

    def _gcd(self, a: list[Element], b: list[Element]) -> list[Element]:
        while b:
            inverse = self.inverse(b[-1])
            b = [x * inverse % self.modulus for x in b]
            a, b = b, self._divided(a, b)[1]
        return a

    def simple_and_multiple(self, polynomial: list[Element]) -> tuple[list[Element], list[Element]]:
        """Return squarefree polynomials with the simple roots, and with the multiple roots."""
        repeated = self._gcd(polynomial, [i * x for i, x in enumerate(polynomial)][1:])
        squarefree = self._divided(polynomial, repeated)[0]
        multiple = self._gcd(squarefree, repeated)
        return self._divided(squarefree, multiple)[0], multiple

    def real_roots(self, squarefree: list[Element]) -> list[Ball]:
        balls = [self.ball(x) for x in squarefree]
        if balls[-1].contains(0):
            raise Imprecise
        try:
            roots = acb_poly(balls).roots(tol=arb(2) ** (-ctx.prec // 2), maxprec=2 * ctx.prec)
        except ValueError:
            raise Imprecise from None
        # The conjugate of a root is a root, so it is real if its mirror image meets no other.
        mirrors = [x.conjugate() for x in roots if x.imag.contains(0)]
        return [only(x for x in roots if x.overlaps(mirror)).real for mirror in mirrors]

    def _norm(self, polynomial: list[Element], is_shifted: bool) -> Any:
        """Return a rational polynomial in ``T`` and ``k`` that vanishes at ``root + k generator``."""
        x, T, k = fmpq_mpoly_ctx.get(("x", "T", "k"), "lex").gens()

        def lifted(element: Element) -> Any:
            return sum((c * x**i for i, c in enumerate(element.coeffs())), 0 * x)

        root = T - k * x if is_shifted else T
        total = sum(lifted(c) * root**i for i, c in enumerate(polynomial))
        return lifted(self.modulus).resultant(total, "x")

    def exact_root(self, polynomial: list[Element], ball: Ball) -> Root:
        return root_in(univariate(self._norm(polynomial, is_shifted=False)), ball)

    def adjoin(self, squarefree: list[Element], ball: Ball) -> "Extension":
        """Adjoin the root in a ball. For all but a few ``k``, ``root + k generator`` is primitive."""
        if len(squarefree) == 2:
            root = -squarefree[0] * self.inverse(squarefree[1]) % self.modulus
            return Extension(self, self.generator, root)
        norm = self._norm(squarefree, is_shifted=True)
        norms = ((k, univariate(norm.subs({"k": k}))) for k in count())
        k, special = next((k, p) for k, p in norms if p.gcd(p.derivative()) == 1)
        field = Field(root_in(special, ball + k * self._ball))
        # The norm vanishes at root + k generator for every k, so its derivative in k does too.
        slope = univariate(norm.derivative("k").subs({"k": k}))
        old = -slope * field.inverse(special.derivative() % field.modulus) % field.modulus
        return Extension(field, old, field.generator - k * old)


class Extension(NamedTuple):
    """A larger field, with the generator of the smaller one and the new root as elements."""

    field: Field
    old_generator: Element
    root: Element
