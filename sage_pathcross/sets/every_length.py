"""From a graded set and the user's weights to a series, or to a machine and its checked answers."""

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import Any, TypeVar

from sage.categories.integral_domains import IntegralDomains
from sage.rings import lazy_series_ring
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from .._checks import check
from ..asymptotics import expanding
from ..equations import solving
from ..evaluation.values import bare, coefficient_ring, common_zero
from ..recurrences import finding
from ..statistics import bounds
from ..statistics.conditions import Conditions
from ..statistics.rule import Rule
from ..steps.tracks import Tracks
from ..transfer import unfolding
from ..transfer.machine import Machine

T = TypeVar("T")
Given = Mapping[Rule, Any]

# So many terms are compared with the finite sets, which share no machine with the algebra.
_CHECKED = 10


def is_plainly_infinite(tracks: Tracks, conditions: Conditions) -> bool:
    """Return whether a loop at the start, or a step taken for ever, shows no end of paths."""
    ((_, start, _, last),) = tracks
    low, high = (level - start for level in conditions.levels())
    end = None if last is None else last - start
    rises = {step.rise for step in tracks.steps.steps}
    if conditions.ranges or not low <= 0 <= high or not low <= (end or 0) <= high:
        return False
    if end is None and ((max(rises) > 0 and high == inf) or (min(rises) < 0 and low == -inf)):
        return True
    # All the steps up and then all those down make a loop, if there is room for it.
    rooms = [-up * down for up in rises for down in rises if up > 0 > down]
    has_loop = 0 in rises or any(room <= max(high, -low) for room in rooms)
    return has_loop and (not end or any(rise * end > 0 and end % rise == 0 for rise in rises))


def machine(paths: Any, weighed: Sequence[Rule]) -> Machine:
    return unfolding.machine(paths._tracks, paths._conditions, weighed, paths._unit)


def _term(paths: Any, given: Given, size: int, algorithm: str | None = None) -> Any:
    return paths.graded_component(size).generating_function(weights=given, algorithm=algorithm)


def _seems_to_invert(paths: Any, given: Given, ring: Any) -> bool:
    """Return whether a statistic may be negative; of a user's rule, the first terms must tell."""
    verdicts = [bounds.may_be_negative(s, paths._tracks, paths._conditions) for s in given]
    return any(verdicts) or (
        None in verdicts
        and any(parent(_term(paths, given, n)) is not ring for n in range(_CHECKED))
    )


def series(paths: Any, given: Given) -> Any:
    ring = coefficient_ring(common_zero([*given.values()] or [Integer(1)]), "a series")
    if "z" in getattr(ring, "gens_dict_recursive", dict)():
        raise ValueError("no weight may have a variable named z, which marks the size")
    if ring in IntegralDomains() and _seems_to_invert(paths, given, ring):
        ring = ring.fraction_field()

    def coefficient(size: int) -> Any:
        term = _term(paths, given, size)
        if ring.is_exact() and parent(term) is not ring and term not in ring:
            raise ValueError(
                f"a statistic is negative on some path of size {size}; give its weight in a ring "
                "that has its inverse, such as a LaurentPolynomialRing"
            )
        return ring(term)

    # SageMath 9.5 has only the Laurent series.
    lazy = getattr(lazy_series_ring, "LazyPowerSeriesRing", lazy_series_ring.LazyLaurentSeriesRing)
    return lazy(ring, "z")(coefficient, valuation=0)


def _polynomials(given: Given) -> list[Any]:
    """Return the weights as rational numbers, or as polynomials in one ring over those."""
    names: dict[str, None] = {}
    for statistic, x in given.items():
        ring = parent(x)
        own: list[str] = []
        while isinstance(ring(0), Polynomial | MPolynomial):
            ring, own = ring.base_ring(), [*ring.variable_names(), *own]
        if ring not in (ZZ, QQ):
            raise TypeError(
                f"the weight of {statistic.name} must be a rational number, or a polynomial with "
                f"rational coefficients, not {x!r} in {parent(x)}"
            )
        names |= dict.fromkeys(own)
    if taken := sorted(names.keys() & {"F", "z", "n"}):
        raise ValueError(
            f"no weight may have a variable named {taken[0]}, since F, z and n are taken"
        )
    zero = common_zero([*given.values()] or [Integer(1)])
    if names and zero.base_ring() not in (ZZ, QQ):
        return [PolynomialRing(QQ, list(names))(x) for x in given.values()]
    return [zero + x for x in given.values()]


def _positive(given: Given) -> list[Any]:
    for statistic, x in given.items():
        if parent(bare(x)) not in (ZZ, QQ) or bare(x) <= 0:
            raise ValueError(
                f"the weight of {statistic.name} must be a positive rational number, not {x!r}"
            )
    zero = common_zero([*map(bare, given.values()), Integer(1)])
    return [zero + bare(x) for x in given.values()]


def _checked(
    answer: Callable[[Machine, list[Any]], T], paths: Any, given: Given, weights: list[Any]
) -> T:
    """Return an answer. The algebra checks it against its machine, and this checks the machine."""
    found = answer(made := machine(paths, list(given)), weights)
    # The weight 1 would hide a wrong amount.
    weights = [x + 1 if x == 1 else x for x in weights]
    swept = [_term(paths, dict(zip(given, weights)), n, "transfer") for n in range(_CHECKED)]
    terms = solving.first_terms(made, weights, _CHECKED)
    check(terms == swept, "the automaton gives the first terms")
    return found


def equation(paths: Any, given: Given) -> Any:
    return _checked(solving.equation, paths, given, _polynomials(given))


def recurrence(paths: Any, given: Given) -> Any:
    return _checked(finding.recurrence, paths, given, _polynomials(given))


def asymptotics(paths: Any, given: Given) -> Any:
    return _checked(expanding.asymptotics, paths, given, _positive(given))


def asymptotic_mean(paths: Any, statistic: Rule, given: Given) -> Any:
    given = {statistic: Integer(1), **given}
    return _checked(expanding.asymptotic_mean, paths, given, _positive(given))
