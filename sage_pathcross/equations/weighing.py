"""From the amounts on a machine's edges to weights that are polynomials over the integers."""

from collections.abc import Hashable
from math import comb
from typing import NamedTuple

from ..algebra.polynomials import Polynomial, from_terms, ring_with, weight_variables
from ..algebra.terms import Weights
from ..transfer.machine import Edge, Machine


class Series(NamedTuple):
    """The term of ``z^n`` is the machine's weight of that size, over ``divisor * scale^n``."""

    machine: Machine
    scale: Polynomial
    divisor: Polynomial = 1

    def numerators(self, count: int) -> list[Polynomial]:
        ring = self.scale.context()
        if weight_variables(ring):
            return self.machine.sweep(count, ring.constant(1))
        # Python's integers are several times quicker than constant polynomials.
        moves = {
            state: tuple(move._replace(weight=int(sum(move.weight.coeffs()))) for move in row)
            for state, row in self.machine.edges.items()
        }
        stops = {memory: int(sum(x.coeffs())) for memory, x in self.machine.accepting.items()}
        integral = self.machine._replace(edges=moves, accepting=stops)
        return list(map(ring.constant, integral.sweep(count, 1)))


def _fraction(amounts: tuple[int, ...], weights: Weights) -> tuple[Polynomial, Polynomial]:
    ring = ring_with(weights.variables)
    numerator = denominator = ring.constant(1)
    for amount, (terms, divisor) in zip(amounts, weights.fractions, strict=True):
        above, below = from_terms(ring, terms), ring.constant(divisor)
        if amount < 0:
            above, below = below, above
        numerator, denominator = (
            numerator * above ** abs(amount),
            denominator * below ** abs(amount),
        )
    if denominator == 0:
        raise ValueError("a statistic that a step can decrease cannot have the weight 0")
    common = numerator.gcd(denominator)
    return numerator / common, denominator / common


def _fractions(
    amounts: set[tuple[int, ...]], weights: Weights
) -> tuple[dict[tuple[int, ...], tuple[Polynomial, Polynomial]], Polynomial]:
    """Return the weight of each tuple of amounts, and their least common denominator."""
    fractions = {key: _fraction(key, weights) for key in amounts}
    common = ring_with(weights.variables).constant(1)
    for _, denominator in fractions.values():
        common *= denominator / denominator.gcd(common)
    return fractions, common


def weighed(machine: Machine, weights: Weights, power: int = 0) -> Series:
    """
    Return the series in which a path's weight is multiplied by a ``power`` of its first amount.

    The power of a sum expands by the binomial theorem, a step at a time. So the machine also
    remembers the exponent that is left for the later steps.
    """
    fractions, scale = _fractions({edge.weight for edge in machine.all_edges()}, weights)
    stops, divisor = _fractions(set(machine.accepting.values()), weights)
    moves: dict[tuple[int, Hashable], tuple[Edge, ...]] = {}
    for (height, memory), edges in machine.edges.items():
        for left in range(power + 1):
            row = []
            for width, rise, target, key in edges:
                numerator, denominator = fractions[key]
                weight = numerator * scale**width / denominator
                row.append(Edge(width, rise, (target, left), weight))
                row += [
                    Edge(width, rise, (target, left - i), weight * comb(left, i) * key[0] ** i)
                    for i in range(1, left + 1)
                    if key[0]
                ]
            moves[height, (memory, left)] = tuple(row)
    accepting = {
        (memory, left): stops[key][0] * divisor / stops[key][1] * (key[0] ** left if left else 1)
        for memory, key in machine.accepting.items()
        for left in range(power + 1)
        if not left or key[0]
    }
    found = machine._replace(edges=moves, accepting=accepting, start=(machine.start, power))
    return Series(found, scale**machine.unit, divisor)
