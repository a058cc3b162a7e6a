"""
Where some paths run, and the order in which their steps are read.

The paths advance antidiagonal by antidiagonal, and on each in the order of their indices.
The letters read in that order form one *interleaved word*.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from .words import Point, step_counts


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

    @property
    def height(self) -> int:
        """The height of the start."""
        return self.start[1] - self.start[0]

    @property
    def most_ups(self) -> int:
        return self.length - (self.east or 0)

    @property
    def most_downs(self) -> int:
        return self.length if self.east is None else self.east

    @property
    def end(self) -> Point:
        """The end; of a free one, the corner that bounds them all."""
        return self.start[0] + self.most_downs, self.start[1] + self.most_ups

    def east_range(self, taken: int) -> tuple[int, int]:
        """Return the least and most steps E among the first ``taken``."""
        return max(0, taken - self.most_ups), min(taken, self.most_downs)

    def after(self, point: Point) -> "Track":
        """Return what is left of the track for a path that stands at ``point``."""
        east = None if self.east is None else self.end[0] - point[0]
        return Track(point, self.ends - point[0] - point[1], east)


class _Stretch(NamedTuple):
    """A span of time in which the same paths run, and the index of its first letter."""

    first: int
    begins: int
    ends: int
    running: tuple[int, ...]


@dataclass(frozen=True)
class Tracks:
    """The tracks of a tuple; or that of one path, with the ``line`` that it may cross."""

    paths: tuple[Track, ...]
    line: int | None = None

    def __iter__(self) -> Iterator[Track]:
        return iter(self.paths)

    def __len__(self) -> int:
        return len(self.paths)

    def __getitem__(self, index: int) -> Track:
        return self.paths[index]

    @property
    def are_void(self) -> bool:
        """Whether an end cannot be reached. Nothing else is asked of such tracks."""
        return any(min(track.most_ups, track.most_downs) < 0 for track in self.paths)

    @cached_property
    def length(self) -> int:
        return sum(track.length for track in self.paths)

    @cached_property
    def corners(self) -> list[Point]:
        """The end of each track."""
        return [track.end for track in self.paths]

    @cached_property
    def _stretches(self) -> list[_Stretch]:
        found, first = [], 0
        for begins, ends in pairwise(sorted({t for k in self for t in (k.begins, k.ends)})):
            if running := tuple(i for i, k in enumerate(self) if k.begins <= begins < k.ends):
                found.append(_Stretch(first, begins, ends, running))
                first += (ends - begins) * len(running)
        return found

    def locate(self, index: int) -> tuple[int, int, bool]:
        """Return when a letter's step begins, its path, and whether it is the last at that time."""
        found = bisect_right(self._stretches, index, key=lambda stretch: stretch.first)
        first, begins, _, running = self._stretches[found - 1]
        rounds, turn = divmod(index - first, len(running))
        return begins + rounds, running[turn], turn + 1 == len(running)

    def taken(self, index: int) -> list[int]:
        """Return how many steps each path has taken before the letter ``index``."""
        if index == self.length:
            return [track.length for track in self]
        time, mover, _ = self.locate(index)
        return [
            max(0, min(time + (i < mover) - track.begins, track.length))
            for i, track in enumerate(self)
        ]

    @cached_property
    def _slices(self) -> list[tuple[int, slice, slice]]:
        """Each path, with a slice of the interleaved word and the same letters in its own."""
        found = []
        for first, begins, ends, running in self._stretches:
            stop = first + (ends - begins) * len(running)
            for turn, i in enumerate(running):
                own = slice(begins - self[i].begins, ends - self[i].begins)
                found.append((i, slice(first + turn, stop, len(running)), own))
        return found

    def split(self, word: str) -> list[str]:
        words = [""] * len(self.paths)
        for i, interleaved, _ in self._slices:
            words[i] += word[interleaved]
        return words

    def interleave(self, words: Sequence[str]) -> str:
        letters = [""] * self.length
        for i, interleaved, own in self._slices:
            letters[interleaved] = words[i][own]
        return "".join(letters)
