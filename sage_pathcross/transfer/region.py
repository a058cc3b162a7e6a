"""
One path in a region: its ways to the end, from each vertex inside, by a row for each position.

At one position the heights that a path can have are a stride apart, so they are numbered from the
top as *columns*. For the steps N and E, a column is the number of steps E taken. Each step then
moves a path by a fixed number of columns, and a row is a sum of later rows, shifted.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, islice, repeat
from operator import iadd
from typing import Any, NamedTuple

from gmpy2 import mpz, xmpz

from .._limits import fits, reserve
from .._progress import track as with_progress
from ..arithmetic.large_integers import ONE, ZERO, Binomials
from ..forms import strip
from ..forms.free import count_bits
from ..statistics.conditions import Conditions
from ..steps.step_set import StepSet, Vertex
from ..steps.tracks import Track, Tracks

# Between two lines, a count with up to this many reflections is quicker than a table.
FEW_REFLECTIONS = 4

_WHAT = "the table for these boundaries"


class _Row(NamedTuple):
    """The ways from consecutive columns, from ``first`` on."""

    first: int
    ways: list[Any]

    def at(self, column: int) -> mpz:
        place = column - self.first
        return mpz(self.ways[place]) if 0 <= place < len(self.ways) else ZERO

    def since(self, column: int) -> Iterator[Any]:
        place = column - self.first
        return chain(repeat(0, max(-place, 0)), islice(self.ways, max(place, 0), None))


_NO_ROW = _Row(0, [])


class Region:
    """The vertices of a track from which its end can be reached, under conditions with no range."""

    def __init__(
        self, steps: StepSet, track: Track, conditions: Conditions, binomials: Binomials
    ) -> None:
        self._steps, self._track, self._conditions = steps, track, conditions
        self._binomials, self._levels = binomials, conditions.levels()
        self._period, self._drift, stride = steps.lattice
        self._stride = stride or 1
        self._has_formula = steps.is_binary and conditions.is_strip
        # With two unit steps and no obstacle, every column between two that lead to the end does.
        self.is_convex = steps.is_binary and not conditions.obstacles
        self._shifts = sorted(
            (self._column(step.width, track.height + step.rise), step) for step in steps.steps
        )
        self._offsets = [shift - self._shifts[0][0] for shift, _ in self._shifts[1:]]

    def _column(self, taken: int, height: int) -> int:
        """Return the column of a height after some width, rounded down."""
        return (self._track.height + self._drift * (taken // self._period) - height) // self._stride

    @cached_property
    def columns(self) -> dict[int, tuple[int, int]]:
        """For each width taken, the last first, a range of columns that holds all that lead on."""
        track, stride, within = self._track, self._stride, self._conditions.within
        reserve(250 * track.length // self._period, _WHAT)
        moves, rises = [(shift, step.width) for shift, step in self._shifts], self._steps.rises
        found: dict[int, tuple[int, int]] = {}
        for taken in range(track.length, -1, -self._period):
            least, most = rises(taken)
            low, high = within(track.begins + taken, track.height + least, track.height + most)
            if taken == track.length and track.last is not None:
                low, high = max(low, track.last), min(high, track.last)
            top = track.height + self._drift * (taken // self._period)
            first, last = -((high - top) // stride), (top - low) // stride
            if taken < track.length:
                left, right = last + 1, first - 1
                for shift, width in moves:
                    if ahead := found.get(taken + width):
                        left = ahead[0] - shift if ahead[0] - shift < left else left
                        right = ahead[1] - shift if ahead[1] - shift > right else right
                first, last = max(first, left), min(last, right)
            if first <= last:
                found[taken] = first, last
        return found

    def _bytes(self) -> int:
        """Estimate the size of the largest count."""
        return 60 + count_bits(Tracks((self._track,), None, self._steps)) // 8

    def _sum_in_place(self, first: int, size: int, following: _Row) -> list[Any]:
        """Return a row, made of the next one. Every other step reads an entry yet to be changed."""
        ways, gap, offsets = (
            following.ways,
            following.first - self._shifts[0][0] - first,
            self._offsets,
        )
        if gap > 0:
            ways[:0] = map(xmpz, [0] * gap)
        else:
            del ways[:-gap]
        # With several steps, the shortest of the rows that they read would end the sum early.
        if (missing := size + (offsets[-1] if len(offsets) > 1 else 0) - len(ways)) > 0:
            ways += map(xmpz, [0] * missing)
        sums: Any = ways
        for offset in offsets:
            sums = map(iadd, sums, islice(ways, offset, size + offset))
        deque(sums, 0)
        del ways[size:]
        return ways

    def _sum(self, taken: int, first: int, size: int, later: dict[int, _Row]) -> list[Any]:
        ways, position = [xmpz() for _ in range(size)], self._track.begins + taken
        for shift, step in self._shifts:
            if not self._conditions.obstacles.is_skipped(position, step):
                deque(
                    map(iadd, ways, later.get(taken + step.width, _NO_ROW).since(first + shift)), 0
                )
        return ways

    def _closed_ways(self, taken: int, later: dict[int, _Row]) -> list[tuple[int, mpz]]:
        """Return the column of each closed step, with the ways that would begin with it."""
        obstacles, position = self._conditions.obstacles, self._track.begins + taken
        return [
            (column, later.get(taken + step.width, _NO_ROW).at(column + shift))
            for shift, step in self._shifts
            if not obstacles.is_skipped(position, step)
            for column in self._columns_of(taken, obstacles.closed_from(position, step))
        ]

    def _columns_of(self, taken: int, heights: Iterable[int]) -> list[int]:
        """Return the columns of those heights that are in a row."""
        (first, last), start = self.columns[taken], self._track.height
        inside = (h for h in heights if self._steps.is_in_lattice(taken, h - start))
        return [column for h in inside if first <= (column := self._column(taken, h)) <= last]

    def _rows(self) -> Iterator[tuple[int, _Row]]:
        """Yield each width taken with its row, the last first. The next may change it."""
        columns, track, widest = self.columns, self._track, self._steps.widest
        size = max((last - first + 1 for first, last in columns.values()), default=0)
        reserve((min(widest // self._period, len(columns)) + 1) * size * self._bytes(), _WHAT)
        obstacles, in_place = self._conditions.obstacles, widest == 1 and all(self._offsets)
        later: dict[int, _Row] = {}
        for taken, (first, last) in with_progress(columns.items(), columns.__len__, "rows"):
            closed = self._closed_ways(taken, later) if obstacles.closed else ()
            if taken == track.length:
                ways = [xmpz(1) for _ in range(first, last + 1)]
            elif in_place:
                ways = self._sum_in_place(first, last - first + 1, later[taken + 1])
            else:
                ways = self._sum(taken, first, last - first + 1, later)
            for column, lost in closed:
                ways[column - first] -= lost
            if blocked := obstacles.blocked_at.get(track.begins + taken):
                for column in self._columns_of(taken, blocked):
                    ways[column - first] = xmpz()
            later[taken] = row = _Row(first, ways)
            while (oldest := next(iter(later))) >= taken + widest:
                del later[oldest]
            yield taken, row

    def _table_bytes(self) -> int:
        cells = sum(last - first + 1 for first, last in self.columns.values())
        return cells * (self._bytes() // 2 + 50)

    @cached_property
    def _table(self) -> dict[int, _Row]:
        reserve(self._table_bytes(), _WHAT)
        return {taken: _Row(first, list(map(mpz, ways))) for taken, (first, ways) in self._rows()}

    @property
    def has_table(self) -> bool:
        return "_table" in self.__dict__

    @cached_property
    def _reflects(self) -> bool:
        """Whether to count from each vertex by reflection, which needs no table."""
        if not self._has_formula:
            return False
        lowest, highest = self._levels
        length = self._track.length
        is_wide = length <= FEW_REFLECTIONS * (highest - lowest + 2)
        if not self._conditions or (is_wide and self._track.last is not None):
            return True
        return not (fits(250 * length) and fits(4 * self._table_bytes()))

    def _place(self, vertex: Vertex) -> tuple[int, int]:
        """Return the width taken and the column, at a vertex of the lattice of the steps."""
        taken = vertex[0] - self._track.begins
        return taken, self._column(taken, vertex[1])

    def may_reach_end(self, vertex: Vertex) -> bool:
        """Return whether a vertex may lead to the end. If this ``is_convex``, it then does."""
        if not self._has_formula:
            taken, column = self._place(vertex)
            first, last = self.columns.get(taken, (0, -1))
            return first <= column <= last
        (_, height, length, fixed), (lowest, highest) = self._track.after(vertex), self._levels
        end = height if fixed is None else fixed
        is_inside = lowest <= height <= highest and lowest <= end <= highest
        return is_inside and abs(end - height) <= length and (lowest < highest or not length)

    def ways(self, vertex: Vertex) -> mpz:
        """Return the number of ways from a vertex to the end. This is for many vertices."""
        if self._reflects:
            return self._by_reflection(vertex)
        taken, column = self._place(vertex)
        return self._table.get(taken, _NO_ROW).at(column)

    def _by_reflection(self, vertex: Vertex) -> mpz:
        rest = self._track.after(vertex)
        if not self._conditions:
            east = rest.east
            return ONE << rest.length if east is None else self._binomials(rest.length, east)
        if not self.may_reach_end(vertex):
            return ZERO
        return strip.one_path(rest, *self._levels, valleys=False).count_with(self._binomials)

    def ways_from(self, vertices: Iterable[Vertex]) -> list[mpz]:
        """Return the ways from a few vertices, without keeping a table."""
        if self._has_formula:
            return list(map(self._by_reflection, vertices))
        places = list(map(self._place, vertices))
        found, needed = {}, {taken for taken, _ in places}
        for taken, row in self._rows():
            if taken in needed:
                found.update({place: row.at(place[1]) for place in places if place[0] == taken})
        return [found.get(place, ZERO) for place in places]
