"""The transfer matrix: sweeping weights through the automaton, one letter at a time."""

from collections.abc import Iterator

from gmpy2 import mpz

from .._arguments import Condition
from .._limits import reserve
from .._progress import track
from ..arithmetic import packing
from ..arithmetic.base import Arithmetic, Value
from ..arithmetic.large_integers import ONE, ZERO, binomial, binomial_bits, product
from ..forms.sums import Size, Source, sample
from .automaton import Machine, Tick


def count_bits(machine: Machine) -> int:
    """Return a bound on the bit length of the number of tuples."""
    tracks = machine.tracks
    return 1 + sum(k.length if k.east is None else binomial_bits(k.length, k.east) for k in tracks)


def free_count(machine: Machine) -> mpz:
    tracks = machine.tracks
    return product(
        [ONE << k.length if k.east is None else binomial(k.length, k.east) for k in tracks]
    )


def layer_sizes(machine: Machine) -> list[int]:
    """Estimate the number of states at a few evenly spread moments."""
    return [machine.states(index) for index in sample(range(machine.length + 1))]


def _ticks(machine: Machine) -> Iterator[Tick]:
    return track(machine.ticks(), lambda: machine.length, "transfer")


def crossing_counts(machine: Machine, cap: int) -> list[mpz]:
    """Return how many tuples have exactly ``0, ..., cap - 1`` crossings."""
    width = packing.width_for(count_bits(machine))
    reserve(2 * max(layer_sizes(machine)) * (150 + cap * width), "this transfer table")
    slot, mask = 8 * width, (1 << 8 * width * cap) - 1
    layer = {machine.initial(): 1}
    for _, _, moves in _ticks(machine) if cap else ():
        following: dict[int, int] = {}
        for state, weight in layer.items():
            for _, after, crossings in moves(state):
                moved = weight << slot * crossings & mask if crossings else weight
                if after in following:
                    following[after] += moved
                elif moved:
                    following[after] = moved
        layer = following
    return packing.slots(mpz(sum(layer.values())), width, cap)


# What the sweep keeps apart within a state: crossings, valleys, and a bit for each path
# whose last step was E, so that an N makes a valley.
Tally = tuple[int, int, int]


class Transfer(Source):
    """The paths that meet a condition; ``by`` is ``"valleys"``, ``"crossings"`` or ``None``."""

    def __init__(self, machine: Machine, condition: Condition, by: str | None = None) -> None:
        self._machine, self._condition, self._by = machine, condition, by
        most = machine.most_crossings()
        if by == "crossings" and condition.high is None:
            self._cap = most + 1
        else:
            self._cap = condition.cap(most)

    def size(self) -> Size:
        machine = self._machine
        degree = valleys = 0
        for _, length, east in machine.tracks:
            east = length // 2 if east is None else east
            degree += east * (length - east)
            valleys += min(east, length - east)
        rows = {"valleys": valleys + 1, "crossings": self._cap + 1, None: 1}[self._by]
        # The widest layers come halfway, where half the valleys and crossings have happened,
        # a state fixes the parity of the latter, and a weight has a third of its final size.
        tallies = 2 ** len(machine.tracks) * (
            min(self._cap, machine.most_crossings() // 2) // 2 + 1
        )
        if self._by == "valleys":
            tallies *= valleys // 4 + 1
        scratch = max(layer_sizes(machine)) * tallies // 3 + 6
        return Size(degree, count_bits(machine), rows, scratch)

    def count(self) -> mpz:
        machine, condition = self._machine, self._condition
        if machine.disjoint:
            return crossing_counts(machine, 1)[0]
        counts = crossing_counts(machine, self._cap)
        total = sum((count for r, count in enumerate(counts) if condition.allows(r)), ZERO)
        if condition.high is None and condition.allows(self._cap):
            total += free_count(machine) - sum(counts)
        return total

    def _sweep(self, arithmetic: Arithmetic) -> Iterator[tuple[Tally, Value]]:
        cap, bounded = self._cap, self._condition.high is not None
        valley = int(self._by == "valleys")
        layer = {self._machine.initial(): {(0, 0, 0): arithmetic.constant(1)}}
        for path, position, moves in _ticks(self._machine):
            bit = 1 << path
            following: dict[int, dict[Tally, Value]] = {}
            while layer:
                state, weights = layer.popitem()
                for east, after, new in moves(state):
                    target = following.setdefault(after, {})
                    for (crossings, valleys, turning), weight in weights.items():
                        crossings += new
                        if crossings >= cap:
                            if bounded:
                                continue
                            crossings = cap
                        if east:
                            turning |= bit
                        elif turning & bit:
                            turning ^= bit
                            valleys += valley
                            weight = arithmetic.shift(weight, position)
                        key = crossings, valleys, turning
                        target[key] = target[key] + weight if key in target else weight
            layer = following
        for weights in layer.values():
            yield from weights.items()

    def rows(self, arithmetic: Arithmetic) -> list[Value]:
        rows = [arithmetic.constant(0)] * self.size().rows
        for (crossings, valleys, _), weight in self._sweep(arithmetic):
            if self._condition.allows(crossings):
                row = crossings if self._by == "crossings" else valleys
                rows[row] = rows[row] + weight
        return rows
