"""
The asymptotics of a machine, at positive rational weights.

The modules that do the algebra import FLINT, so they are imported on first use.
"""

from collections.abc import Sequence
from typing import Any

from sage.rings.rational_field import QQ

from ..algebra.exact_real import ExactReal
from ..algebra.isolation import isolated
from ..algebra.loading import flint
from ..algebra.terms import Weights
from ..equations.solving import parsed
from ..transfer.machine import Machine
from .asymptotics import Asymptotics, AsymptoticTerm


def _asymptotics(terms: Sequence[Any]) -> Asymptotics:
    def public(constant: Any, pi_power: int, growth: Any, exponent: Any) -> AsymptoticTerm:
        exact = ExactReal(constant.coefficients, constant.rank, pi_power)
        return AsymptoticTerm(exact, ExactReal(*growth), exponent)

    return Asymptotics([term and public(*term) for term in terms])


def _positive(weights: Sequence[Any]) -> Weights:
    if not all(weight in QQ and QQ(weight) > 0 for weight in weights):
        raise ValueError(f"the weights must be positive rational numbers, not {list(weights)}")
    return parsed([QQ(weight) for weight in weights])[1]


def asymptotics(machine: Machine, weights: Sequence[Any]) -> Asymptotics:
    flint()
    from ..equations.weighing import weighed
    from .leading_terms import of_count

    plain = _positive(weights)
    return _asymptotics(isolated(lambda: of_count(weighed(machine, plain))))


def asymptotic_mean(machine: Machine, weights: Sequence[Any]) -> Asymptotics:
    """Return the asymptotics of the mean of the first amount, under the law of the weights."""
    flint()
    from ..equations.weighing import weighed
    from .leading_terms import of_mean

    plain = _positive(weights)
    is_signed = any(edge.weight[0] < 0 for edges in machine.edges.values() for edge in edges)
    return _asymptotics(
        isolated(lambda: of_mean(weighed(machine, plain), weighed(machine, plain, 1), is_signed))
    )
