"""Ranking any set, by its automaton: a search for what can be finished, a table to count it."""

from collections.abc import Callable
from functools import cached_property, lru_cache

from gmpy2 import mpz

from .._limits import reserve
from .._progress import track
from ..arithmetic.large_integers import ONE, ZERO
from ..statistics.conditions import Conditions
from ..steps.tracks import Tracks
from ..transfer import estimates
from ..transfer.automaton import Automaton
from ..transfer.sweep import STATE_BYTES
from ..transfer.window import Window
from .base import Ranker

# The index of the next letter, the state of the automaton, and the total in the window.
State = tuple[int, int, int]

# After this many dead ends, and a few for each letter, the table is quicker than the search.
PATIENCE = 100_000


class TableRanker(Ranker):
    """The tuples on some tracks that meet conditions which no quick look rules out."""

    def __init__(self, tracks: Tracks, conditions: Conditions) -> None:
        reserve(3 * STATE_BYTES * tracks.length, "this transfer table")
        self._window = window = Window.widest(tracks, conditions)
        self._tracks, self.length = tracks, tracks.length
        self._rest = conditions.without(window.statistic) if window else conditions
        self._weighed = [window.statistic] if window else []
        self._automaton = Automaton(tracks, self._rest, self._weighed, lambda a: sum(a) or None)
        self._reader = lru_cache(maxsize=256)(self._read)
        self._viable: dict[State, bool] = {}
        state, total, self._is_stuck = self._automaton.start(), 0, False
        for meeting in self._automaton.meetings(0):
            if not (move := meeting.move(state)):
                self._is_stuck = True
                break
            state, total = state + move[0], total + (move[1] or 0)
        self.start = 0, state, total

    def _read(self, index: int) -> Callable[[int, bool], tuple[int, int] | None]:
        """Return what takes a state and a letter to the next state, and the window's amount."""
        field, mask, letters = self._automaton.turn(index)
        meetings = list(self._automaton.meetings(index + 1))

        def read(state: int, down: bool) -> tuple[int, int] | None:
            low, high, moves = letters[down]
            if not (low <= state & field <= high and (move := moves[state & mask])):
                return None
            state, amount = state + move[0], move[1] or 0
            for meeting in meetings:
                if not (move := meeting.move(state)):
                    return None
                state, amount = state + move[0], amount + (move[1] or 0)
            return state, amount

        return read

    def step(self, state: State, down: bool) -> State | None:
        index, code, total = state
        if not (found := self._reader(index)(code, down)):
            return None
        total += found[1]
        if window := self._window:
            if window.gathers:
                total = min(total, window.cap)
            elif total >= window.cap:
                return None
        return index + 1, found[0], total

    @cached_property
    def _layers(self) -> list[dict[int, mpz]]:
        """For each letter and state, the ways to finish, packed in the window."""
        window, length = self._window, self.length
        largest = window.bytes if window else estimates.count_bits(self._tracks) // 8
        entry = STATE_BYTES + 3 * largest // 4
        sizes = estimates.layer_sizes(self._tracks, self._rest, self._weighed, merge=False)
        reserve((sum(sizes) // len(sizes) + 3) * length * entry, "this transfer table")
        layers, entries = [{self.start[1]: ZERO}], 0
        for index in track(range(length), lambda: length, "states"):
            read = self._read(index)
            found = (read(state, down) for state in layers[-1] for down in (False, True))
            layers.append({move[0]: ZERO for move in found if move})
            entries += len(layers[-1])
            needed = (entries + 2 * len(layers[-1])) * entry + self._automaton.bytes()
            reserve(needed, "this transfer table")
        accepted = (state for state in layers[-1] if self._automaton.outcome(state) is not None)
        layers[-1].update(dict.fromkeys(accepted, ONE))
        shifter = lru_cache(maxsize=1024)(window.shifter) if window else None
        for index in track(reversed(range(length)), lambda: length, "transfer"):
            read, layer, following = self._read(index), layers[index], layers[index + 1]
            for state in layer:
                total = None
                for down in False, True:
                    if (move := read(state, down)) and (ways := following[move[0]]):
                        if move[1]:
                            ways = shifter(move[1])(ways)  # type: ignore[misc]
                        total = ways if total is None else total + ways
                layer[state] = total or ZERO
        return layers

    def count(self, state: State) -> mpz:
        index, code, total = state
        if self._is_stuck:
            return ZERO
        ways = self._layers[index][code]
        return self._window.count(ways, total) if self._window else ways

    def _is_accepted(self, state: State) -> bool:
        allows = not self._window or self._window.allowed.allows(state[2])
        return allows and self._automaton.outcome(state[1]) is not None

    def is_viable(self, state: State) -> bool:
        known, trail, patience = self._viable, [state], PATIENCE + 20 * self.length
        if len(known) > 4 * patience:
            known.clear()
        while trail and state not in known:
            if patience < 0 or self._is_stuck or "_layers" in self.__dict__:
                return bool(self.count(state))
            here = trail[-1]
            found: bool | None = here[0] == self.length and self._is_accepted(here)
            for down in (False, True) if here[0] < self.length else ():
                if (child := self.step(here, down)) and (found := known.get(child)) is not False:
                    break
            if found is None:
                trail.append(child)  # type: ignore[arg-type]
            elif found:
                known.update(dict.fromkeys(trail, True))
            else:
                known[trail.pop()] = False
                patience -= 1
        return known[state]


table_ranker = lru_cache(maxsize=2)(TableRanker)
