"""What a subset asks of its elements."""

from collections.abc import Iterator
from math import ceil, floor, inf
from typing import Any, NamedTuple

from .._arguments import brief, plural
from ..steps.boundaries import Boundary, is_level
from ..steps.step_set import StepSet
from ..steps.tracks import Track
from . import named
from .obstacles import NO_OBSTACLES, Obstacles
from .statistic import Statistic


class Range(NamedTuple):
    """The values from ``low``, which may be ``-inf``, to ``high``; only odd ones if ``odd``."""

    low: Any = 0
    high: int | None = None
    odd: bool = False

    @property
    def is_empty(self) -> bool:
        return self.high is not None and self.low > self.high

    def allows(self, value: int) -> bool:
        in_range = self.low <= value and (self.high is None or value <= self.high)
        return in_range and (value % 2 == 1 or not self.odd)

    def __and__(self, other: "Range") -> "Range":
        high = min((r.high for r in (self, other) if r.high is not None), default=None)
        return Range(max(self.low, other.low), high, self.odd or other.odd)

    def up_to(self, most: int) -> range:
        """Return the allowed values that are at most ``most``."""
        stop = 1 + (most if self.high is None else min(self.high, most))
        return range(self.low | 1, stop, 2) if self.odd else range(self.low, stop)

    def intervals(self, most: int) -> Iterator[tuple[int, int]]:
        """Yield the allowed values up to ``most``, as nonempty intervals with both ends."""
        values = self.up_to(most)
        if self.odd:
            yield from zip(values, values)
        elif values:
            yield values[0], values[-1]

    def describe(self, noun: str = "", least: Any = 0) -> str:
        """Return words such as "at least 3", followed by ``noun`` in the right number."""
        if self.odd:
            rest = Range(self.low if self.low > 1 else 0, self.high)
            bounds = "" if rest == ANY else f" ({rest.describe()})"
            return "an odd number" + bounds + (noun and f" of {noun}s")
        if self.high is None:
            phrase, number = "at least", self.low
        elif self.low == self.high:
            phrase, number = "exactly", self.low
        elif self.low == least:
            phrase, number = "at most", self.high
        else:
            phrase, number = f"between {brief(self.low)} and", self.high
        return f"{phrase} {plural(number, noun) if noun else brief(number)}"


ANY, NONE = Range(), Range(0, 0)


def _tightest(boundaries: frozenset[Boundary], pick: Any) -> frozenset[Boundary]:
    levels = [boundary for boundary in boundaries if is_level(boundary)]
    kept = {pick(levels, key=lambda level: level.at(0))} if levels else set()
    return boundaries.difference(levels) | kept


class Conditions(NamedTuple):
    """
    Ranges for statistics, and a *region*: boundaries and obstacles.

    Avoiding a pattern is the range ``NONE`` for it.
    """

    ranges: frozenset[tuple[Statistic, Range]] = frozenset()
    floors: frozenset[Boundary] = frozenset()
    ceilings: frozenset[Boundary] = frozenset()
    obstacles: Obstacles = NO_OBSTACLES

    @staticmethod
    def of(statistic: Statistic, allowed: Range) -> "Conditions":
        allowed = allowed._replace(low=max(allowed.low, statistic._least))
        is_open = allowed == Range(statistic._least)
        return NO_CONDITIONS if is_open else Conditions(frozenset([(statistic, allowed)]))

    def __bool__(self) -> bool:
        return any(self)

    def __and__(self, other: "Conditions") -> "Conditions":
        if not (self and other):
            return self or other
        ranges = dict(self.ranges)
        for statistic, allowed in other.ranges:
            ranges[statistic] = ranges.get(statistic, allowed) & allowed
        return Conditions(
            frozenset(ranges.items()),
            _tightest(self.floors | other.floors, max),
            _tightest(self.ceilings | other.ceilings, min),
            self.obstacles | other.obstacles,
        )

    def range_of(self, statistic: Statistic) -> Range:
        return dict(self.ranges).get(statistic) or Range(statistic._least)

    def without(self, statistic: Statistic) -> "Conditions":
        return self._replace(ranges=frozenset(r for r in self.ranges if r[0] != statistic))

    def singly(self) -> Iterator["Conditions"]:
        """Yield each bound as conditions of its own."""
        for statistic, allowed in self.sorted_ranges():
            yield Conditions.of(statistic, allowed._replace(high=None))
            yield Conditions.of(statistic, Range(statistic._least, allowed.high))
        yield from (Conditions(floors=frozenset([boundary])) for boundary in self.floors)
        yield from (Conditions(ceilings=frozenset([boundary])) for boundary in self.ceilings)
        yield Conditions(obstacles=self.obstacles)

    def sorted_ranges(self) -> list[tuple[Statistic, Range]]:
        return sorted(self.ranges, key=lambda item: (item[0].name() != "crossings", item[0].name()))

    @property
    def rules(self) -> list[Statistic]:
        """The statistics with a range that are the user's own."""
        return [statistic for statistic, _ in self.ranges if statistic._is_users]

    @property
    def region(self) -> "Conditions":
        return Conditions(frozenset(), self.floors, self.ceilings, self.obstacles)

    @property
    def is_strip(self) -> bool:
        """Whether the region is all that lies between two horizontal lines, or beside one."""
        return not self.obstacles and all(map(is_level, self.floors | self.ceilings))

    @property
    def keep_paths_apart(self) -> bool:
        return self.range_of(named.meetings) == NONE

    def levels(self) -> tuple[Any, Any]:
        """Return the least and the greatest height that the horizontal boundaries allow."""
        return (
            max((ceil(b.at(0)) for b in self.floors if is_level(b)), default=-inf),
            min((floor(b.at(0)) for b in self.ceilings if is_level(b)), default=inf),
        )

    def within(self, position: int, low: int, high: int) -> tuple[int, int]:
        """Return a range of heights, cut down to the boundaries and to a vertex to be visited."""
        for boundary in self.floors:
            if (rounded := boundary.rounded(position)) and rounded[1] > low:
                low = rounded[1]
        for boundary in self.ceilings:
            if (rounded := boundary.rounded(position)) and rounded[0] < high:
                high = rounded[0]
        for height in self.obstacles.visits.get(position, ()):
            low, high = max(low, height), min(high, height)
        return low, high

    def heights(self, steps: StepSet, track: Track, taken: int) -> tuple[int, int]:
        """Bound the height of a path after the width ``taken``."""
        return self.within(track.begins + taken, *track.heights(steps, taken))


NO_CONDITIONS = Conditions()
