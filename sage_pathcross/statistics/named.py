"""The statistics that have names. To add one, declare its rule here."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from typing import Any

from .._arguments import suggestion
from ..steps import words
from ..steps.tracks import Track
from ..steps.words import Placed
from .statistic import Extent, Rule, Statistic

OF_PATHS: dict[str, Statistic] = {}
OF_TUPLES: dict[str, Statistic] = {}


class Named(Statistic):
    """A statistic that never subtracts. It counts ``at_start`` times the start's height too."""

    _bound: Callable[[Extent], int]
    _at_start: int

    def _most(self, extent: Extent) -> int:
        return max(self._bound(extent), 0)

    def _amounts(self, path: Placed, line: int) -> Iterable[int]:
        yield self._at_start * path.height
        yield from super()._amounts(path, line)


def declare(
    most: Callable[[Extent], int],
    memory: Any = None,
    reads: Any = (),
    on_tuples: bool = False,
    at_start: int = 0,
    memories: int | None = None,
) -> Callable[[Rule], Statistic]:
    """
    Name a rule that never subtracts.

    ``most`` bounds its value, which shows what conditions always hold and how wide a table is.
    ``memories`` may say how many different ones it has.
    """

    def register(rule: Rule) -> Statistic:
        OF_PATHS[rule.__name__] = statistic = Named(rule, memory, reads=reads)
        statistic._bound, statistic._at_start, statistic._memories = most, at_start, memories
        if on_tuples:
            OF_TUPLES[rule.__name__] = statistic
        return statistic

    return register


def _cells(extent: Extent) -> int:
    return min(extent.ups * extent.downs, extent.length**2 // 4)


def _corners(extent: Extent) -> int:
    return min(extent.ups, extent.downs, extent.length // 2)


def _passages(extent: Extent) -> int:
    is_reached = extent.lowest < 0 < extent.highest
    return min(extent.length // 2, _corners(extent) + 1) if is_reached else 0


def _over_line(step: Any) -> int:
    """Return how far above the line the step ends."""
    return int(step.height + (1 if step.is_up else -1) - step.line)


@declare(_cells, False, "position", on_tuples=True, memories=2)
def major_index(fell: bool, step: Any) -> tuple[bool, int]:
    return not step.is_up, step.position if fell and step.is_up else 0


@declare(_corners, False, on_tuples=True, memories=2)
def valleys(fell: bool, step: Any) -> tuple[bool, int]:
    return not step.is_up, fell and step.is_up


@declare(_corners, False, on_tuples=True, memories=2)
def peaks(rose: bool, step: Any) -> tuple[bool, int]:
    return step.is_up, rose and not step.is_up


@declare(_cells, 0, on_tuples=True)
def inversions(downs: int, step: Any) -> tuple[int, int]:
    return (downs, downs) if step.is_up else (downs + 1, 0)


@declare(_passages, None, "height", memories=3)
def crossings(arrival: bool | None, step: Any) -> tuple[bool | None, int]:
    return None if _over_line(step) else step.is_up, arrival == step.is_up


@declare(lambda extent: (_passages(extent) + 1) // 2, False, "height", memories=2)
def up_crossings(rose_to_line: bool, step: Any) -> tuple[bool, int]:
    return step.is_up and not _over_line(step), rose_to_line and step.is_up


@declare(lambda extent: (_passages(extent) + 1) // 2, False, "height", memories=2)
def down_crossings(fell_to_line: bool, step: Any) -> tuple[bool, int]:
    return not step.is_up and not _over_line(step), fell_to_line and not step.is_up


@declare(
    lambda e: (e.length + 1) // 2 if e.lowest <= 0 <= e.highest else 0, None, "height", memories=1
)
def returns(_: None, step: Any) -> tuple[None, int]:
    return None, not _over_line(step)


@declare(lambda extent: extent.length if extent.highest > 0 else 0, None, "height", memories=1)
def steps_above(_: None, step: Any) -> tuple[None, int]:
    return None, step.height >= step.line and _over_line(step) >= 0


def _most_area(extent: Extent) -> int:
    # After i steps a path is within ``far`` of the line, and within ``abs(start) + i`` of it.
    far = max(extent.highest, -extent.lowest)
    climb = max(far - abs(extent.start), 0)
    return (extent.length * far - (climb - 1) * climb // 2) // 2


@declare(_most_area, None, "height", memories=1)
def area(_: None, step: Any) -> tuple[None, int]:
    return None, abs(_over_line(step)) // 2


@declare(lambda extent: extent.ups, 0, at_start=1)
def height(below_record: int, step: Any) -> tuple[int, int]:
    return (max(below_record - 1, 0), not below_record) if step.is_up else (below_record + 1, 0)


@declare(lambda extent: extent.downs, 0, at_start=-1)
def depth(above_record: int, step: Any) -> tuple[int, int]:
    return (above_record + 1, 0) if step.is_up else (max(above_record - 1, 0), not above_record)


class OfPairs(Statistic):
    """
    A statistic summed over the pairs of a tuple, read on each antidiagonal that both reach.

    ``rule(side, gap)`` is what it adds there: ``gap`` is how far the second path is east of the
    first, and ``side`` the sign of the last gap before that was not zero, or else 0.
    """

    def __init__(
        self, name: str, rule: Any, most: Callable[[Track, Track], int], reads_side: bool = False
    ) -> None:
        super().__init__(rule, None, name, reads=())
        self.amount: Callable[[int, int], int] = rule
        self.most, self.reads_side = most, reads_side
        OF_TUPLES[name] = self

    def _value(self, paths: Sequence[Placed], line: int) -> int:
        total = 0
        for pair in combinations(paths, 2):
            side = 0
            for gap in words.gaps(*pair):
                total += self.amount(side, gap)
                side = words.sign(gap) or side
        return total


def _together(one: Track, other: Track) -> int:
    """Return on how many antidiagonals both paths have a vertex."""
    return max(min(one.ends, other.ends) - max(one.begins, other.begins) + 1, 0)


def _most_crossings(one: Track, other: Track) -> int:
    # From one crossing to the next, each path takes a step of each kind.
    corners = min(min(track.most_ups, track.most_downs) for track in (one, other))
    return min(max(_together(one, other) - 1, 0) // 2, corners + 1)


def _most_between(one: Track, other: Track) -> int:
    widest = max(one.end[0] - other.start[0], other.end[0] - one.start[0])
    return _together(one, other) * widest


pair_crossings = OfPairs("crossings", lambda side, gap: side * gap < 0, _most_crossings, True)
meetings = OfPairs("meetings", lambda _, gap: gap == 0, _together)
area_between = OfPairs("area_between", lambda _, gap: abs(gap), _most_between)


def resolve(name: str, statistic: Any, of_tuples: bool) -> Statistic:
    """Return the statistic that a user has given, as itself or by its name."""
    if isinstance(statistic, Statistic):
        return statistic
    known = OF_TUPLES if of_tuples else OF_PATHS
    if isinstance(statistic, str) and statistic in known:
        return known[statistic]
    message = f"{name} must be a Statistic or one of {', '.join(known)}, not {statistic!r}"
    if not isinstance(statistic, str):
        raise TypeError(message)
    if statistic in OF_PATHS or statistic in OF_TUPLES:
        raise ValueError(f"{message}, which is for {'one path' if of_tuples else 'tuples'}")
    raise ValueError(message + suggestion(statistic, known))


def value(statistic: Statistic, paths: Sequence[Placed], line: int | None) -> int:
    """Return a statistic of an element, quickly where a path may have a million steps."""
    if statistic is major_index:
        return sum(sum(words.valleys(path.word)) for path in paths)
    if statistic is valleys:
        return sum(path.word.count("DU") for path in paths)
    if statistic is crossings:
        return len(words.line_crossings(paths[0].word, (line or 0) - paths[0].height))
    if statistic is pair_crossings:
        return sum(len(words.pair_crossings(*pair)) for pair in combinations(paths, 2))
    return statistic._value(paths, line or 0)
