"""The statistics that have names. To add one, declare its rule here."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import combinations
from math import inf
from typing import Any

from .._arguments import brief_point, suggestion
from ..steps import notation, words
from ..steps.step_set import StepSet, Vertex, is_classical
from ..steps.tracks import Track, Tracks
from ..steps.words import Placed, sign
from .statistic import FIELDS, BuiltIn, Pattern, Rule, Statistic, StepAt

OF_PATHS: dict[str, Statistic] = {}
OF_TUPLES: dict[str, Statistic] = {}


class Named(BuiltIn):
    """A statistic that was declared."""

    _at_start: int
    _count_memories: Callable[[StepSet], int | None]

    # There is one of each.
    __eq__, __ne__, __hash__ = object.__eq__, object.__ne__, object.__hash__

    def _offset(self, track: Track) -> int:
        return self._at_start * track.height

    def _memories(self, steps: StepSet) -> int | None:
        return self._count_memories(steps)


def declare(
    memory: Any = None,
    reads: Any = (),
    memories: int | Callable[[StepSet], int | None] | None = None,
    on_tuples: bool = False,
    at_start: int = 0,
    subtracts: bool = False,
) -> Callable[[Rule], Statistic]:
    """
    Name a rule, which starts from ``memory`` and from ``at_start`` times the first height.

    ``memories`` may say how many different ones it has, which makes the states shorter.
    """

    def register(rule: Rule) -> Statistic:
        OF_PATHS[rule.__name__] = statistic = Named(rule, memory, reads=reads)
        statistic._at_start, statistic._never_subtracts = at_start, not subtracts
        statistic._least = -inf if at_start or subtracts else 0
        statistic._count_memories = memories if callable(memories) else lambda _: memories
        if on_tuples:
            OF_TUPLES[rule.__name__] = statistic
        return statistic

    return register


@declare((0, 0), "position", lambda steps: len(steps) if steps.widest == 1 else None, True)
def major_index(memory: tuple[int, int], step: StepAt) -> tuple[tuple[int, int], int]:
    # A place counts steps, so what the wide ones add beyond 1 is taken off the width.
    last, surplus = memory
    return (step.rank, surplus + step.width - 1), step.taken - surplus if last > step.rank else 0


@declare(False, memories=2, on_tuples=True)
def valleys(fell: bool, step: StepAt) -> tuple[bool, int]:
    return step.rise < 0, fell and step.rise > 0


@declare(False, memories=2, on_tuples=True)
def peaks(rose: bool, step: StepAt) -> tuple[bool, int]:
    return step.rise > 0, rose and step.rise < 0


@declare(0, memories=len, on_tuples=True)
def descents(last: int, step: StepAt) -> tuple[int, int]:
    return step.rank, last > step.rank


@declare(None, memories=lambda steps: len(steps) + 1, on_tuples=True)
def runs(last: int | None, step: StepAt) -> tuple[int, int]:
    return step.rank, last != step.rank


@declare((), on_tuples=True)
def inversions(later: tuple[int, ...], step: StepAt) -> tuple[tuple[int, ...], int]:
    # ``later[i]`` is how many steps so far have a rank over ``i``; trailing zeros are left out.
    rank = step.rank
    grown = [count + 1 for count in later[:rank]] + [1] * (rank - len(later))
    return (*grown, *later[rank:]), later[rank] if rank < len(later) else 0


def _crossing(last_side: int, step: StepAt) -> tuple[int, int]:
    """Return the side to remember while on the line, and the side crossed to, or else 0."""
    before, after = sign(step.before) or last_side, sign(step.after)
    return 0 if after else before, after if before * after < 0 else 0


@declare(0, "height", 3)
def crossings(side: int, step: StepAt) -> tuple[int, int]:
    side, crossed = _crossing(side, step)
    return side, crossed != 0


@declare(0, "height", 2)
def up_crossings(side: int, step: StepAt) -> tuple[int, int]:
    side, crossed = _crossing(side, step)
    return min(side, 0), crossed > 0


@declare(0, "height", 2)
def down_crossings(side: int, step: StepAt) -> tuple[int, int]:
    side, crossed = _crossing(side, step)
    return max(side, 0), crossed < 0


@declare(None, "height", 1)
def returns(_: None, step: StepAt) -> tuple[None, int]:
    return None, step.before != 0 and step.after == 0


@declare(None, "height", 1)
def steps_above(_: None, step: StepAt) -> tuple[None, int]:
    return None, step.before >= 0 and step.after >= 0


@declare(None, "height", 1)
def area(_: None, step: StepAt) -> tuple[None, int]:
    return None, max(step.after, -step.after) // 2


@declare(None, "height", 1, subtracts=True)
def height_sum(_: None, step: StepAt) -> tuple[None, int]:
    return None, step.height + step.rise


@declare(memories=1, at_start=1, subtracts=True)
def end_height(_: None, step: StepAt) -> tuple[None, int]:
    return None, step.rise


@declare(0, at_start=1)
def height(below_record: int, step: StepAt) -> tuple[int, int]:
    return max(below_record - step.rise, 0), max(step.rise - below_record, 0)


@declare(0, at_start=-1)
def depth(above_record: int, step: StepAt) -> tuple[int, int]:
    return max(above_record + step.rise, 0), max(-step.rise - above_record, 0)


# These read a height only for its side of the line.
OF_SIDES = crossings, up_crossings, down_crossings, returns, steps_above


class Visits(BuiltIn):
    """How many paths have a given vertex."""

    def __init__(self, vertex: Vertex) -> None:
        super().__init__(self._arrives, None, f"visits to {brief_point(vertex)}", reads=FIELDS)
        self._vertex = vertex

    def _arrives(self, _: None, step: StepAt) -> tuple[None, int]:
        return None, (step.position + step.width, step.height + step.rise) == self._vertex

    def _offset(self, track: Track) -> int:
        return (track.begins, track.height) == self._vertex

    def _memories(self, steps: StepSet) -> int:
        return 1

    def _key(self) -> tuple[Any, ...]:
        return (self._vertex,)


def placed(tracks: Tracks, spelled: Sequence[str]) -> list[Placed]:
    return [Placed(word, track.start) for track, word in zip(tracks, spelled)]


class OfPairs(BuiltIn):
    """
    A statistic summed over the pairs of a tuple, read on each antidiagonal that both reach.

    ``rule(side, gap)`` is what it adds there: ``gap`` is how far the second path is east of the
    first, and ``side`` the sign of the last gap before that was not zero, or else 0.
    """

    __eq__, __ne__, __hash__ = object.__eq__, object.__ne__, object.__hash__

    def __init__(self, name: str, rule: Any, reads_side: bool = False) -> None:
        super().__init__(rule, None, name, reads=())
        self.amount: Callable[[int, int], int] = rule
        self.reads_side = reads_side
        OF_TUPLES[name] = self

    def _value(self, tracks: Tracks, spelled: Sequence[str]) -> int:
        total = 0
        for pair in combinations(placed(tracks, spelled), 2):
            side = 0
            for gap in words.gaps(*pair):
                total += self.amount(side, gap)
                side = sign(gap) or side
        return total


pair_crossings = OfPairs("crossings", lambda side, gap: side * gap < 0, reads_side=True)
meetings = OfPairs("meetings", lambda _, gap: gap == 0)
area_between = OfPairs("area_between", lambda _, gap: abs(gap))


def names(tracks: Tracks) -> dict[str, Statistic]:
    return OF_TUPLES if tracks.of_tuples else OF_PATHS


def crossings_of(tracks: Tracks) -> Statistic:
    return pair_crossings if tracks.of_tuples else crossings


def spellings_of_descents(steps: StepSet) -> tuple[Statistic, ...]:
    """Return the statistics that count the descents on these steps."""
    return (descents, valleys if steps.sign > 0 else peaks) if steps.is_binary else (descents,)


def is_pattern(text: str, steps: StepSet) -> bool:
    """Return whether a string is made of the letters of some steps, in their own case."""
    with suppress(ValueError):
        used = set(notation.letters("a pattern", text))
        alphabets = ["UD", "NE"] if is_classical(steps) else [steps.letters]
        return bool(used) and any(used <= set(letters) for letters in alphabets)
    return False


def resolve(name: str, statistic: Any, tracks: Tracks) -> Statistic:
    """Return the statistic that a user has given: itself, its name, or the letters of a pattern."""
    known, is_text = names(tracks), isinstance(statistic, str)
    if is_text and statistic in known:
        if known[statistic] is area and not tracks.steps.is_binary:
            raise ValueError(
                f"area counts the cells under two unit steps, but these paths have the steps "
                f"{tracks.steps.describe()}; use height_sum"
            )
        return known[statistic]
    if isinstance(statistic, Pattern) or (is_text and is_pattern(statistic, tracks.steps)):
        return Pattern.on(tracks.steps, name, statistic)
    if isinstance(statistic, Statistic):
        return statistic
    message = (
        f"{name} must be a Statistic, a pattern in the letters {tracks.steps.letters}, or one of "
        f"{', '.join(known)}, not {statistic!r}"
    )
    if not is_text:
        raise TypeError(message)
    if statistic in OF_PATHS or statistic in OF_TUPLES:
        raise ValueError(f"{message}, which is for {'one path' if tracks.of_tuples else 'tuples'}")
    raise ValueError(message + suggestion(statistic, known))


def value(statistic: Statistic, tracks: Tracks, spelled: Sequence[str]) -> int:
    """Return a statistic of an element, quickly where a path may have a million steps."""
    if tracks.steps.is_binary:
        if statistic is major_index and tracks.steps.sign > 0:
            return sum(sum(words.valleys(word)) for word in spelled)
        if statistic in (valleys, peaks):
            corner = "DU" if statistic is valleys else "UD"
            return sum(word.count(corner) for word in spelled)
        if statistic is crossings and tracks.level is not None:
            return len(places(statistic, tracks, spelled[0]))
        if statistic is pair_crossings:
            pairs = combinations(placed(tracks, spelled), 2)
            return sum(len(words.pair_crossings(*pair)) for pair in pairs)
    return statistic._value(tracks, spelled)


def places(statistic: Statistic, tracks: Tracks, word: str) -> list[int]:
    """Return how many steps come before each step of one path that adds to a statistic."""
    if tracks.steps.is_binary:
        if statistic is valleys:
            return words.valleys(word)
        if statistic is crossings and tracks.level is not None:
            return words.line_crossings(word, tracks.level - tracks[0].height)
    return [i for i, amount in enumerate(statistic._amounts(tracks, tracks[0], word)) if amount]
