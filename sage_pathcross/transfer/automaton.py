"""
Paths as an automaton that reads one step of one path at a time.

The paths advance antidiagonal by antidiagonal, and on each in the order of their indices.
The letters read in that order form one *interleaved word*. A state is an integer that holds
how many steps E (or D) each path has taken, and for each pair which was last on the
north-west side. A crossing is a change of that side.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, pairwise
from math import comb, prod
from typing import NamedTuple

from ..steps.words import Point, step_counts

# Whether the step is E, the state after it, and the crossings that it completes.
Move = tuple[int, int, int]


class Track(NamedTuple):
    """A path's start, its number of steps, and how many are E; ``None`` leaves the end free."""

    start: Point
    length: int
    east: int | None

    @staticmethod
    def between(start: Point, end: Point) -> "Track":
        north, east = step_counts(start, end)
        return Track(start, north + east, east)

    @property
    def begins(self) -> int:
        return self.start[0] + self.start[1]

    @property
    def ends(self) -> int:
        return self.begins + self.length

    def east_range(self, taken: int) -> tuple[int, int]:
        """Return the least and most steps E among the first ``taken``."""
        if self.east is None:
            return 0, taken
        return max(0, taken - self.length + self.east), min(taken, self.east)


class _Stretch(NamedTuple):
    """A span of time in which the same paths run, and the index of its first letter."""

    first: int
    begins: int
    ends: int
    running: tuple[int, ...]


class Tick(NamedTuple):
    """One letter's turn: whose it is, its position in that path, and the moves from a state."""

    path: int
    position: int
    moves: Callable[[int], list[Move]]


class Machine:
    """The automaton for tracks whose ends can be reached, or for one track and a line."""

    def __init__(
        self, tracks: Sequence[Track], line: int | None = None, disjoint: bool = False
    ) -> None:
        self.tracks, self.line, self.disjoint = tuple(tracks), line, disjoint
        self.length = sum(track.length for track in tracks)
        self._field = self.length.bit_length()
        self._mask = (1 << self._field) - 1
        self._stretches = []
        first = 0
        for begins, ends in pairwise(sorted({t for k in tracks for t in (k.begins, k.ends)})):
            if running := tuple(i for i, k in enumerate(tracks) if k.begins <= begins < k.ends):
                self._stretches.append(_Stretch(first, begins, ends, running))
                first += (ends - begins) * len(running)

    def _side_shift(self, i: int, j: int) -> int:
        """Return where a state holds 1 if the lower index is north-west, 2 if south-east, or 0."""
        low, high = sorted((i, j))
        return self._field * len(self.tracks) + 2 * (high * (high - 1) // 2 + low)

    def initial(self) -> int:
        """Return the first state. For disjoint paths, the starts must be distinct."""
        if self.line is not None:
            return (0 if not self.line else 2 if self.line > 0 else 1) << self._side_shift(0, 1)
        state = 0
        for (i, one), (j, other) in combinations(enumerate(self.tracks), 2):
            if one.begins == other.begins and one.start != other.start and not self.disjoint:
                state |= (1 if one.start < other.start else 2) << self._side_shift(i, j)
        return state

    def _locate(self, index: int) -> tuple[int, int]:
        """Return the time at which a letter's step begins, and its path."""
        found = bisect_right(self._stretches, index, key=lambda stretch: stretch.first)
        first, begins, _, running = self._stretches[found - 1]
        rounds, turn = divmod(index - first, len(running))
        return begins + rounds, running[turn]

    def tick(self, index: int) -> Tick:
        time, i = self._locate(index)
        track, mask, disjoint = self.tracks[i], self._mask, self.disjoint
        low, high = track.east_range(time + 1 - track.begins)
        shift = self._field * i
        # Whatever is already on the next antidiagonal. A side that no longer matters is
        # forgotten, so that states which differ only in it merge.
        rivals, keep = [], -1
        if self.line is not None:
            rivals.append((0, 0, self.line - time - 1, self._side_shift(0, 1), 1, 2))
        for j, other in enumerate(self.tracks):
            if j != i and (
                other.begins == time + 1 or (j < i and other.begins <= time < other.ends)
            ):
                offset, at = 2 * (track.start[0] - other.start[0]), self._side_shift(i, j)
                rivals.append((self._field * j, mask, offset, at, *((1, 2) if i < j else (2, 1))))
                if disjoint or time + 1 == min(track.ends, other.ends):
                    keep &= ~(3 << at)

        def moves(state: int) -> list[Move]:
            found = []
            taken = state >> shift & mask
            for east in 0, 1:
                x = taken + east
                if low <= x <= high:
                    after, crossings = state + (east << shift), 0
                    for their_shift, their_mask, offset, at, left, right in rivals:
                        if gap := 2 * (x - (state >> their_shift & their_mask)) + offset:
                            old, new = state >> at & 3, left if gap < 0 else right
                            if old != new:
                                after ^= (old ^ new) << at
                                crossings += old != 0
                        elif disjoint:
                            break
                    else:
                        found.append((east, after & keep, crossings))
            return found

        return Tick(i, time - track.begins, moves)

    def ticks(self) -> Iterator[Tick]:
        return map(self.tick, range(self.length))

    def _taken(self, index: int) -> list[int]:
        """Return how many steps each path has taken before the letter ``index``."""
        if index == self.length:
            return [track.length for track in self.tracks]
        time, mover = self._locate(index)
        return [
            max(0, min(time + (i < mover) - track.begins, track.length))
            for i, track in enumerate(self.tracks)
        ]

    def points(self, index: int, state: int) -> list[Point]:
        """Return where the paths stand before the letter ``index``."""
        found = []
        for i, (track, taken) in enumerate(zip(self.tracks, self._taken(index))):
            east = state >> self._field * i & self._mask
            found.append((track.start[0] + east, track.start[1] + taken - east))
        return found

    def side(self, state: int) -> int:
        """Return 1 if the first of two paths was last north-west, -1 if south-east, or 0."""
        return (0, 1, -1)[state >> self._side_shift(0, 1) & 3]

    def _pieces(self) -> Iterator[tuple[int, slice, slice]]:
        """Yield each path with a slice of the interleaved word and the same letters in its own."""
        for first, begins, ends, running in self._stretches:
            stop = first + (ends - begins) * len(running)
            for turn, i in enumerate(running):
                origin = self.tracks[i].begins
                yield (
                    i,
                    slice(first + turn, stop, len(running)),
                    slice(begins - origin, ends - origin),
                )

    def split(self, word: str) -> list[str]:
        words = [""] * len(self.tracks)
        for i, interleaved, _ in self._pieces():
            words[i] += word[interleaved]
        return words

    def interleave(self, words: Sequence[str]) -> str:
        letters = [""] * self.length
        for i, interleaved, own in self._pieces():
            letters[interleaved] = words[i][own]
        return "".join(letters)

    def most_crossings(self) -> int:
        """Return an upper bound on the number of crossings."""
        if self.disjoint:
            return 0
        total = 0
        for one, other in combinations(self.tracks * (1 if self.line is None else 2), 2):
            together = min(one.ends, other.ends) - max(one.begins, other.begins)
            bounds = [max(together, 0) // 2]
            if one.east is not None and other.east is not None:
                # From one crossing to the next, each path takes a step of each kind.
                bounds += [min(k.east or 0, k.length - (k.east or 0)) + 1 for k in (one, other)]
            total += min(bounds)
        return total

    def states(self, index: int) -> int:
        """Estimate the number of states before the letter ``index``."""
        spans = []
        for track, taken in zip(self.tracks, self._taken(index)):
            low, high = track.east_range(taken)
            if high > low:
                spans.append((track.start[0] + low, track.start[0] + high + 1))
        positions = prod(high - low for low, high in spans)
        if not spans:
            return 1
        if self.disjoint:
            columns, reached = 0, min(spans)[0]
            for low, high in sorted(spans):
                columns += max(0, high - max(low, reached))
                reached = max(reached, high)
            return min(positions, comb(columns + 1, len(spans)) + 1)
        # Paths on one vertex remember their order, which adds about this many states.
        narrowest = min(high - low for low, high in spans)
        return prod(narrowest + i for i in range(len(spans))) * positions // narrowest ** len(spans)
