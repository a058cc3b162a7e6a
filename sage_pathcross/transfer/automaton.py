"""
The automaton of one path: a memory beside its height.

A *memory* here is one number for what all the rules remember, and for the totals that matter. Take
the Motzkin paths with at most one peak, weighed by ``height_sum``. After UFU the path is at height
2, with the memory "rose, and has no peak". The letter D leads to height 1 and "did not rise, and
has one peak", with the amount 1. After a further U, the letter D leads nowhere.

Counts, weights, ranks, samples and equations all start from this.
"""

from collections.abc import Hashable, Sequence
from operator import add
from typing import NamedTuple

from ..statistics.conditions import Conditions
from ..statistics.rule import Band, Rule, StepAt
from ..steps.step_set import Step
from ..steps.tracks import Tracks
from .registers import NUMBER_BITS, Amounts, Memories, Totals

# The next memory, and what is added to each weighed statistic; or ``None``, for no way on.
Move = tuple[int, Amounts] | None

_RULES = 2**NUMBER_BITS - 1


class Letter(NamedTuple):
    """A step that is open from the heights ``low`` to ``high``, except the ``barred`` ones."""

    rank: int
    step: Step
    low: int
    high: int
    barred: Sequence[int]


class Automaton:
    """
    The automaton for conditions that no quick look rules out. Its first memory is 0.

    The totals of the ``tallied`` statistics are kept to the end. The ``rising`` ones have been
    found never to subtract.
    """

    def __init__(
        self,
        tracks: Tracks,
        conditions: Conditions,
        weighed: Sequence[Rule] = (),
        tallied: Sequence[Rule] = (),
        rising: Sequence[Rule] = (),
    ) -> None:
        self.tracks, self.track, self.conditions = tracks, tracks[0], conditions
        self.weighed, self._tallied = weighed, tallied
        self.totals = Totals(conditions, [s for s in tallied if not s.settled], tracks, rising)
        self.rules = list(dict.fromkeys([*weighed, *self.totals.statistics]))
        self.memories = Memories(self.rules, tracks)
        self.memories.first(self.track)
        self._weighed = list(map(self.rules.index, weighed))
        self._counted = list(map(self.rules.index, self.totals.statistics))
        self._same: dict[int, int] = {}
        bands = [rule.band(tracks) for rule in self.rules if rule.band]
        self.band: Band | None = None
        if bands:
            self.band = min(low for low, _ in bands), max(high for _, high in bands)
        # Where nothing reads the height, the path is taken to keep its first.
        self.is_flat = self.track.last is None and not (
            bands or conditions.region or any(s.settled for s in tallied)
        )

    def bytes(self) -> int:
        """Estimate the memory that the automaton has taken so far."""
        return self.memories.bytes + self.totals.bytes

    def letters(self, taken: int) -> list[Letter]:
        """Return the steps that the region and the end leave open, after some width."""
        track, steps, conditions = self.track, self.tracks.steps, self.conditions
        obstacles, position = conditions.obstacles or None, track.begins + taken
        found, width, low, high = [], 0, track.height, track.height
        for rank, step in enumerate(steps.steps):
            if taken + step.width > track.length:
                continue
            if self.is_flat:
                found.append(Letter(rank, step._replace(rise=0), low, high, ()))
            elif not (obstacles and obstacles.is_skipped(position, step)):
                if step.width != width:
                    width = step.width
                    low, high = conditions.heights(steps, track, taken + width)
                barred = sorted(obstacles.bar(position, step)) if obstacles else ()
                found.append(Letter(rank, step, low - step.rise, high - step.rise, barred))
        return found

    def _after(self, totals: int, remembered: int, amounts: Amounts) -> Move:
        if any(added := tuple([amounts[i] for i in self._counted])):
            if (more := self.totals.add(totals, added)) is None:
                return None
            totals = more
        memory = totals << NUMBER_BITS | remembered
        return self._same.get(memory, memory), tuple([amounts[i] for i in self._weighed])

    def follow(self, memory: int, step: StepAt, is_last: bool = False) -> Move:
        """Return the move by a step. If it ``is_last``, the end of the path comes with it."""
        remembered, amounts = self.memories.read(memory & _RULES, step)
        if is_last and self.memories.has_finals:
            amounts = tuple(map(add, amounts, self.memories.finals(remembered)))
        return self._after(memory >> NUMBER_BITS, remembered, amounts)

    def stop(self, memory: int) -> Amounts | None:
        """Return what the end of the path would add, or ``None`` if it may not end here."""
        finals, totals = self.memories.finals(memory & _RULES), memory >> NUMBER_BITS
        last = self.totals.add(totals, tuple([finals[i] for i in self._counted]))
        if last is None or self.totals.outcome(last) is None:
            return None
        return tuple([finals[i] for i in self._weighed])

    def outcome(self, memory: int, height: int) -> Amounts | None:
        """Return the tallies of a path that has ended, or ``None`` if it is not accepted."""
        if (totals := self.totals.outcome(memory >> NUMBER_BITS)) is None:
            return None
        kept = iter(totals)
        return tuple(
            [s.settled(self.track, height) if s.settled else next(kept) for s in self._tallied]
        )

    def merge(self, most_moves: int) -> None:
        """
        Let one memory stand for all that have its future, by Moore's refinement.

        This does nothing unless all of them can be found within so many moves, and without asking
        a user's rule about paths that are not in the set.
        """
        tracks, track = self.tracks, self.track
        if self._tallied or any(s.is_users or not s.is_finite(tracks) for s in self.rules):
            return
        low, high = self.band or (0, 0)
        if (high - low + 1) * len(tracks.steps) > most_moves:
            return
        steps = [
            StepAt.on(tracks, track, rank, 0, height)
            for rank in range(len(tracks.steps))
            for height in range(low, high + 1)
        ]
        moves: dict[int, list[Move]] = {}
        waiting = [0]
        while waiting:
            if (memory := waiting.pop()) not in moves:
                if len(steps) * len(moves) > most_moves:
                    return
                moves[memory] = [self.follow(memory, step) for step in steps]
                waiting += (move[0] for move in moves[memory] if move)
        habits: dict[int, Hashable] = {memory: self.stop(memory) for memory in moves}
        same: dict[int, int] = {}
        for _ in range(len(moves) + 1):
            firsts: dict[Hashable, int] = {}
            finer = {memory: firsts.setdefault(habit, memory) for memory, habit in habits.items()}
            if finer == same:
                break
            if (most_moves := most_moves - len(steps) * len(moves) // 8) < 0:
                return
            same = finer
            habits = {
                memory: (same[memory], *(move and (same[move[0]], move[1]) for move in row))
                for memory, row in moves.items()
            }
        self._same = same
