"""
From steps, conditions and statistics to a machine, by following the rules from the start.

The band is made so tall that nothing tells the heights beyond it apart: not the boundaries, not
the line, and not the ``heights`` of a user's rule.
"""

from collections.abc import Sequence
from math import ceil, floor, inf
from typing import Any, NoReturn

from .._limits import reserve
from ..statistics import bounds, named
from ..statistics.conditions import Conditions, Range
from ..statistics.statistic import Statistic, StepAt, identity
from ..steps.boundaries import AXIS
from ..steps.tracks import Tracks
from ..theorems.hypotheses import HypothesisError
from .machine import Edge, Machine
from .registers import Totals

# A rule with more memories than this is taken to have no end of them.
MOST_MEMORIES = 4000

_NOTHING = Machine(0, 0, {}, {}, None)


def _refuse(statistic: Statistic, cause: str) -> NoReturn:
    raise HypothesisError(
        f"this needs a finite automaton beside the height, but the statistic {statistic.name()} "
        f"{cause}; generating_series() works without it"
    )


_READS_POSITION = "reads the position"
_READS_HEIGHT = "tells far heights apart, and there are not two boundaries"


class _Hidden:
    """
    What a user's rule gets for a field that no machine knows; a rule may not need all that it sees.

    Any use of it is an error. That is also noted, since the rule might catch the error.
    """

    def __init__(self) -> None:
        self._is_used = False

    def _use(self, *_: Any) -> NoReturn:
        self._is_used = True
        raise TypeError("this field of the step is not known")

    __getattr__, __class__ = _use, property(_use)


_BINARY = "add sub mul truediv floordiv mod divmod pow lshift rshift and or xor"
_OTHERS = "eq ne lt le gt ge hash bool index int float neg pos abs invert round repr format"
for _name in *_BINARY.split(), *(f"r{name}" for name in _BINARY.split()), *_OTHERS.split():
    setattr(_Hidden, f"__{_name}__", _Hidden._use)


class _Unfolding:
    def __init__(
        self, tracks: Tracks, conditions: Conditions, statistics: Sequence[Statistic], most: float
    ) -> None:
        self._most_states = most
        self._tracks, (self._floor, self._ceiling) = tracks, conditions.levels()
        self._is_bounded = inf not in (-self._floor, self._ceiling)
        (track,), line = tracks, (tracks.line or AXIS).at(tracks[0].begins)
        jump = max(abs(step.rise) for step in tracks.steps.steps)
        marks = [
            track.height,
            *(
                h
                for h in (track.last, self._floor + jump, self._ceiling - jump)
                if isinstance(h, int)
            ),
        ]
        for statistic in statistics:
            if statistic in named.OF_SIDES:
                marks += floor(line) - jump - 1, ceil(line) + jump + 1
            elif statistic._is_users:
                marks += statistic._heights or ()
            elif "position" in statistic._reads:
                _refuse(statistic, _READS_POSITION)
            elif "height" in statistic._reads and not self._is_bounded:
                _refuse(statistic, _READS_HEIGHT)
        self._low = min(marks) if self._floor == -inf else self._floor
        self._high = max(marks) if self._ceiling == inf else self._ceiling

    def _advance(self, statistic: Statistic, memory: Any, step: StepAt) -> tuple[Any, int]:
        if not statistic._is_users:
            return statistic._advance(memory, step)
        causes = {"position": _READS_POSITION}
        if not (self._is_bounded or statistic._heights):
            causes["height"] = f"{_READS_HEIGHT} (give it heights=(low, high))"
        hidden = {field: _Hidden() for field in causes if field in statistic._reads}
        try:
            return statistic._ask(memory, statistic._seen(step)._replace(**hidden), None)
        finally:
            for field, value in hidden.items():
                if value._is_used:
                    _refuse(statistic, causes[field])

    def _require_room(self, states: int) -> None:
        if states > self._most_states:
            raise HypothesisError("its automaton is too large for it to pay")
        reserve(400 * len(self._tracks.steps) * states, "the automaton for every length")

    def _arrivals(self, height: int, rise: int) -> range:
        """Return the heights in the band that stand for where a step may lead."""
        after = min(max(height + rise, self._low), self._high)
        first = self._low if height == self._low and self._floor == -inf else after
        last = self._high if height == self._high and self._ceiling == inf else after
        self._require_room(last - first)
        return range(first, last + 1)

    def machine(
        self,
        conditions: Conditions,
        weighed: Sequence[Statistic],
        rising: Sequence[Statistic],
        unit: int,
    ) -> Machine:
        tracks, (track,) = self._tracks, self._tracks
        totals = Totals(conditions, (), tracks, rising)
        read = list(dict.fromkeys([*weighed, *totals.statistics]))
        # A memory of the machine is those of the rules, and the number of the totals.
        memories = [(tuple(statistic._memory for statistic in read), 0)]
        numbers = {identity(memories[0]): 0}
        edges: dict[tuple[int, int], tuple[Edge, ...]] = {}
        waiting = [(track.height, 0)]
        while waiting:
            height, number = waiting.pop()
            if (height - track.height, number) in edges:
                continue
            self._require_room(len(edges) + len(waiting) // len(tracks.steps))
            found, (remembered, total) = [], memories[number]
            for rank, step in enumerate(tracks.steps.steps):
                if not self._floor <= height + step.rise <= self._ceiling:
                    continue
                facts = StepAt.on(tracks, track, rank, 0, height)
                answers = {
                    s: self._advance(s, memory, facts) for s, memory in zip(read, remembered)
                }
                if (
                    more := totals.add(total, tuple(answers[s][1] for s in totals.statistics))
                ) is None:
                    continue
                memory = tuple(answers[s][0] for s in read), more
                if (after := numbers.setdefault(identity(memory), len(memories))) == len(memories):
                    memories.append(memory)
                    _require_few(memories, read, totals)
                found.append(
                    Edge(step.width, step.rise, after, tuple(int(answers[s][1]) for s in weighed))
                )
                waiting += ((arrival, after) for arrival in self._arrivals(height, step.rise))
            edges[height - track.height, number] = tuple(found)
        accepting = (
            i for i, (_, total) in enumerate(memories) if totals.outcome(total) is not None
        )
        end = None if track.last is None else track.last - track.height
        band = self._low - track.height, self._high - track.height
        return Machine(*band, edges, dict.fromkeys(accepting, (0,) * len(weighed)), end, unit)


def _require_few(memories: list[Any], read: list[Statistic], totals: Totals) -> None:
    """Refuse a machine that keeps growing, and name the statistic that remembers most."""
    if len(memories) > MOST_MEMORIES:
        counts = {s: len({identity(m[i]) for m, _ in memories}) for i, s in enumerate(read)}
        for i, statistic in enumerate(totals.statistics):
            counts[statistic] *= len({entry[i] for entry in totals.entries})
        cause = f"leads to over {MOST_MEMORIES} memories"
        _refuse(max(counts, key=counts.__getitem__), cause)


def _reaching(record: int, direction: int, jump: int, name: str) -> Statistic:
    """Return the number of steps that arrive at a height or beyond."""

    def rule(_: None, step: Any) -> tuple[None, int]:
        return None, direction * (step.height + step.rise) >= record

    heights = direction * record - jump - 1, direction * record + jump + 1
    return Statistic(rule, None, name, reads="height", heights=heights)


def _ending_in(allowed: Range, start: int, jump: int) -> Conditions:
    """Return a range of the last height, as one of a rule that adds 1 on entering it."""

    def rule(was_in: bool, step: Any) -> tuple[bool, int]:
        is_in = allowed.allows(step.height + step.rise)
        return is_in, is_in - was_in

    ends = [end for end in (allowed.low, allowed.high) if isinstance(end, int)]
    heights, is_in = (min(ends) - jump - 1, max(ends) + jump + 1), allowed.allows(start)
    entries = Statistic(rule, is_in, "end_height", reads="height", heights=heights)
    return Conditions.of(entries, Range(1 - is_in, 1 - is_in))


def _finite(tracks: Tracks, conditions: Conditions) -> tuple[Tracks, Conditions]:
    """Restate the ranges of records and of the last height, whose own rules remember too much."""
    found, jump = conditions.region, max(abs(step.rise) for step in tracks.steps.steps)
    for statistic, allowed in conditions.ranges:
        found &= bounds.as_boundaries(statistic, allowed)
    for statistic, direction in (named.height, 1), (named.depth, -1):
        low, high, _ = found.range_of(statistic)
        if high is None:
            found = found.without(statistic)
            if low > statistic._offset(tracks[0]):
                found &= Conditions.of(_reaching(low, direction, jump, statistic.name()), Range(1))
    allowed, last = found.range_of(named.end_height), tracks[0].last
    if last is not None or allowed.low == allowed.high:
        tracks = tracks.alone(tracks[0]._replace(last=allowed.low if last is None else last))
        found = found.without(named.end_height)
        if last is not None and not allowed.allows(last):
            found &= Conditions.of(named.runs, Range(1, 0))
    elif named.end_height in dict(found.ranges) and not allowed.is_empty:
        found = found.without(named.end_height) & _ending_in(allowed, tracks[0].height, jump)
    return tracks, found


def machine(
    tracks: Tracks,
    conditions: Conditions,
    weighed: Sequence[Statistic],
    unit: int = 1,
    most_states: float = inf,
) -> Machine:
    """Return the machine of one track, of any length, for a level line and level boundaries."""
    tracks, conditions = _finite(tracks, conditions)
    (low, high), ends = conditions.levels(), (tracks[0].height, tracks[0].last)
    if any(allowed.is_empty for _, allowed in conditions.ranges):
        return _NOTHING
    if not all(height is None or low <= height <= high for height in ends):
        return _NOTHING
    unfolding = _Unfolding(tracks, conditions, [*weighed, *dict(conditions.ranges)], most_states)
    rising = []
    if rules := [s for s, _ in conditions.sorted_ranges() if not s._never_subtracts]:
        # A total can be cut off only if it never falls, so follow these rules with no range first.
        others = conditions._replace(
            ranges=frozenset(r for r in conditions.ranges if r[0] not in rules)
        )
        edges = [
            edge
            for found in unfolding.machine(others, rules, (), unit).edges.values()
            for edge in found
        ]
        rising = [rule for i, rule in enumerate(rules) if all(e.weight[i] >= 0 for e in edges)]
    return unfolding.machine(conditions, weighed, rising, unit)
