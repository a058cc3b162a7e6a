"""Internal: checking what users pass in, and the condition on the number of crossings."""

import operator
from collections.abc import Iterator, Mapping, Set
from math import inf
from typing import Any, NamedTuple

from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ

from .steps.words import Point


def integer(name: str, value: Any) -> int:
    if type(value) is int:
        return value
    if not isinstance(value, bool | str | bytes | list | tuple | None):
        try:
            return operator.index(value)
        except TypeError:
            try:
                return int(ZZ(value))
            except (TypeError, ValueError, ArithmeticError):
                pass
    raise TypeError(f"{name} must be an integer, not {value!r}")


def natural(name: str, value: Any) -> int:
    number = integer(name, value)
    if number < 0:
        raise ValueError(f"{name} must be nonnegative, not {number}")
    return number


def sequence(name: str, value: Any, what: str) -> list[Any]:
    """Return the entries of an ordered collection, which an error describes as ``what``."""
    if not isinstance(value, str | bytes | Set | Mapping):
        try:
            if isinstance(value, Iterator) or len(value) >= 0:
                return list(value)
        except (TypeError, NotImplementedError):
            pass
    raise TypeError(f"{name} must be {what}, not {value!r}")


def point(name: str, value: Any) -> Point:
    coordinates = sequence(name, value, "a point (x, y)")
    if len(coordinates) != 2:
        raise ValueError(f"{name} must be a point (x, y), not {value!r}")
    x, y = (integer(f"each coordinate of {name}", entry) for entry in coordinates)
    return x, y


def points(name: str, value: Any) -> tuple[Point, ...]:
    entries = sequence(name, value, "a list of points")
    return tuple(point(f"{name}[{i}]", entry) for i, entry in enumerate(entries))


def endpoints(starts: Any, ends: Any) -> tuple[tuple[Point, ...], tuple[Point, ...]]:
    first, last = points("starts", starts), points("ends", ends)
    if len(first) != len(last):
        raise ValueError(
            f"starts and ends must have the same length, not {len(first)} and {len(last)}"
        )
    return first, last


def choice(name: str, value: Any, choices: tuple[Any, ...]) -> None:
    if not isinstance(value, str | None) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


class Condition(NamedTuple):
    """The numbers of crossings allowed: from ``low`` to ``high``, and only odd ones if ``odd``."""

    low: int = 0
    high: int | None = None
    odd: bool = False

    @staticmethod
    def parse(crossings: Any, min_crossings: Any, max_crossings: Any) -> "Condition":
        if crossings is not None:
            if min_crossings is not None or max_crossings is not None:
                raise ValueError("crossings cannot be given with min_crossings or max_crossings")
            exactly = natural("crossings", crossings)
            return Condition(exactly, exactly)
        low = 0 if min_crossings is None else natural("min_crossings", min_crossings)
        if max_crossings is None or max_crossings in (Infinity, inf):
            return Condition(low)
        return Condition(low, natural("max_crossings", max_crossings))

    @property
    def is_free(self) -> bool:
        return self == (0, None, False)

    @property
    def is_contradictory(self) -> bool:
        return self.high is not None and self.low > self.high

    def allows(self, count: int) -> bool:
        in_range = self.low <= count and (self.high is None or count <= self.high)
        return in_range and (count % 2 == 1 or not self.odd)

    def cap(self, most: int) -> int:
        """Return the number from which on, up to ``most``, all crossing numbers fare alike."""
        if self.odd:
            return most + 1
        return min(self.low if self.high is None else self.high + 1, most + 1)

    def windows(self, most: int) -> Iterator[tuple[int, int]]:
        """Yield the allowed numbers up to ``most``, as nonempty intervals with both ends."""
        high = most if self.high is None else min(self.high, most)
        if self.odd:
            yield from ((r, r) for r in range(self.low | 1, high + 1, 2))
        elif self.low <= high:
            yield self.low, high

    def keywords(self) -> dict[str, int]:
        if self.high is None:
            return {"min_crossings": self.low}
        return {"min_crossings": self.low, "max_crossings": self.high}

    def describe(self, noun: str = "") -> str:
        """Return words such as "at least 3", followed by ``noun`` in the right number."""
        if self.odd:
            return "an odd number" + (noun and f" of {noun}s")
        if self.high is None:
            words, number = "at least", self.low
        elif self.low == self.high:
            words, number = "exactly", self.low
        else:
            words, number = f"between {self.low} and" if self.low else "at most", self.high
        return f"{words} {plural(number, noun) if noun else number}"
