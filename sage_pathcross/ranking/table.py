"""Ranking any set, by its automaton: a search for what can be finished, a table to count it."""

from collections.abc import Callable
from functools import cached_property, lru_cache, partial
from operator import add
from typing import Any

from gmpy2 import mpz

from .._limits import reserve
from .._progress import track
from ..arithmetic.large_integers import ONE, ZERO
from ..forms.free import count_bits
from ..statistics.conditions import Conditions
from ..steps.tracks import Tracks
from ..transfer import estimates
from ..transfer.slots import Slots
from ..transfer.tuples.automaton import Reader, TupleAutomaton
from ..transfer.tuples.sweep import STATE_BYTES
from .base import SearchingRanker

# The index of the next letter, the state of the automaton, and the total in the slots.
State = tuple[int, int, int]

# For each index and state, the weight of the ways to finish.
Layers = dict[int, dict[int, Any]]


def ways_to_finish(
    automaton: TupleAutomaton,
    reader: Callable[[int], Reader],
    start: int,
    scale: Callable[[Any, Any], Any],
    one: Any,
    sizes: list[int],
    entry: int,
) -> Layers:
    """
    Return the table of all the states. ``scale(weight, ways)`` applies the weight of a move.

    ``sizes`` are estimates of some layers, and ``entry`` of the bytes that a state takes.
    """
    tracks, ranks = automaton.tracks, range(len(automaton.tracks.steps))
    reserve((sum(sizes) // len(sizes) + 3) * tracks.most_steps * entry, "this transfer table")
    layers: Layers = {}
    ahead, entries = {0: {start: 0}}, 0
    for index in track(
        iter(lambda: min(ahead, default=None), None), lambda: tracks.length, "states"
    ):
        layer = layers[index] = ahead.pop(index)
        entries += len(layer)
        reserve(
            (entries + len(ranks) * len(layer)) * entry + automaton.bytes(), "this transfer table"
        )
        if index == tracks.length:
            layer.update((state, one) for state in layer if automaton.outcome(state) is not None)
            continue
        read = reader(index)
        for later, after, _ in filter(
            None, (read(state, rank) for state in layer for rank in ranks)
        ):
            ahead.setdefault(later, {})[after] = 0
    inner = [index for index in reversed(layers) if index < tracks.length]
    for index in track(inner, inner.__len__, "transfer"):
        read, layer = reader(index), layers[index]
        for state in layer:
            total = None
            for rank in ranks:
                if (move := read(state, rank)) and (ways := layers[move[0]][move[1]]):
                    if move[2] is not None:
                        ways = scale(move[2], ways)
                    total = ways if total is None else total + ways
            layer[state] = total or 0
    return layers


class TableRanker(SearchingRanker):
    """The elements on some tracks that meet conditions which no quick look rules out."""

    def __init__(self, tracks: Tracks, conditions: Conditions) -> None:
        super().__init__(tracks.steps, tracks.length)
        reserve(3 * STATE_BYTES * tracks.most_steps, "this transfer table")
        self._tracks, self._slots = tracks, Slots.widest(tracks, conditions)
        self._weighed = [self._slots.statistic] if self._slots else []
        self._rest = conditions.without(self._weighed[0]) if self._weighed else conditions
        self._automaton = TupleAutomaton(
            tracks, self._rest, self._weighed, lambda a: sum(a) or None
        )
        self._read = partial(self._automaton.reader, combine=add)
        self._reader = lru_cache(maxsize=256)(self._read)
        opening = self._automaton.opening(add)
        self._is_stuck = opening is None
        self.start = (0, opening[1], opening[2] or 0) if opening else (0, 0, 0)

    def step(self, state: State, rank: int) -> State | None:
        index, code, total = state
        if not (found := self._reader(index)(code, rank)):
            return None
        total += found[2] or 0
        if (slots := self._slots) and slots.cap is not None and total >= slots.cap:
            if not slots.gathers:
                return None
            total = slots.cap
        return found[0], found[1], total

    @cached_property
    def _layers(self) -> Layers:
        """For each index and state, the ways to finish, packed in the slots."""
        slots, tracks = self._slots, self._tracks
        entry = STATE_BYTES + 3 * (slots.bytes if slots else count_bits(tracks) // 8) // 4
        sizes = estimates.layer_sizes(tracks, self._rest, self._weighed, merge=False)
        shifter: Any = slots and lru_cache(maxsize=1024)(slots.shifter)

        def scale(amount: int, ways: mpz) -> mpz:
            return shifter(amount)(ways)

        return ways_to_finish(self._automaton, self._read, self.start[1], scale, ONE, sizes, entry)

    def count(self, state: State) -> mpz:
        index, code, total = state
        if self._is_stuck or not (ways := self._layers[index][code]):
            return ZERO
        return self._slots.count(ways, total) if self._slots else ways

    def _verdict(self, state: State) -> bool | None:
        if state[0] < self.length:
            return None
        allows = not self._slots or self._slots.allowed.allows(state[2])
        return allows and self._automaton.outcome(state[1]) is not None

    def _has_table(self) -> bool:
        return self._is_stuck or "_layers" in self.__dict__
