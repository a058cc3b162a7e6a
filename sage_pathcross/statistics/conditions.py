"""What a subset asks of its elements, and which part of that can fail."""

from collections.abc import Iterator
from itertools import combinations
from math import ceil, floor, inf
from typing import Any, NamedTuple

from .._arguments import brief, plural
from .._limits import reserve
from ..steps.tracks import Track, Tracks
from . import named
from .boundaries import Boundary, Line, is_level
from .statistic import Extent, Pattern, Statistic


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

    def windows(self, most: int) -> Iterator[tuple[int, int]]:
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


def least(statistic: Statistic) -> Any:
    """Return 0 for a statistic that never subtracts, and ``-inf`` for a user's rule."""
    return 0 if isinstance(statistic, named.Named | named.OfPairs | Pattern) else -inf


def crossings_of(tracks: Tracks) -> Statistic:
    return named.pair_crossings if tracks.line is None else named.crossings


def _tightest(boundaries: frozenset[Boundary], pick: Any) -> frozenset[Boundary]:
    levels = [boundary for boundary in boundaries if is_level(boundary)]
    kept = {pick(levels, key=lambda level: level.at(0))} if levels else set()
    return boundaries.difference(levels) | kept


class Conditions(NamedTuple):
    """Ranges for statistics, and boundaries. Avoiding a pattern is the range ``NONE`` for it."""

    ranges: frozenset[tuple[Statistic, Range]] = frozenset()
    floors: frozenset[Boundary] = frozenset()
    ceilings: frozenset[Boundary] = frozenset()

    @staticmethod
    def of(statistic: Statistic, allowed: Range) -> "Conditions":
        allowed = allowed._replace(low=max(allowed.low, least(statistic)))
        is_open = allowed == Range(least(statistic))
        return FREE if is_open else Conditions(frozenset([(statistic, allowed)]))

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
        )

    def range_of(self, statistic: Statistic) -> Range:
        return dict(self.ranges).get(statistic) or Range(least(statistic))

    def without(self, statistic: Statistic) -> "Conditions":
        return self._replace(ranges=frozenset(r for r in self.ranges if r[0] != statistic))

    def singly(self) -> Iterator["Conditions"]:
        """Yield each bound as conditions of its own."""
        for statistic, allowed in self.sorted_ranges():
            yield Conditions.of(statistic, allowed._replace(high=None))
            yield Conditions.of(statistic, Range(least(statistic), allowed.high))
        yield from (Conditions(floors=frozenset([boundary])) for boundary in self.floors)
        yield from (Conditions(ceilings=frozenset([boundary])) for boundary in self.ceilings)

    def sorted_ranges(self) -> list[tuple[Statistic, Range]]:
        return sorted(self.ranges, key=lambda item: (item[0].name() != "crossings", item[0].name()))

    @property
    def boundaries(self) -> "Conditions":
        return Conditions(frozenset(), self.floors, self.ceilings)

    @property
    def are_level(self) -> bool:
        return all(map(is_level, self.floors | self.ceilings))

    @property
    def keep_paths_apart(self) -> bool:
        return self.range_of(named.meetings) == NONE

    def levels(self) -> tuple[Any, Any]:
        """Return the least and the greatest height that the horizontal boundaries allow."""
        return (
            max((ceil(b.at(0)) for b in self.floors if is_level(b)), default=-inf),
            min((floor(b.at(0)) for b in self.ceilings if is_level(b)), default=inf),
        )

    def east_range(self, track: Track, taken: int) -> tuple[int, int]:
        """Return the least and most steps E among the first ``taken``, for the last vertex."""
        return self.within(track, taken, *track.east_range(taken))

    def within(self, track: Track, taken: int, low: int, high: int) -> tuple[int, int]:
        """Return a range of steps E among the first ``taken``, cut down to the boundaries."""
        top, time = track.height + taken, track.begins + taken
        for boundary in self.floors:
            if boundary.covers(time):
                high = min(high, (top - ceil(boundary.at(time))) // 2)
        for boundary in self.ceilings:
            if boundary.covers(time):
                low = max(low, (top - floor(boundary.at(time)) + 1) // 2)
        return low, high

    def corridor(self, track: Track) -> list[tuple[int, int]]:
        """Return each ``east_range``, cut down to the vertices from which the end is in reach."""
        reserve(150 * track.length, "the table for these boundaries")
        low, high = self.east_range(track, track.length)
        spans = [(low, high)]
        for taken in reversed(range(track.length)):
            if low <= high:
                fewest, most = self.east_range(track, taken)
                low, high = max(low - 1, fewest), min(high, most)
            spans.append((low, high))
        return spans[::-1]

    def most(self, statistic: Statistic, tracks: Tracks) -> int | None:
        """Bound a statistic within the boundaries; for a user's rule there is no bound."""
        if isinstance(statistic, named.OfPairs):
            if statistic is named.pair_crossings and self.keep_paths_apart:
                return 0
            return sum(statistic.most(*pair) for pair in combinations(tracks, 2))
        if least(statistic):
            return None
        (lowest, highest), line, total = self.levels(), tracks.line or 0, 0
        for track in tracks:
            ups, downs = track.most_ups, track.most_downs
            reach = max(track.height - downs, lowest), min(track.height + ups, highest)
            extent = Extent(track.length, ups, downs, *(h - line for h in (track.height, *reach)))
            total += statistic._most(extent) or 0
        return total

    def narrowed(self, tracks: Tracks) -> "Conditions":
        """Return the conditions without those that plainly always hold on these tracks."""
        if not (self.floors or self.ceilings) and all(r.high is None for _, r in self.ranges):
            return self
        found = self.boundaries
        for statistic, allowed in self.ranges:
            if statistic in (named.height, named.depth) and allowed.high is not None:
                found &= _from_record(statistic, allowed)
            else:
                found &= Conditions.of(statistic, allowed)
        if found.boundaries:
            found = found._replace(
                floors=frozenset(b for b in found.floors if _can_cut(b, tracks, -1)),
                ceilings=frozenset(b for b in found.ceilings if _can_cut(b, tracks, 1)),
            )
        kept = found.boundaries
        for statistic, allowed in found.ranges:
            most = found.most(statistic, tracks)
            if most is not None and allowed.high is not None and allowed.high >= most:
                allowed = allowed._replace(high=None)
            kept &= Conditions.of(statistic, allowed)
        return kept

    def rule_out(self, tracks: Tracks) -> bool:
        """Return whether a quick look shows that no paths on the tracks meet the conditions."""
        for statistic, allowed in self.ranges:
            most = self.most(statistic, tracks)
            if allowed.is_empty or (most is not None and allowed.low > most):
                return True
        for track in tracks if self.boundaries else ():
            for taken in {0, min(1, track.length), track.length}:
                low, high = self.east_range(track, taken)
                if low > high:
                    return True
        return False


FREE = Conditions()


def _from_record(statistic: Statistic, allowed: Range) -> Conditions:
    """Return an upper bound on the height or the depth as a boundary, which has formulas."""
    rest, most = Conditions.of(statistic, Range(allowed.low)), allowed.high or 0
    if allowed.is_empty:
        return Conditions.of(statistic, allowed)
    if statistic is named.height:
        return rest & Conditions(ceilings=frozenset([Line(most)]))
    return rest & Conditions(floors=frozenset([Line(-most)]))


def _can_cut(boundary: Boundary, tracks: Tracks, direction: int) -> bool:
    """Return whether the highest path (or for ``direction=-1`` the lowest) passes a boundary."""
    for track in tracks:
        turn = track.most_ups if direction > 0 else track.most_downs
        is_straight = isinstance(boundary, Line)
        for taken in (0, turn, track.length) if is_straight else range(track.length + 1):
            height = track.height + direction * min(taken, 2 * turn - taken)
            if direction * (height - boundary.at(track.begins + taken)) > 0:
                return True
    return False
