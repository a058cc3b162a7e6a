"""
A set of paths, with some statistics, as an automaton that reads the interleaved word.

A state is an integer. For each path it holds the height and the memories of the rules; for each
pair, the side on which the second path was last seen; and at the top, the totals that matter.
A *turn* is one path's step. A *meeting* compares the paths once all stand on one antidiagonal.
Both depend on only a part of the state, so each is worked out once for each such pattern.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import combinations
from typing import Any, NamedTuple

from ..statistics import named
from ..statistics.conditions import Conditions
from ..statistics.statistic import Statistic
from ..steps.tracks import Tracks
from ..steps.words import sign
from .registers import NUMBER_BITS, Amounts, Memories, Totals

# What to add to the state, and what ``weigh`` makes of the amounts; or None, for no way on.
Move = tuple[int, Any] | None

# The move that changes nothing.
STAY = 0, None

_SIDES = 0, 1, -1


class Moves(dict[int, Move]):
    """The move for each pattern, found when it is first asked for."""

    def __init__(self, find: Callable[[int], Move]) -> None:
        self._find = find

    def __missing__(self, pattern: int) -> Move:
        move = self[pattern] = self._find(pattern)
        return move


class Turn(NamedTuple):
    """
    A step up and a step down, each as ``(low, high, moves)``.

    It is open to the states with ``low <= state & field <= high``, by ``moves[state & mask]``.
    """

    field: int
    mask: int
    letters: list[tuple[int, int, Moves]]


class Meeting(NamedTuple):
    """Its pattern is ``(state & mask) + (top - (state >> shift & top)) * ones``."""

    mask: int
    shift: int
    top: int
    ones: int
    moves: Moves

    def move(self, state: int) -> Move:
        mask, shift, top, ones, moves = self
        return moves[(state & mask) + (top - (state >> shift & top)) * ones]


class Automaton:
    """
    The automaton for tracks whose ends can be reached.

    A move carries ``weigh(amounts)``, for what it adds to the ``weighed`` statistics; every step
    adds ``lift`` more to the first. The totals of the ``tallied`` ones stay in the state. With
    ``merge``, paths that have the same future are sorted, and so lose their identity.
    """

    def __init__(
        self,
        tracks: Tracks,
        conditions: Conditions,
        weighed: Sequence[Statistic],
        weigh: Callable[[Amounts], Any],
        tallied: Sequence[Statistic] = (),
        lift: int = 0,
        merge: bool = False,
    ) -> None:
        self.tracks, self._conditions = tracks, conditions
        self._weighed, self._weigh, self._lift = weighed, weigh, lift
        self.totals = Totals(conditions, tallied)
        read = list(dict.fromkeys([*weighed, *self.totals.statistics]))
        self._of_pairs = [s for s in read if isinstance(s, named.OfPairs)]
        self.memories = Memories([s for s in read if s not in self._of_pairs], tracks.line or 0)
        self._groups = [group for group in interchangeable(tracks) if merge and len(group) > 1]
        # Crossings that the ends make certain are counted at once, so that states fail early.
        self._counts_ahead = conditions.range_of(named.pair_crossings).high is not None

        self._ground = min((track.height - track.most_downs for track in tracks), default=0)
        span = max((track.height + track.most_ups for track in tracks), default=0) - self._ground
        # A spare bit lets a meeting move all heights by the same amount.
        self._height_bits = span.bit_length() + 1
        self._path_bits = self._height_bits + self.memories.bits
        self._field = (1 << self._height_bits) - 1
        pairs = list(combinations(range(len(tracks)), 2))
        has_sides = any(statistic.reads_side for statistic in self._of_pairs)
        above_paths = self._path_bits * len(tracks)
        self._side_shifts = {pair: above_paths + 2 * n for n, pair in enumerate(pairs) if has_sides}
        self.paths_mask = (1 << above_paths) - 1
        self._totals_shift = above_paths + 2 * len(self._side_shifts)
        self._effects = lru_cache(maxsize=1024)(self._effect)
        self._steps: dict[tuple[int, bool, bool], Moves] = {}
        self._meetings: dict[tuple[tuple[int, ...], tuple[int, ...]], Meeting] = {}

    def start(self) -> int:
        """Return the state before the first meetings."""
        return self.placed([track.height for track in self.tracks])

    def placed(self, heights: Sequence[int]) -> int:
        return sum(height - self._ground << self._path_bits * i for i, height in enumerate(heights))

    def heights(self, state: int) -> list[int]:
        field, bits, ground = self._field, self._path_bits, self._ground
        return [(state >> bits * i & field) + ground for i in range(len(self.tracks))]

    def side(self, state: int, i: int, j: int) -> int:
        """Return 1 if path ``j`` was last east of path ``i``, -1 if west, and otherwise 0."""
        if i > j:
            return -self.side(state, j, i)
        return _SIDES[state >> self._side_shifts[i, j] & 3] if self._side_shifts else 0

    def outcome(self, state: int) -> Amounts | None:
        """Return the tallies in a last state, or ``None`` if it is not accepted."""
        return self.totals.outcome(state >> self._totals_shift)

    def bytes(self) -> int:
        """Estimate the memory that the automaton itself has taken so far."""
        tables = [*self._steps.values(), *(meeting.moves for meeting in self._meetings.values())]
        return self.memories.bytes + self.totals.bytes + 200 * sum(map(len, tables))

    def _effect(self, of_step: bool, amounts: Amounts) -> tuple[Amounts | None, Any]:
        """Return what the amounts of a step or a meeting add to the totals, and their weight."""
        given = dict(zip(self.memories.statistics if of_step else self._of_pairs, amounts))
        added = tuple(given.get(statistic, 0) for statistic in self.totals.statistics)
        weighed = [given.get(statistic, 0) for statistic in self._weighed]
        if of_step and self._lift:
            weighed[0] += self._lift
        return added if any(added) else None, self._weigh(tuple(weighed))

    def _move(self, pattern: int, change: int, added: Amounts | None, weight: Any) -> Move:
        """Return the move that makes ``change`` below the totals, and adds to those."""
        if added:
            before = pattern >> self._totals_shift
            if (after := self.totals.add(before, added)) is None:
                return None
            change += after - before << self._totals_shift
        return STAY if not change and weight is None else (change, weight)

    def _step_moves(self, i: int, is_up: bool, position: int) -> Moves:
        shift, memories = self._path_bits * i, self.memories
        memory_shift, is_last = shift + self._height_bits, position + 1 == self.tracks[i].length
        rise = (1 if is_up else -1) << shift

        block, field, effect = (1 << self._path_bits) - 1, self._field, self._effects

        def find(pattern: int) -> Move:
            if not memories.statistics:
                return rise, None
            own = pattern >> shift & block
            before = own >> self._height_bits
            after, amounts = memories.read(before, is_up, position, (own & field) + self._ground)
            # A path that has ended forgets, so that states which differ only in that merge.
            change = rise + ((0 if is_last else after) - before << memory_shift)
            return self._move(pattern, change, *effect(True, amounts))

        if memories.reads_position:
            return Moves(find)
        return self._steps.setdefault((i, is_up, is_last), Moves(find))

    def turn(self, index: int) -> Turn:
        """Return the turn of the letter ``index``."""
        time, i, _ = self.tracks.locate(index)
        track, shift = self.tracks[i], self._path_bits * i
        position = time - track.begins
        # Only the end bounds the path: after sorting it may have come from another start.
        ends = position + 1 - track.most_ups, track.most_downs
        fewest, most = self._conditions.within(track, position + 1, *ends)
        top = track.height + position + 1 - self._ground
        mask = (1 << self._path_bits) - 1 - self._field * (not self.memories.reads_height) << shift
        if not set(self.totals.statistics).isdisjoint(self.memories.statistics):
            mask |= (1 << NUMBER_BITS) - 1 << self._totals_shift
        letters = [
            (
                top - 2 * most - rise << shift,
                top - 2 * fewest - rise << shift,
                self._step_moves(i, rise > 0, position),
            )
            for rise in (1, -1)
        ]
        return Turn(self._field << shift, mask, letters)

    def meetings(self, index: int) -> Iterator[Meeting]:
        """Yield the meetings that come just before the letter ``index``, or after the last."""
        tracks = self.tracks
        if len(tracks) < 2 or not (self._of_pairs or self._groups):
            return
        times = {track.begins for track in tracks}
        if index:
            last, _, is_last = tracks.locate(index - 1)
            if not is_last:
                return
            times = {last + 1} | {time for time in times if time > last}
        stop = tracks.locate(index)[0] if index < tracks.length else max(times)
        for time in sorted(times):
            present = tuple(i for i, k in enumerate(tracks) if k.begins <= time <= k.ends)
            if time <= stop and len(present) > 1:
                ending = tuple(i for i in present if tracks[i].ends == time)
                if (present, ending) not in self._meetings:
                    self._meetings[present, ending] = self._meeting(present, ending)
                yield self._meetings[present, ending]

    def _meeting(self, present: tuple[int, ...], ending: tuple[int, ...]) -> Meeting:
        bits = self._path_bits
        ones = sum(1 << bits * i for i in present)
        mask = ones * ((1 << bits) - 1 if self._groups else self._field)
        mask |= (1 << self._totals_shift) - 1 - self.paths_mask
        if not set(self.totals.statistics).isdisjoint(self._of_pairs):
            mask |= (1 << NUMBER_BITS) - 1 << self._totals_shift
        pairs = [
            (i, j, self._final_side(i, j), i not in ending and j not in ending)
            for i, j in combinations(present, 2)
        ]
        groups = [group for group in self._groups if group[0] in present and group[0] not in ending]
        moves = Moves(partial(self._meet, pairs, groups))
        return Meeting(mask, bits * present[0], self._field >> 1, ones, moves)

    def _final_side(self, i: int, j: int) -> int:
        one, other = self.tracks[i], self.tracks[j]
        is_known = self._counts_ahead and one.ends == other.ends
        return sign(other.end[0] - one.end[0]) if is_known else 0

    def _meet(
        self, pairs: list[tuple[int, int, int, bool]], groups: list[list[int]], pattern: int
    ) -> Move:
        heights, shifts = self.heights(pattern), self._side_shifts
        amounts: dict[Statistic, int] = dict.fromkeys(self._of_pairs, 0)
        sides, change = {}, 0
        for i, j, final, goes_on in pairs:
            gap, code = heights[i] - heights[j] >> 1, pattern >> shifts[i, j] & 3 if shifts else 0
            before = _SIDES[code]
            after = sign(gap) or before
            for statistic in self._of_pairs:
                amounts[statistic] += statistic.amount(before, gap)
            if final:
                amounts[named.pair_crossings] += (after == -final) - (before == -final)
            if shifts:
                sides[i, j] = after * goes_on
                change -= code << shifts[i, j]
        places = self._sorted(groups, pattern, heights, sides) if groups else {}
        block = (1 << self._path_bits) - 1
        for i, place in places.items():
            own = pattern >> self._path_bits * i & block
            change += (own << self._path_bits * place) - (own << self._path_bits * i)
        for (i, j), side in sides.items():
            i, j = places.get(i, i), places.get(j, j)
            change += side % 3 << shifts[i, j] if i < j else -side % 3 << shifts[j, i]
        return self._move(pattern, change, *self._effects(False, tuple(amounts.values())))

    def _sorted(
        self, groups: list[list[int]], pattern: int, heights: list[int], sides: dict[Any, int]
    ) -> dict[int, int]:
        """Return the new place of each path that moves when each group is put in order."""
        behind = [0] * len(heights)
        for (i, j), side in sides.items():
            if side:
                behind[j if side > 0 else i] += 1

        def key(i: int) -> tuple[int, int, int]:
            memory = pattern >> self._path_bits * i & (1 << self._path_bits) - 1
            return -heights[i], behind[i], memory

        orders = (zip(sorted(group, key=key), group) for group in groups)
        return {i: place for order in orders for i, place in order if i != place}


def interchangeable(tracks: Tracks) -> list[list[int]]:
    """Return the paths in groups that begin at one time and share their end."""
    groups: dict[Any, list[int]] = {}
    for i, track in enumerate(tracks):
        groups.setdefault((track.begins, track.end), []).append(i)
    return list(groups.values())
