"""
The equation of a machine, at one weight for each amount: rational numbers, or polynomials.

The modules that do the algebra import FLINT, so they are imported on first use.
"""

from collections.abc import Sequence
from math import lcm, prod
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..algebra.isolation import isolated
from ..algebra.loading import flint
from ..algebra.terms import Weights, element, terms_of
from ..transfer.machine import Machine
from .grammar import greatest_width


def parsed(weights: Sequence[Any]) -> tuple[tuple[str, ...], Weights]:
    """Return the names of the variables, and the weights as plain data."""
    has_variables = any(hasattr(weight, "dict") for weight in weights)
    names = tuple(weights[0].parent().variable_names()) if has_variables else ()
    fractions = []
    for weight in weights:
        numbers = weight.coefficients() if names else [weight]
        denominator = lcm(*(int(QQ(number).denominator()) for number in numbers))
        fractions.append((terms_of(weight * denominator), denominator))
    return names, Weights(len(names), tuple(fractions))


def equation(machine: Machine, weights: Sequence[Any]) -> Any:
    """Return the irreducible equation, whose first term in lexicographic order is positive."""
    flint()
    from ..algebra.polynomials import to_terms
    from .equation import equation as find
    from .weighing import weighed

    names, plain = parsed(weights)
    terms = isolated(lambda: to_terms(find(weighed(machine, plain)), "F", "z"))
    return element(PolynomialRing(ZZ, ["F", "z", *names]), terms)


def first_terms(machine: Machine, weights: Sequence[Any], count: int) -> list[Any]:
    """Return the total weight of each size below ``count``, by a sweep that needs no FLINT."""
    edges = {
        state: tuple(edge._replace(weight=prod(map(pow, weights, edge.weight))) for edge in row)
        for state, row in machine.edges.items()
    }
    stops = {m: prod(map(pow, weights, amounts)) for m, amounts in machine.accepting.items()}
    return machine._replace(edges=edges, accepting=stops).sweep(count, 1)


def largest_size(machine: Machine) -> int | None:
    """Return the size of the longest path: -1 if there is no path, and None if there is no end."""
    width = greatest_width(machine)
    return None if width is None else width // machine.unit
