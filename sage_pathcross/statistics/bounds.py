"""
Proved bounds on statistics, and the conditions that they show to hold or to fail.

Each is a shortcut. A statistic that has none here is only slower: its bounds are then found by a
sweep. Nothing here is an estimate, so each bound has its proof beside it.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from ..steps.boundaries import Boundary, Curve, Line
from ..steps.tracks import Track, Tracks
from . import named
from .conditions import Conditions, Range
from .statistic import Pattern, Statistic


class Extent(NamedTuple):
    """Bounds on the paths of one track."""

    # How many steps a path can have; and how many can rise, and fall.
    steps: int
    ups: int
    downs: int
    # The first height, and bounds on all.
    start: int
    lowest: int
    highest: int
    is_binary: bool
    # The height of the line, if it is level and there are two unit steps.
    line: int | None

    @staticmethod
    def of(tracks: Tracks, track: Track, conditions: Conditions) -> "Extent":
        steps, is_binary = track.length // tracks.steps.narrowest, tracks.steps.is_binary
        ups, downs = (track.most_ups, track.most_downs) if is_binary else (steps, steps)
        (lowest, highest), (floor, ceiling) = track.reach(tracks.steps), conditions.levels()
        heights = track.height, max(lowest, floor), min(highest, ceiling)
        return Extent(steps, ups, downs, *heights, is_binary, tracks.level if is_binary else None)


def _pairs(e: Extent) -> int:
    # Inversions are pairs of steps, and the major index adds distinct places. With two letters
    # both are at most the product of their numbers (MacMahon), which add up to ``steps``.
    return min(e.ups * e.downs, e.steps**2 // 4) if e.is_binary else e.steps * (e.steps - 1) // 2


def _corners(e: Extent) -> int:
    # Each peak has a step up and a step down of its own; so has each valley.
    return min(e.ups, e.downs, e.steps // 2)


def _crossings(e: Extent) -> int:
    if e.line is None:
        return e.steps
    # They are inner vertices, two or more apart, with a corner between any two.
    return min(e.steps // 2, _corners(e) + 1) if e.lowest < e.line < e.highest else 0


def _alternate(e: Extent) -> int:
    # Crossings up and down take turns.
    return (_crossings(e) + 1) // 2


def _returns(e: Extent) -> int:
    # Each follows a vertex off the line, so no two steps in a row are returns.
    return (e.steps + 1) // 2 if e.line is None or e.lowest <= e.line <= e.highest else 0


def _area(e: Extent) -> int | None:
    if e.line is None:
        return None
    # After i steps a path is within ``far`` of the line, and within ``far - climb + i`` of it.
    far = max(e.highest - e.line, e.line - e.lowest)
    climb = max(far - abs(e.start - e.line), 0)
    return (e.steps * far - (climb - 1) * climb // 2) // 2


def _occurrences(pattern: Pattern, e: Extent) -> int:
    if e.is_binary:
        # One occurrence needs its letters, and room for its rise.
        ups, downs = pattern.word.count("U"), pattern.word.count("D")
        if ups > e.ups or downs > e.downs or abs(ups - downs) > e.highest - e.lowest:
            return 0
    return max(e.steps - len(pattern.word) + 1, 0)


# The most that a statistic can be on one path, or on a prefix of it.
OF_PATHS: dict[Statistic, Callable[[Extent], int | None]] = {
    named.major_index: _pairs,
    named.inversions: _pairs,
    named.valleys: _corners,
    named.peaks: _corners,
    named.descents: lambda e: _corners(e) if e.is_binary else e.steps - 1,
    named.runs: lambda e: e.steps,
    named.crossings: _crossings,
    named.up_crossings: _alternate,
    named.down_crossings: _alternate,
    named.returns: _returns,
    # Such a step has an end above the line.
    named.steps_above: lambda e: e.steps if e.line is None or e.highest > e.line else 0,
    named.area: _area,
    named.height_sum: lambda e: e.steps * max(e.highest, 0),
    named.end_height: lambda e: e.highest,
    named.height: lambda e: e.highest,
    named.depth: lambda e: -e.lowest,
}


def _together(one: Track, other: Track) -> int:
    """Return on how many antidiagonals both paths have a vertex."""
    return max(min(one.ends, other.ends) - max(one.begins, other.begins) + 1, 0)


def _pair_crossings(one: Track, other: Track) -> int:
    # They are inner vertices of both, and from one to the next each path takes both steps.
    corners = min(min(track.most_ups, track.most_downs) for track in (one, other))
    return min(max(_together(one, other) - 1, 0) // 2, corners + 1)


def _area_between(one: Track, other: Track) -> int:
    # No two vertices are further apart than the last column of one and the first of the other.
    widest = max(one.end[0] - other.start[0], other.end[0] - one.start[0])
    return _together(one, other) * widest


OF_PAIRS: dict[Statistic, Callable[[Track, Track], int]] = {
    named.pair_crossings: _pair_crossings,
    named.meetings: _together,
    named.area_between: _area_between,
}


def most(statistic: Statistic, tracks: Tracks, conditions: Conditions) -> int | None:
    """Bound a statistic from above within the boundaries, if a bound is known; it is natural."""
    if statistic in OF_PAIRS:
        if statistic is named.pair_crossings and conditions.keep_paths_apart:
            return 0
        return sum(OF_PAIRS[statistic](*pair) for pair in combinations(tracks, 2))
    if not (isinstance(statistic, Pattern) or statistic in OF_PATHS):
        return None
    total = 0
    for track in tracks:
        e = Extent.of(tracks, track, conditions)
        own = (
            _occurrences(statistic, e) if isinstance(statistic, Pattern) else OF_PATHS[statistic](e)
        )
        if own is None:
            return None
        total += max(own, 0)
    return total


def least_amount(statistic: Statistic, tracks: Tracks, conditions: Conditions) -> int | None:
    """Bound from below what one step adds, if a bound is known."""
    if statistic._never_subtracts:
        return 0
    if statistic is named.height_sum:
        return min(Extent.of(tracks, track, conditions).lowest for track in tracks)
    return min(step.rise for step in tracks.steps.steps) if statistic is named.end_height else None


def _can_cut(boundary: Boundary, tracks: Tracks, direction: int) -> bool:
    """Return whether a path may pass above a boundary, or for ``direction=-1`` below it."""
    for track in tracks:
        if isinstance(boundary, Line):
            # The gap between a straight line and a broken one is greatest at a corner.
            corners = track.outline(tracks.steps, direction)
            gaps = (h - boundary.intercept - boundary.slope * x for x, h in corners)
        else:
            gaps = (
                track.heights(tracks.steps, x - track.begins)[direction > 0] - height
                for x, height in boundary.points
                if track.begins <= x <= track.ends
            )
        if any(direction * gap > 0 for gap in gaps):
            return True
    return False


def as_boundaries(statistic: Statistic, allowed: Range) -> Conditions:
    """Return a range, with an upper bound on the height or the depth as a boundary."""
    if statistic not in (named.height, named.depth) or allowed.high is None or allowed.is_empty:
        return Conditions.of(statistic, allowed)
    rest = Conditions.of(statistic, Range(allowed.low))
    if statistic is named.height:
        return rest & Conditions(ceilings=frozenset([Line(allowed.high)]))
    return rest & Conditions(floors=frozenset([Line(-allowed.high)]))


def _at_the_end(allowed: Range, tracks: Tracks) -> Conditions:
    """Return a range of the last height as boundaries there."""
    ends, low, high = tracks[0].ends, allowed.low, allowed.high
    floors = [Curve(((ends, low),), True)] if isinstance(low, int) else []
    ceilings = [] if high is None else [Curve(((ends, high),), True)]
    return Conditions(floors=frozenset(floors), ceilings=frozenset(ceilings))


def simplified(conditions: Conditions, tracks: Tracks) -> Conditions:
    """Return the same conditions as the methods want them, without those that plainly hold."""
    if not conditions.region and all(
        allowed.high is None and not statistic._least for statistic, allowed in conditions.ranges
    ):
        return conditions
    found = conditions.region
    if tracks.of_tuples and (through := found.obstacles.through):
        # No one path is bound to these, so they are counted.
        found = found._replace(obstacles=replace(found.obstacles, through=frozenset()))
        for vertex in through:
            found &= Conditions.of(named.Visits(vertex), Range(1))
    for statistic, allowed in conditions.ranges:
        is_end = statistic is named.end_height
        found &= _at_the_end(allowed, tracks) if is_end else as_boundaries(statistic, allowed)
    found = found._replace(
        floors=frozenset(b for b in found.floors if _can_cut(b, tracks, -1)),
        ceilings=frozenset(b for b in found.ceilings if _can_cut(b, tracks, 1)),
    )
    kept = found.region
    for statistic, allowed in found.ranges:
        if allowed.high is not None:
            bound = most(statistic, tracks, found)
            if bound is not None and allowed.high >= bound:
                allowed = allowed._replace(high=None)
        if statistic._never_subtracts and allowed.low <= sum(map(statistic._offset, tracks)):
            allowed = allowed._replace(low=statistic._least)
        kept &= Conditions.of(statistic, allowed)
    return kept


def rule_out(conditions: Conditions, tracks: Tracks) -> bool:
    """Return whether a quick look shows that no paths on the tracks meet simplified conditions."""
    for statistic, allowed in conditions.ranges:
        bound = most(statistic, tracks, conditions)
        if allowed.is_empty or (bound is not None and allowed.low > bound):
            return True
    obstacles = conditions.obstacles
    for track in tracks if conditions.region else ():
        if {(track.begins, track.height), (track.ends, track.last)} & obstacles.blocked:
            return True
        certain = {0, track.length, *(position - track.begins for position in obstacles.visits)}
        if tracks.steps.widest == 1:
            certain.add(min(1, track.length))
        for taken in certain:
            low, high = conditions.heights(tracks.steps, track, taken)
            if low > high or not 0 <= taken <= track.length:
                return True
    return False
