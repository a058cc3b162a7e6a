"""
The real branches of a curve ``P(t, Y) = 0`` for small ``t > 0``, by Newton's polygon.

A branch begins as ``c t^e`` only if two terms of ``P`` then tie for the lowest order. For
``(1 - t) Y^2 - 4 Y + 4``, which is Catalan's equation at ``z = (1 - t) / 4``, the terms without
``t`` tie at ``e = 0``, and ask for ``(c - 2)^2 = 0``. A multiple root stands for several branches,
so put ``2 + Y`` for ``Y`` and go on. Now ``Y^2 - 4 t`` leads, and gives ``2 -+ 2 t^(1/2)``.

A simple root ends the search: the rest of its branch has no new denominator in its exponents. So a
branch is analytic exactly if all the exponents found here are natural numbers.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from math import comb
from typing import NamedTuple

from flint import fmpq_poly

from ..algebra.number_field import Element, Extension, Field
from ..algebra.roots import Ball, Root, ordered, sign

# The nonzero coefficients, under their powers of t and of Y.
Curve = dict[tuple[Fraction, int], Element]


class Monomial(NamedTuple):
    """A term of a branch, whose coefficient is the root of a ``polynomial`` in a ``ball``."""

    exponent: Fraction
    ball: Ball
    field: Field
    polynomial: list[Element]

    def coefficient(self) -> Root:
        return self.field.exact_root(self.polynomial, self.ball)


Branch = tuple[Monomial, ...]
Limits = tuple[Ball, Ball] | None


def _edges(curve: Curve) -> Iterator[tuple[Fraction, list[Element]]]:
    """Yield each edge of the polygon as an exponent and a polynomial, by falling exponent."""
    lowest = {j: i for i, j in sorted(curve, reverse=True)}
    left = min(lowest)
    while left < max(lowest):
        exponent, right = max(
            ((lowest[left] - i) / (j - left), j) for j, i in lowest.items() if j > left
        )
        points = ((lowest[left] - exponent * (j - left), j) for j in range(left, right + 1))
        yield exponent, [curve.get(point, fmpq_poly()) for point in points]
        left = right


def _translated(curve: Curve, extension: Extension, exponent: Fraction) -> Curve:
    """Put ``root t^exponent + Y`` for ``Y``."""
    result: Curve = defaultdict(fmpq_poly)
    for (i, j), x in curve.items():
        x = extension.embedded(x)
        for k in range(j + 1):
            result[i + k * exponent, j - k] += comb(j, k) * x
            x = x * extension.root % extension.field.modulus
    return {point: x for point, x in result.items() if x != 0}


def _is_between(ball: Ball, limits: Limits) -> bool:
    return limits is None or sign(ball - limits[0]) > sign(ball - limits[1])


def branches(
    field: Field, curve: Curve, limits: Limits = None, after: Fraction | None = None
) -> list[Branch]:
    """
    Return the real branches of a squarefree curve in increasing order.

    Keep only those that tend to a value between the ``limits``, and are smaller than ``t^after``.
    """
    may_vanish = limits is None or limits[0] < 0 < limits[1]
    result: list[Branch] = [()] if may_vanish and all(j for _, j in curve) else []
    for exponent, polynomial in _edges(curve):
        if (after is not None and exponent <= after) or (limits and exponent < 0):
            break
        if exponent > 0 and not may_vanish:
            continue
        simple, multiple = field.simple_and_multiple(polynomial)
        monomials = [
            Monomial(exponent, ball, field, part)
            for part in (simple, multiple)
            if len(part) > 1
            for ball in field.real_roots(part)
            if exponent or _is_between(ball, limits)
        ]
        sides: dict[int, list[Branch]] = {-1: [], 1: []}
        for monomial in ordered(monomials, lambda monomial: monomial.ball):
            tails: list[Branch] = [()]
            if monomial.polynomial is multiple:
                extension = field.adjoin(multiple, monomial.ball)
                rest = _translated(curve, extension, exponent)
                tails = branches(extension.field, rest, after=exponent)
            sides[sign(monomial.ball)] += [(monomial, *tail) for tail in tails]
        result = sides[-1] + result + sides[1]
    return result
