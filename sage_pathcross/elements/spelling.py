"""Reading steps in any accepted spelling, into a word of U and D."""

import operator
import re
from typing import Any

from sage.combinat.dyck_word import DyckWord
from sage.combinat.words.finite_word import FiniteWord_class

_SEPARATORS = re.compile(r"[\s,]+")
_TO_WORD = str.maketrans("NE", "UD")
_TO_NORTH_EAST = str.maketrans("UD", "NE")
_NUMBERS = {1: "U", 0: "D", -1: "D"}


def spell(word: str, letters: str) -> str:
    return word if letters == "UD" else word.translate(_TO_NORTH_EAST)


def _from_text(name: str, text: str) -> tuple[str, str | None]:
    used = set(text)
    if not used:
        return "", None
    for letters in "UD", "NE":
        if used <= set(letters):
            return text.translate(_TO_WORD), letters
    if strangers := used - set("UDNE"):
        raise ValueError(f"{name} must consist of U and D, or of N and E, not {min(strangers)!r}")
    raise ValueError(f"{name} must consist of U and D, or of N and E, not a mixture")


def _from_numbers(name: str, entries: list[Any]) -> str:
    numbers = []
    for entry in entries:
        try:
            numbers.append(operator.index(entry))
        except TypeError:
            raise ValueError(
                f"{name} must be all single letters or all integers, but contains {entry!r}"
            ) from None
    if strangers := set(numbers) - _NUMBERS.keys():
        raise ValueError(f"{name} must be 1 for up and 0 or -1 for down, not {min(strangers)}")
    if {0, -1} <= set(numbers):
        raise ValueError(f"{name} has both 0 and -1; either means down, and no step is level")
    return "".join([_NUMBERS[number] for number in numbers])


def read(name: str, steps: Any) -> tuple[str, str | None]:
    """Return the word, and ``"UD"`` or ``"NE"`` if the spelling says which letters are meant."""
    if isinstance(steps, str):
        return _from_text(name, _SEPARATORS.sub("", steps).upper())
    # Not any sequence: the parts of a partition, say, would pass for steps.
    if not isinstance(steps, list | tuple | FiniteWord_class | DyckWord):
        raise TypeError(
            f"{name} must be a string, a list, a tuple, a finite Word or a DyckWord, not {steps!r}"
        )
    entries = list(steps)
    if all(isinstance(entry, str) and len(entry) == 1 for entry in entries):
        return _from_text(name, "".join(entries).upper())
    return _from_numbers(name, entries), None
