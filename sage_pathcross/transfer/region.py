"""One path within boundaries: its ways to the end, from each vertex inside."""

from collections import deque
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from operator import iadd

from gmpy2 import mpz, xmpz

from .._limits import fits, reserve
from .._progress import track as with_progress
from ..arithmetic.large_integers import ONE, ZERO, Binomials, binomial_bits
from ..forms import strip
from ..statistics.conditions import Conditions
from ..steps.tracks import Track
from ..steps.words import Point

# Between two lines, a count with up to this many reflections is quicker than a table.
FEW_REFLECTIONS = 4


class Region:
    """The vertices of a track from which its end can be reached within some boundaries."""

    def __init__(self, track: Track, boundaries: Conditions, binomials: Binomials) -> None:
        self._track, self._boundaries, self._binomials = track, boundaries, binomials
        self._levels = boundaries.levels()

    @cached_property
    def _spans(self) -> list[tuple[int, int]]:
        return self._boundaries.corridor(self._track)

    def _bytes(self) -> int:
        """Return the size of the largest count."""
        _, length, east = self._track
        return 60 + (length if east is None else binomial_bits(length, east)) // 8

    def _rows(self) -> Iterator[list[xmpz]]:
        """Yield the ways from each antidiagonal, the last first. Each is summed up in place."""
        spans, (first, last) = self._spans, self._spans[-1]
        widest = max(high - low + 1 for low, high in spans)
        reserve(2 * widest * self._bytes(), "the table for these boundaries")
        row = [xmpz(1) for _ in range(first, last + 1)]
        yield row
        for low, high in with_progress(spans[-2::-1], spans.__len__, "rows"):
            if low > high:
                return
            if low < first:
                row.insert(0, xmpz())
            else:
                del row[: low - first]
            deque(map(iadd, row, islice(row, 1, high - low + 2)), 0)
            del row[high - low + 1 :]
            first = low
            yield row

    def _table_bytes(self) -> int:
        cells = sum(high - low + 1 for low, high in self._spans if low <= high)
        return cells * (self._bytes() // 2 + 50)

    @cached_property
    def _table(self) -> list[list[mpz]]:
        reserve(self._table_bytes(), "the table for these boundaries")
        return [list(map(mpz, row)) for row in self._rows()]

    @cached_property
    def _reflects(self) -> bool:
        """Whether to count from each vertex by reflection, which needs no table."""
        if not self._boundaries.are_level:
            return False
        lowest, highest = self._levels
        length = self._track.length
        is_wide = length <= FEW_REFLECTIONS * (highest - lowest + 2)
        if not self._boundaries or (is_wide and self._track.east is not None):
            return True
        return not (fits(150 * length) and fits(4 * self._table_bytes()))

    def _locate(self, point: Point) -> tuple[int, int] | None:
        """Return a vertex's steps to go and its place in their row, if it is inside."""
        east, left = point[0] - self._track.start[0], self._track.ends - point[0] - point[1]
        if not 0 <= left <= self._track.length:
            return None
        low, high = self._spans[-1 - left]
        return (left, east - low) if low <= east <= high else None

    def reaches_end(self, point: Point) -> bool:
        if not self._boundaries.are_level:
            return self._locate(point) is not None
        rest, (lowest, highest) = self._track.after(point), self._levels
        if min(rest.most_ups, rest.most_downs) < 0 or not lowest <= rest.height <= highest:
            return False
        end = rest.height if rest.east is None else rest.height + rest.length - 2 * rest.east
        return (lowest < highest or not rest.length) and lowest <= end <= highest

    def ways(self, point: Point) -> mpz:
        """Return the number of ways from a vertex to the end. This is for many vertices."""
        if self._reflects:
            return self._by_reflection(point)
        place = self._locate(point)
        return self._table[place[0]][place[1]] if place else ZERO

    def _by_reflection(self, point: Point) -> mpz:
        rest = self._track.after(point)
        if not self._boundaries:
            _, length, east = rest
            return ONE << length if east is None else self._binomials(length, east)
        if not self.reaches_end(point):
            return ZERO
        return strip.one_path(rest, *self._levels, valleys=False).count_with(self._binomials)

    def ways_from(self, points: Iterable[Point]) -> list[mpz]:
        """Return the ways from a few vertices, without keeping a table."""
        if self._boundaries.are_level:
            return list(map(self._by_reflection, points))
        places = list(map(self._locate, points))
        needed = {place[0] for place in places if place}
        rows = zip(range(max(needed, default=-1) + 1), self._rows())
        kept = {left: list(map(mpz, row)) for left, row in rows if left in needed}
        return [kept[place[0]][place[1]] if place else ZERO for place in places]
