"""How long a recurrence would take, roughly and on the safe side. Only the planner relies on it."""

from math import comb, gcd, inf, log2

from .machine import Machine

# Beyond this degree the elimination is hopeless.
_GREATEST_DEGREE = 40


def _degree(machine: Machine) -> int:
    """Guess the degree of the series, as if the memories did not lengthen the steps."""
    top, bottom = (
        {(m, edge) for (h, m), edges in machine.edges.items() if h == height for edge in edges}
        for height in (machine.high, machine.low)
    )
    if machine.end is None and machine.low == machine.high:
        return 1
    degrees = []
    for side, edges in (1, top), (-1, bottom):
        rises = {side * edge.rise for _, edge in edges}
        if rises and min(rises) < 0 < max(rises):
            out, back = max(rises) // gcd(*rises), -min(rises) // gcd(*rises)
            degrees.append(comb(out + back, min(out, back, _GREATEST_DEGREE)))
    if len(degrees) == 2 and top != bottom:
        return degrees[0] * degrees[1]
    return max(degrees, default=1)


def seconds(machine: Machine, n: int, order: int | None = None) -> float:
    """Estimate the time of ``count``, of ``distribution``, or with an order of ``power_sums``."""
    degree = _degree(machine)
    if degree > _GREATEST_DEGREE or n > 2**40:
        return inf
    edges = {edge for edges in machine.edges.values() for edge in edges}
    amounts = [0, *(edge.amounts[0] for edge in edges if edge.amounts)]
    spread = max(amounts) - min(amounts) if order is None else 0
    copies = 1 if order is None else order + 1
    memories = len({edge.memory for edge in edges} | {0}) * copies
    heights = machine.high - machine.low + 1
    widest = max([1, *(edge.width for edge in edges)])
    # The length of the recurrence, on which everything else depends.
    length = (
        degree
        * max(1, degree // 2)
        * widest
        * (heights * memories if degree == 1 else heights // 2 + memories)
    )
    if length > 10**6:
        return inf
    finding = 0.02 + 2e-5 * heights * memories**2 + 1e-7 * degree**5 + 2e-6 * degree * length**2
    if spread:
        finding += 1e-7 * (degree * length) ** 3 * spread
    steps = n * machine.unit
    words = 1 + steps * log2(max([2, *map(len, machine.edges.values())])) / 64
    if spread:
        running = n * length * (5e-6 + steps * spread * (1e-7 + 2e-9 * words) * degree / 2)
    else:
        running = n * length * (1e-6 + min(1e-9 * words * degree, 1e-7 * length**2 * degree))
    return copies * (finding + running)
