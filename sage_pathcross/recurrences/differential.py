"""
From an algebraic equation to a recurrence, through a linear differential equation.

The derivatives of a root of an equation of degree ``d`` are polynomials in it of lower degree, over
the rational functions. So ``1, F, F', F'', ...`` soon depend on each other. For ``z F^2 - F + 1``::

    1 + (2 z - 1) F + (4 z^2 - z) F' = 0,

and the coefficient of ``z^(n + 1)`` in this is ``(4 n + 2) a(n) - (n + 2) a(n + 1)``.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import islice
from math import prod

from ..algebra.isolation import announce, disagreement
from ..algebra.polynomials import (
    Polynomial,
    Row,
    cancelled,
    coefficients,
    content,
    degree,
    evaluated,
    primitive,
    to_terms,
    variable,
    weight_variables,
)
from ..algebra.terms import Relation
from ..equations.equation import CHECKED_TERMS, scaled_equation
from ..equations.weighing import Series

# A polynomial in F, over a denominator without F.
Element = tuple[Polynomial, Polynomial]


def _remainder(numerator: Polynomial, denominator: Polynomial, equation: Polynomial) -> Element:
    F, lead = variable(equation.context(), "F"), coefficients(equation, "F")[-1]
    while (excess := degree(numerator, "F") - degree(equation, "F")) >= 0:
        top = numerator // F ** degree(numerator, "F")
        numerator, denominator = lead * numerator - top * F**excess * equation, lead * denominator
    common = content([denominator, *coefficients(numerator, "F")])
    return numerator / common, denominator / common


def _first_dependency(elements: Iterable[Element]) -> list[Polynomial]:
    """Return the coefficients of a vanishing combination of as few first elements as possible."""
    pivots: dict[Hashable, Row] = {}
    for i, (numerator, denominator) in enumerate(elements):
        row: Row = {("F", j): c for j, c in enumerate(coefficients(numerator, "F")) if c != 0}
        row[i] = denominator
        for key, pivot in pivots.items():
            if key in row:
                row = cancelled(row, pivot, key)
        powers = [key for key in row if isinstance(key, tuple)]
        if not powers:
            return [row.get(j, 0 * denominator) for j in range(i + 1)]
        pivots[min(powers, key=lambda key: len(row[key]))] = row
    raise disagreement("differential equation")


def _derivatives(equation: Polynomial) -> Iterator[Element]:
    """Yield ``1, F, F', F'', ...``."""
    F, one = variable(equation.context(), "F"), equation.context().constant(1)
    yield one, one
    a, b = _remainder(F, one, equation)
    yield a, b
    # Differentiating the equation P gives P_F F' + P_z = 0, so F' = above / below.
    multiples = [equation.derivative("F") * F**j for j in range(degree(equation, "F"))]
    *parts, below = _first_dependency(
        _remainder(x, one, equation) for x in [*multiples, equation.derivative("z")]
    )
    above = evaluated(parts, F)
    while True:
        slope = a.derivative("z") * below + a.derivative("F") * above
        common = b.gcd(b.derivative("z"))
        numerator = slope * (b / common) - a * below * (b.derivative("z") / common)
        a, b = _remainder(numerator, b * (b / common) * below, equation)
        yield a, b


def _past_roots(polynomial: Polynomial) -> int:
    """Return the least natural number from which on no ``n`` makes the polynomial zero."""
    n = variable(polynomial.context(), "n")
    constants = (factor - n for factor, _ in polynomial.factor()[1])
    return max([0, *(1 - int(sum(c.coeffs())) for c in constants if c.is_constant())])


def _eventual_recurrence(equation: Polynomial) -> tuple[list[Polynomial], int]:
    """Return the coefficients of a recurrence, and an ``n`` from which on it holds."""
    constant, *operator = _first_dependency(_derivatives(equation))
    candidates = [_translated(operator, degree(constant, "z"))]
    # For an end far from the start, one more derivative in place of the 1 gives a much shorter
    # recurrence. With a quadratic equation that costs little to try.
    if degree(equation, "F") == 2:
        candidates.append(
            _translated(_first_dependency(islice(_derivatives(equation), 1, None)), -1)
        )
    return min(candidates, key=lambda candidate: len(candidate[0]))


def _translated(operator: list[Polynomial], last: int) -> tuple[list[Polynomial], int]:
    """Compare coefficients past ``z^last``, where the differential operator leaves none."""
    n = variable(operator[0].context(), "n")
    terms = [
        (k - i, k, c)
        for k, p in enumerate(operator)
        for i, c in enumerate(coefficients(p, "z"))
        if c
    ]
    least = min(shift for shift, _, _ in terms)
    by_shift: dict[int, Polynomial] = defaultdict(lambda: 0 * n)
    for shift, k, c in terms:
        by_shift[shift - least] += c * prod(n + shift - least - j for j in range(k))
    common = content(by_shift.values())
    start = max(last + least + 1, _past_roots(common))
    return [by_shift[i] / common for i in range(max(by_shift) + 1)], start


def relation(series: Series) -> Relation:
    """Return a recurrence that holds from ``n = 0`` on, with enough terms to start it."""
    equation = scaled_equation(series)
    announce(f"the recurrence from an equation of degree {degree(equation, 'F')}")
    p, start = _eventual_recurrence(equation)
    order, regular = len(p) - 1, _past_roots(p[-1])
    stop = max(start, regular) + CHECKED_TERMS
    terms = series.numerators(stop + order)
    failures = [
        m for m in range(stop) if sum(c.subs({"n": m}) * a for c, a in zip(p, terms[m:])) != 0
    ]
    delay = max(failures, default=-1) + 1
    if delay > start:
        raise disagreement("recurrence")
    # Putting n + delay for n steps over the first few failures.
    n = variable(equation.context(), "n")
    row = primitive(
        {
            delay + i: evaluated(coefficients(c, "n"), n + delay) * series.scale**i
            for i, c in enumerate(p)
        }
    )
    sign = 1 if row[delay + order].leading_coefficient() > 0 else -1
    return Relation(
        tuple(
            tuple(map(to_terms, coefficients(sign * row.get(i, 0 * n), "n")))
            for i in range(delay + order + 1)
        ),
        tuple(map(to_terms, terms[: order + max(delay, regular)])),
        to_terms(series.scale),
        weight_variables(n.context()),
    )
