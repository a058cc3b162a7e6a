"""
The recurrence of a machine, and its far terms.

The modules that do the algebra import FLINT, so they are imported on first use.
"""

from collections.abc import Hashable, Sequence
from time import monotonic
from typing import Any

from gmpy2 import mpz
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from .._arguments import natural
from ..algebra.isolation import isolated
from ..algebra.loading import flint
from ..algebra.terms import Relation, Weights
from ..equations.solving import parsed
from ..transfer.machine import Machine
from .recurrence import Recurrence, arguments
from .unrolling import Unrolling

_CACHE_SIZE = 32
_relations: dict[Hashable, Relation] = {}

_, _NO_WEIGHT = parsed([])
_, _WEIGHT_ONE = parsed([ZZ(1)])
_, _VARIABLE = parsed(PolynomialRing(ZZ, "t").gens())


def _relation(
    machine: Machine, weights: Weights, power: int = 0, patience: float | None = None
) -> Relation:
    flint()
    from ..equations.weighing import weighed
    from .differential import relation

    edges = frozenset(machine.edges.items())
    key = (
        machine.low,
        machine.high,
        edges,
        frozenset(machine.accepting.items()),
        *machine[4:],
        weights,
        power,
    )
    found = _relations.pop(key, None) or isolated(
        lambda: relation(weighed(machine, weights, power)), patience
    )
    _relations[key] = found
    for old in list(_relations)[:-_CACHE_SIZE]:
        _relations.pop(old, None)
    return found


def recurrence(machine: Machine, weights: Sequence[Any]) -> Recurrence:
    names, plain = parsed(weights)
    return Recurrence(*arguments(_relation(machine, plain), names))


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
