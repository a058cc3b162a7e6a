"""Conditions in words: as a set prints them, and as the reason why an element is not in it."""

from collections.abc import Sequence
from itertools import combinations

from .._arguments import brief, plural
from ..steps import words
from ..steps.spelling import spell
from ..steps.words import Placed
from . import named
from .conditions import NONE, Conditions, Range, least
from .statistic import Pattern, Statistic

# The statistics that count something, and what; the others are measures, as "area" is.
_NOUNS = {"valleys", "peaks", "inversions", "crossings", "returns", "meetings"}
_NOUNS |= {"up_crossings", "down_crossings"}


def _letters(line: int | None) -> str:
    return "NE" if line is None else "UD"


def _amount(statistic: Statistic, amount: Range | int, line: int | None) -> str:
    """Return words such as "at least 3 returns", or for a value "area 5"."""

    def quantity(noun: str) -> str:
        if isinstance(amount, Range):
            return amount.describe(noun, least(statistic))
        return plural(amount, noun) if noun else brief(amount)

    name = statistic.name()
    if isinstance(statistic, Pattern):
        return f"{quantity('occurrence')} of {spell(name, _letters(line))}"
    if least(statistic):
        return f"{name} {quantity('')}"
    if name not in _NOUNS:
        return f"{name.replace('_', ' ')} {quantity('')}"
    of = f" of y = {line}" if statistic is named.crossings else ""
    return quantity(name[:-1].replace("_", "-")) + of


def listed(phrases: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(phrases[:-1]), *phrases[-1:]]))


def describe(conditions: Conditions, line: int | None) -> tuple[list[str], list[str]]:
    """Return what the elements have, and how they run."""
    has, avoided, letters = [], [], _letters(line)
    for statistic, allowed in conditions.sorted_ranges():
        if isinstance(statistic, Pattern) and allowed == NONE:
            avoided.append(spell(statistic.word, letters))
        else:
            has.append(_amount(statistic, allowed, line))
    runs = [f"avoiding {listed(avoided)}"] if avoided else []
    for side, boundaries in ("below", conditions.floors), ("above", conditions.ceilings):
        runs += sorted(f"never {side} {boundary.describe(letters)}" for boundary in boundaries)
    return has, runs


def sentence(paths: str, conditions: Conditions, line: int | None) -> str:
    """Return how a set prints, given what its ``paths`` are."""
    has, runs = describe(conditions, line)
    if has:
        paths += (" with " if line is None else " and " if len(has) == 1 else ", with ") + listed(
            has
        )
    if line and named.crossings not in dict(conditions.ranges):
        runs.append(f"with the line y = {line}")
    return ", ".join([paths, *runs])


def _boundary_fault(conditions: Conditions, path: Placed, letters: str) -> str | None:
    sides = ("below", -1, conditions.floors), ("above", 1, conditions.ceilings)
    for position, height in enumerate(words.heights(path.word, path.height), path.start_time):
        for side, direction, boundaries in sides:
            for boundary in boundaries:
                if direction * (height - boundary.at(position)) > 0:
                    return (
                        f"goes {side} {boundary.describe(letters)} at position {position}, "
                        f"where it has height {height} and the boundary {boundary.at(position)}"
                    )
    return None


def fault(conditions: Conditions, paths: Sequence[Placed], line: int | None) -> str | None:
    """Return which condition the paths of an element fail, and where, if they fail one."""
    letters = _letters(line)
    names = ["the path"] if line is not None else [f"path {i}" for i in range(len(paths))]
    for name, path in zip(names, paths) if conditions.boundaries else ():
        if found := _boundary_fault(conditions, path, letters):
            return f"{name} {found}"
    for statistic, allowed in conditions.sorted_ranges():
        if allowed.allows(value := named.value(statistic, paths, line)):
            continue
        if isinstance(statistic, Pattern) and allowed == NONE:
            name, path = next(item for item in zip(names, paths) if statistic.word in item[1].word)
            steps, position = spell(statistic.word, letters), path.word.index(statistic.word)
            return f"{name} takes the steps {steps} from position {position}, needs to avoid them"
        if statistic is named.meetings and allowed == NONE:
            for (i, one), (j, other) in combinations(enumerate(paths), 2):
                if shared := words.common_points(one, other):
                    return f"paths {i} and {j} share the vertex {shared[0]}, need to share none"
        element = "path" if line is not None else "pair" if len(paths) == 2 else "tuple"
        needs = allowed.describe("", least(statistic))
        return f"the {element} has {_amount(statistic, value, line)}, needs {needs}"
    return None
