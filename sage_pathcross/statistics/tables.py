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
from .conditions import Conditions
from .rule import Rule, StepAt, identity
from .statistic import Statistic

# The answer for a memory's number, the fields of a step that are read, its letter, width and rise.
Answers = dict[tuple[Any, ...], tuple[int, int]]

# Each statistic that has been saved or loaded here, under the token that marks its copies.
_LIVING: WeakValueDictionary[str, Statistic] = WeakValueDictionary()


class _Answered:
    """A rule that looks its answers up."""

    def __init__(self, name: str) -> None:
        self.answers: Answers = {}
        self._name = name

    def __call__(self, memory: int, step: Any) -> tuple[int, int]:
        answer = self.answers.get((memory, *step, step.letter, step.width, step.rise))
        if answer is None and step.width == abs(step.rise) == 1 and step.letter in "UDNE":
            # Tables from before there were other steps have no letters.
            answer = self.answers.get((memory, *step))
        if answer is None:
            raise LookupError(
                f"the statistic {self._name} was saved with a set, and is known only on that set"
            )
        return answer


def from_table(
    token: str, name: str, reads: Any, answers: Answers, heights: Any = None
) -> Statistic:
    """Return the statistic that was saved, if it lives in this process, or else its table."""
    statistic = _LIVING.get(token)
    if statistic is None:
        statistic = _LIVING[token] = Statistic(
            _Answered(name), 0, name, reads=reads, heights=heights
        )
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
        return recipe(None, "_saved_statistic", *arguments, heights=statistic._heights)


def _is_importable(rule: Any) -> bool:
    module, name = getattr(rule, "__module__", None), getattr(rule, "__qualname__", "")
    return module != "__main__" and getattr(sys.modules.get(module or ""), name, None) is rule


def _answers(statistic: Statistic, tracks: Tracks, region: Conditions) -> Answers:
    """Return what the rule answers on every prefix that a sweep of the region can meet."""
    # The numbers stay the same from one set to the next, so that tables can be merged.
    numbers, steps = statistic._numbers, tracks.steps
    answers: Answers = {}
    numbers.setdefault(identity(statistic._memory), 0)
    for track in tracks:
        # For each width taken, the memory under each height and number.
        ahead = {0: {(track.height, 0): statistic._memory}}
        while ahead:
            layer = ahead.pop(taken := min(ahead))
            reserve(
                400 * (len(answers) + 4 * len(layer) + tracks.most_steps), "this saved statistic"
            )
            for rank, step in enumerate(steps.steps):
                if (reached := taken + step.width) > track.length:
                    continue
                low, high = region.heights(steps, track, reached)
                barred = region.obstacles.bar(track.begins + taken, step)
                for (height, number), memory in layer.items():
                    if low <= height + step.rise <= high and height not in barred:
                        facts = StepAt.on(tracks, track, rank, taken, height)
                        after, amount = statistic._advance(memory, facts)
                        following = numbers.setdefault(identity(after), len(numbers))
                        answers[number, *statistic._seen(facts), *step] = following, amount
                        ahead.setdefault(reached, {})[height + step.rise, following] = after
    return answers


def by_name(rule: Rule) -> Any:
    """Return what to pickle for a statistic, where a function is saved by its name."""
    return rule.name if rule.source is None else rule.source


def saved(rule: Rule, tracks: Tracks, region: Conditions | None) -> Any:
    """Return what to pickle for a statistic of a set; with no ``region``, the set is empty."""
    statistic = rule.source
    if not rule.is_users or _is_importable(statistic._rule):
        return by_name(rule)
    if isinstance(statistic._rule, _Answered):
        return _Table(statistic, statistic._rule.answers)
    statistic._token = statistic._token or os.urandom(16).hex()
    _LIVING[statistic._token] = statistic
    return _Table(statistic, {} if region is None else _answers(statistic, tracks, region))
