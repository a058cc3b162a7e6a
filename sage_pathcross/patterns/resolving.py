"""From whatever a user gives as a statistic to its rule."""

from contextlib import suppress
from typing import Any

from .._arguments import suggestion
from ..statistics import named
from ..statistics.rule import Rule
from ..statistics.statistic import Statistic, Word
from ..steps import notation
from ..steps.step_set import StepSet, is_classical
from ..steps.tracks import Tracks


def is_word(text: str, steps: StepSet) -> bool:
    """Return whether a string is made of the letters of some steps, in their own case."""
    with suppress(ValueError):
        used = set(notation.letters("a pattern", text))
        alphabets = ["UD", "NE"] if is_classical(steps) else [steps.letters]
        return bool(used) and any(used <= set(letters) for letters in alphabets)
    return False


def resolve(name: str, statistic: Any, tracks: Tracks) -> Rule:
    """Return the statistic that a user has given: itself, its name, or the letters of a pattern."""
    if isinstance(statistic, Rule):
        return statistic
    known, is_text = named.names(tracks), isinstance(statistic, str)
    if is_text and statistic in known:
        if known[statistic] is named.area and not tracks.steps.is_binary:
            raise ValueError(
                f"area counts the cells under two unit steps, but these paths have the steps "
                f"{tracks.steps.describe()}; use height_sum"
            )
        return known[statistic]
    if is_text and is_word(statistic, tracks.steps):
        return Word.rule(name, statistic, tracks.steps)
    if isinstance(statistic, Statistic):
        return statistic._on(name, tracks)
    message = (
        f"{name} must be a Statistic, a pattern in the letters {tracks.steps.letters}, or one of "
        f"{', '.join(known)}, not {statistic!r}"
    )
    if not is_text:
        raise TypeError(message)
    if statistic in named.OF_PATHS or statistic in named.OF_TUPLES:
        raise ValueError(f"{message}, which is for {'one path' if tracks.of_tuples else 'tuples'}")
    raise ValueError(message + suggestion(statistic, known))
