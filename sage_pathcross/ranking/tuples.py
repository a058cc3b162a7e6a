"""Ranking tuples of paths by their interleaved words: free, disjoint, or by a table."""

from collections.abc import Sequence
from functools import lru_cache

from gmpy2 import mpz

from .._arguments import Condition
from .._limits import reserve
from .._progress import track
from ..arithmetic import packing
from ..arithmetic.exact import integer_determinant
from ..arithmetic.large_integers import Binomials, product
from ..steps.words import Point
from ..transfer import sweep
from ..transfer.automaton import Machine, Track
from .base import Ranker

# The index of the next letter, the state of the machine, and the crossings so far.
State = tuple[int, int, int]


class TupleRanker(Ranker):
    """All tuples with the given ends. Subclasses count those that meet a condition."""

    def __init__(self, machine: Machine, ends: Sequence[Point]) -> None:
        self._machine, self._ends = machine, ends
        self._tick = lru_cache(maxsize=64)(machine.tick)
        self._binomials = Binomials()
        self.length = machine.length
        self.start = 0, machine.initial(), 0

    def step(self, state: State, down: bool) -> State | None:
        index, code, crossings = state
        for east, after, new in self._tick(index).moves(code):
            if east == down:
                return index + 1, after, crossings + new
        return None

    def _paths(self, start: Point, end: Point) -> mpz:
        east = end[0] - start[0]
        return self._binomials(east + end[1] - start[1], east)

    def _points(self, state: State) -> list[Point]:
        return self._machine.points(state[0], state[1])

    def _free(self, state: State) -> mpz:
        return product(list(map(self._paths, self._points(state), self._ends)))

    def count(self, state: State) -> mpz:
        return self._free(state)


class FreeRanker(TupleRanker):
    """With no condition, every move of the machine leads somewhere."""

    def is_viable(self, state: State) -> bool:
        return True


class DeterminantRanker(TupleRanker):
    """
    Disjoint tuples with compatible endpoints.

    Disjoint paths from where the prefixes stand would extend them to disjoint paths from the
    starts, so these points are compatible with the ends too.
    """

    def count(self, state: State) -> mpz:
        points = self._points(state)
        return integer_determinant([[self._paths(a, b) for a in points] for b in self._ends])


@lru_cache(maxsize=2)
def _table(tracks: tuple[Track, ...], disjoint: bool, cap: int, width: int) -> list[dict[int, int]]:
    """Return for each letter and state the ways to finish, packed by crossings below ``cap``."""
    machine = Machine(tracks, disjoint=disjoint)
    layers = [{machine.initial(): 1}]
    indices = range(machine.length)
    for index in track(indices, lambda: machine.length, "states"):
        moves = machine.tick(index).moves
        layers.append({after: 1 for state in layers[-1] for _, after, _ in moves(state)})
    slot, mask = 8 * width, (1 << 8 * width * cap) - 1
    for index in track(reversed(indices), lambda: machine.length, "transfer"):
        moves, layer, following = machine.tick(index).moves, layers[index], layers[index + 1]
        for state in layer:
            total = 0
            for _, after, crossings in moves(state):
                total += following[after] << slot * crossings
            layer[state] = total & mask
    return layers


class TableRanker(TupleRanker):
    """Any tuples, by the transfer matrix run backwards."""

    def __init__(self, machine: Machine, ends: Sequence[Point], condition: Condition) -> None:
        super().__init__(machine, ends)
        self._condition = condition
        self._cap = 1 if machine.disjoint else condition.cap(machine.most_crossings())
        self._width = packing.width_for(sweep.count_bits(machine))
        sizes = sweep.layer_sizes(machine)
        entries = (sum(sizes) // len(sizes) + 3) * machine.length
        reserve(entries * (130 + self._cap * self._width * 3 // 4), "this transfer table")
        self._layers = _table(machine.tracks, machine.disjoint, self._cap, self._width)

    def count(self, state: State) -> mpz:
        index, code, crossings = state
        ways = packing.slots(mpz(self._layers[index][code]), self._width, self._cap)
        if self._machine.disjoint:
            return ways[0]
        low, high = max(self._condition.low - crossings, 0), self._condition.high
        if high is None:
            return self._free(state) - sum(ways[:low])
        return sum(ways[low : max(high + 1 - crossings, 0)], mpz(0))
