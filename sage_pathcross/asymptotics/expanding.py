"""
The asymptotics and the sum of a series at rational weights.

The modules that do the algebra import FLINT, so they are imported on first use. With no ``order``
the answer is the leading term. ``is_signed`` says that a term of the total may be negative.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from sage.rings.infinity import Infinity, PlusInfinity
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ..algebra.exact_real import ExactReal
from ..algebra.isolation import isolated
from ..algebra.loading import flint
from ..algebra.terms import Weights
from ..equations.solving import parsed
from ..transfer.machine import Machine
from .asymptotics import Asymptotics, AsymptoticTerm

if TYPE_CHECKING:
    from ..equations.weighing import Series
    from .leading_terms import Term

# A series holds FLINT's polynomials, so it is built in the process that works on it.
Make = Callable[[], "Series"]


def _public(term: "Term") -> AsymptoticTerm:
    constant = None
    for pi_power, root in term.constant.items():
        constant = ExactReal(root.coefficients, root.rank, pi_power, constant)
    return AsymptoticTerm(constant, ExactReal(*term.growth), term.exponent)


def _asymptotics(
    work: Callable[[], Sequence["list[Term] | None"]], order: int | None
) -> Asymptotics:
    classes = [None if terms is None else list(map(_public, terms)) for terms in isolated(work)]
    if order is not None:
        return Asymptotics(classes, order)
    zero = AsymptoticTerm(0, 0, 0)
    return Asymptotics([None if terms is None else next(iter(terms), zero) for terms in classes])


def of_total(series: Make, order: int | None, is_signed: bool) -> Asymptotics:
    flint()
    from .moments import of_total as find
    from .residues import Totals

    return _asymptotics(lambda: find(Totals(series(), is_signed), order), order)


def of_mean(count: Make, total: Make, order: int | None, is_signed: bool) -> Asymptotics:
    flint()
    from .moments import of_mean as find
    from .residues import Totals

    return _asymptotics(lambda: find(Totals(count()), Totals(total(), is_signed), order), order)


def of_variance(
    count: Make, total: Make, squares: Make, order: int | None, is_signed: bool
) -> Asymptotics:
    flint()
    from .moments import of_variance as find
    from .residues import Totals

    return _asymptotics(
        lambda: find(Totals(count()), Totals(total(), is_signed), Totals(squares()), order), order
    )


def value(series: Make, z: Rational, is_signed: bool) -> Rational | ExactReal | PlusInfinity:
    flint()
    from .residues import Totals
    from .summation import value as find

    point = Fraction(int(z.numerator()), int(z.denominator()))
    root = isolated(lambda: find(Totals(series(), is_signed), point))
    if root is None:
        return Infinity
    constant, lead, *others = root.coefficients
    return ExactReal(*root) if others else QQ((-constant, lead))


def _positive(weights: Sequence[Any]) -> Weights:
    if not all(weight in QQ and QQ(weight) > 0 for weight in weights):
        raise ValueError(f"the weights must be positive rational numbers, not {list(weights)}")
    return parsed([QQ(weight) for weight in weights])[1]


def asymptotics(machine: Machine, weights: Sequence[Any]) -> Asymptotics:
    flint()
    from ..equations.weighing import weighed

    plain = _positive(weights)
    return of_total(lambda: weighed(machine, plain), None, False)


def asymptotic_mean(machine: Machine, weights: Sequence[Any]) -> Asymptotics:
    """Return the asymptotics of the mean of the first amount, under the law of the weights."""
    flint()
    from ..equations.weighing import weighed

    plain = _positive(weights)
    is_signed = any(edge.weight[0] < 0 for edges in machine.edges.values() for edge in edges)
    return of_mean(
        lambda: weighed(machine, plain), lambda: weighed(machine, plain, 1), None, is_signed
    )
