"""
What the rest of the package asks of a machine.

The modules that do the algebra import FLINT, so they are imported on first use. There is one weight
for each of an edge's amounts; all are rational numbers, or polynomials with one parent.
"""

from collections.abc import Hashable, Sequence
from math import lcm, prod
from time import monotonic
from typing import Any

from gmpy2 import mpz
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .._arguments import natural
from .asymptotics import Asymptotics, AsymptoticTerm
from .automaton import Automaton, Move
from .estimates import seconds
from .exact_real import ExactReal
from .grammar import greatest_width
from .isolation import isolated
from .library import flint, is_available
from .machine import Machine
from .plain import Relation, Weights, element, terms_of
from .recurrence import Recurrence, arguments
from .unrolling import Unrolling

__all__ = [
    "asymptotic_mean",
    "asymptotics",
    "count",
    "distribution",
    "equation",
    "first_terms",
    "is_available",
    "largest_size",
    "power_sums",
    "recurrence",
    "seconds",
]

_CACHE_SIZE = 32
_relations: dict[Hashable, Relation] = {}


def _parsed(weights: Sequence[Any]) -> tuple[tuple[str, ...], Weights]:
    """Return the names of the variables, and the weights as plain data."""
    has_variables = any(hasattr(weight, "dict") for weight in weights)
    names = tuple(weights[0].parent().variable_names()) if has_variables else ()
    fractions = []
    for weight in weights:
        numbers = weight.coefficients() if names else [weight]
        denominator = lcm(*(int(QQ(number).denominator()) for number in numbers))
        fractions.append((terms_of(weight * denominator), denominator))
    return names, Weights(len(names), tuple(fractions))


_, _NO_WEIGHT = _parsed([])
_, _WEIGHT_ONE = _parsed([ZZ(1)])
_, _VARIABLE = _parsed(PolynomialRing(ZZ, "t").gens())


def _relation(
    machine: Machine, weights: Weights, power: int = 0, patience: float | None = None
) -> Relation:
    flint()
    from .differential import relation
    from .weighing import weighed

    edges = frozenset(machine.edges.items())
    key = (machine.low, machine.high, edges, *machine[3:], weights, power)
    found = _relations.pop(key, None) or isolated(
        lambda: relation(weighed(machine, weights, power)), patience
    )
    _relations[key] = found
    for old in list(_relations)[:-_CACHE_SIZE]:
        _relations.pop(old, None)
    return found


def equation(machine: Machine, weights: Sequence[Any]) -> Any:
    """Return the irreducible equation, whose first term in lexicographic order is positive."""
    flint()
    from .equation import equation as find
    from .polynomials import to_terms
    from .weighing import weighed

    names, plain = _parsed(weights)
    terms = isolated(lambda: to_terms(find(weighed(machine, plain)), "F", "z"))
    return element(PolynomialRing(ZZ, ["F", "z", *names]), terms)


def recurrence(machine: Machine, weights: Sequence[Any]) -> Recurrence:
    names, plain = _parsed(weights)
    return Recurrence(*arguments(_relation(machine, plain), names))


def _asymptotics(terms: Sequence[Any]) -> Asymptotics:
    def public(constant: Any, pi_power: int, growth: Any, exponent: Any) -> AsymptoticTerm:
        exact = ExactReal(constant.coefficients, constant.rank, pi_power)
        return AsymptoticTerm(exact, ExactReal(*growth), exponent)

    return Asymptotics([term and public(*term) for term in terms])


def _positive(weights: Sequence[Any]) -> Weights:
    if not all(weight in QQ and QQ(weight) > 0 for weight in weights):
        raise ValueError(f"the weights must be positive rational numbers, not {list(weights)}")
    return _parsed([QQ(weight) for weight in weights])[1]


def asymptotics(machine: Machine, weights: Sequence[Any]) -> Asymptotics:
    flint()
    from .leading_terms import of_count
    from .weighing import weighed

    plain = _positive(weights)
    return _asymptotics(isolated(lambda: of_count(weighed(machine, plain))))


def asymptotic_mean(machine: Machine, weights: Sequence[Any]) -> Asymptotics:
    """Return the asymptotics of the mean of the first amount, under the law of the weights."""
    flint()
    from .leading_terms import of_mean
    from .weighing import weighed

    plain = _positive(weights)
    is_signed = any(edge.amounts[0] < 0 for edges in machine.edges.values() for edge in edges)
    return _asymptotics(
        isolated(lambda: of_mean(weighed(machine, plain), weighed(machine, plain, 1), is_signed))
    )


def _automaton(machine: Machine, weights: Sequence[Any] = ()) -> Automaton:
    """Return the machine with weights in their own ring, which needs no FLINT."""
    low, high, edges, accepting, end, unit = machine
    moves: dict[tuple[int, Hashable], tuple[Move, ...]] = {
        state: tuple(
            Move(width, rise, memory, prod(map(pow, weights, amounts)))
            for width, rise, memory, amounts in row
        )
        for state, row in edges.items()
    }
    return Automaton(low, high, moves, 0, accepting, end, unit)


def first_terms(machine: Machine, weights: Sequence[Any], count: int) -> list[Any]:
    """Return the total weight of each size below ``count``, by a sweep."""
    return _automaton(machine, weights).sweep(count, 1)


def largest_size(machine: Machine) -> int | None:
    """Return the size of the longest path: -1 if there is no path, and None if there is no end."""
    width = greatest_width(_automaton(machine))
    return None if width is None else width // machine.unit


def count(machine: Machine, n: int, patience: float | None = None) -> mpz:
    """Return the number of paths of size ``n``, for a machine without amounts."""
    n = natural("n", n)
    return Unrolling(_relation(machine, _NO_WEIGHT, 0, patience))[n]


def distribution(machine: Machine, n: int, patience: float | None = None) -> dict[int, mpz]:
    """Return the nonzero counts of the paths of size ``n`` by their one amount, in its order."""
    n = natural("n", n)
    numerators = Unrolling(_relation(machine, _VARIABLE, 0, patience))
    # A negative amount makes the scale a power of the variable.
    shift = n * int(numerators.scale.total_degree())
    return dict(sorted((int(e) - shift, mpz(int(c))) for (e,), c in numerators[n].terms()))


def power_sums(machine: Machine, n: int, order: int, patience: float | None = None) -> list[mpz]:
    """Return the sums of the powers 0 to ``order`` of the one amount, at the size ``n``."""
    n, order, start = natural("n", n), natural("order", order), monotonic()
    relations = [
        _relation(
            machine,
            _WEIGHT_ONE,
            power,
            None if patience is None else patience - (monotonic() - start),
        )
        for power in range(order + 1)
    ]
    return [Unrolling(relation)[n] for relation in relations]
