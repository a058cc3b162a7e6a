"""
Saving a user's statistic with a set, when its rule is a function that cannot be imported.

The set asks the rule only finitely many questions, so their answers are saved in its place.
"""

import os
import sys
from typing import Any
from weakref import WeakValueDictionary

from .._limits import reserve
from .._saving import Recipe, recipe
from ..steps.tracks import Tracks
from . import named
from .statistic import Pattern, Statistic

# The answer for a memory's number and the fields of a step that are read.
Answers = dict[tuple[int, ...], tuple[int, int]]

# Each statistic that has been saved or loaded here, under the token that marks its copies.
_LIVING: WeakValueDictionary[str, Statistic] = WeakValueDictionary()


class _Answered:
    """A rule that looks its answers up."""

    def __init__(self, name: str) -> None:
        self.answers: Answers = {}
        self._name = name

    def __call__(self, memory: int, step: Any) -> tuple[int, int]:
        try:
            return self.answers[memory, *step]
        except KeyError:
            raise LookupError(
                f"the statistic {self._name} was saved with a set, and is known only on that set"
            ) from None


def from_table(token: str, name: str, reads: Any, answers: Answers) -> Statistic:
    """Return the statistic that was saved, if it lives in this process, or else its table."""
    statistic = _LIVING.get(token)
    if statistic is None:
        statistic = _LIVING[token] = Statistic(_Answered(name), 0, name, reads=reads)
        statistic._token = token
    if isinstance(statistic._rule, _Answered):
        statistic._rule.answers.update(answers)
    return statistic


class _Table:
    """What stands for a statistic in a pickle."""

    def __init__(self, statistic: Statistic, answers: Answers) -> None:
        self._statistic, self._answers = statistic, answers

    def __reduce__(self) -> Recipe:
        statistic = self._statistic
        arguments = statistic._token, statistic.name(), statistic._reads, self._answers
        return recipe(None, "_saved_statistic", *arguments)


def _is_importable(rule: Any) -> bool:
    module, name = getattr(rule, "__module__", None), getattr(rule, "__qualname__", "")
    return module != "__main__" and getattr(sys.modules.get(module or ""), name, None) is rule


def _answers(statistic: Statistic, tracks: Tracks) -> Answers:
    # The numbers stay the same from one set to the next, so that tables can be merged.
    numbers = statistic._numbers
    answers: Answers = {}
    numbers.setdefault(statistic._memory, 0)
    for track in () if tracks.are_void else tracks:
        layer = {(0, statistic._memory)}
        for position in range(track.length):
            reserve(400 * (len(answers) + 4 * len(layer) + track.length), "this saved statistic")
            (low, high), following = track.east_range(position + 1), set()
            for east, memory in layer:
                height = track.height + position - 2 * east
                for down in (down for down in (False, True) if low <= east + down <= high):
                    facts = not down, position, height, tracks.line or 0
                    after, amount = statistic._advance(memory, facts)
                    answer = numbers.setdefault(after, len(numbers)), amount
                    answers[numbers[memory], *statistic._step(facts)] = answer
                    following.add((east + down, after))
            layer = following
    return answers


def saved(statistic: Statistic, tracks: Tracks) -> Any:
    """Return what to pickle for a statistic of a set on these tracks."""
    if isinstance(statistic, named.Named | named.OfPairs):
        return statistic.name()
    if isinstance(statistic, Pattern) or _is_importable(statistic._rule):
        return statistic
    if isinstance(statistic._rule, _Answered):
        return _Table(statistic, statistic._rule.answers)
    statistic._token = statistic._token or os.urandom(16).hex()
    _LIVING[statistic._token] = statistic
    return _Table(statistic, _answers(statistic, tracks))
