"""What a state remembers besides where the paths stand, numbered so that it fits in an integer."""

from collections.abc import Sequence
from functools import lru_cache
from math import prod
from sys import getsizeof
from typing import Any

from .._limits import reserve
from ..statistics.conditions import Conditions, least
from ..statistics.statistic import Statistic
from ..statistics.wording import listed

Amounts = tuple[int, ...]

# No machine has the memory for more entries than these bits can number.
NUMBER_BITS = 40


def _bytes(x: Any, depth: int = 3) -> int:
    inside = x if depth and isinstance(x, tuple | frozenset) and len(x) < 8 else ()
    return getsizeof(x) + sum(_bytes(entry, depth - 1) for entry in inside)


class _Numbering:
    """Tuples with an entry for each of some statistics, numbered from 0 as they first occur."""

    def __init__(self, statistics: Sequence[Statistic], first: tuple[Any, ...]) -> None:
        self.entries, self._numbers = [first], {first: 0}
        self.statistics = statistics
        self.bytes, self._checked = 0, 2**16

    def number(self, entry: tuple[Any, ...]) -> int:
        number = self._numbers.get(entry)
        if number is None:
            # In this order, Ctrl-C cannot leave two entries with one number.
            self.entries.append(entry)
            number = self._numbers[entry] = len(self.entries) - 1
            # Each is also a key of the moves by both letters.
            self.bytes += _bytes(entry) + 400
            if self.bytes > self._checked:
                self._checked = self.bytes * 9 // 8
                reserve(self._checked, f"the transfer table, with {self.describe()},")
        return number

    def describe(self) -> str:
        names = listed([statistic.name() for statistic in self.statistics])
        return f"the {len(self.entries)} memories of the statistic {names} so far"


class Memories(_Numbering):
    """The memories of some rules, for one path."""

    def __init__(self, statistics: Sequence[Statistic], line: int) -> None:
        super().__init__(statistics, tuple(statistic._memory for statistic in statistics))
        self.reads_position, self.reads_height = (
            any(field in statistic._reads for statistic in statistics)
            for field in ("position", "height")
        )
        self._line = line
        # Short states are quicker, so the field is no wider than the rules are known to need.
        most = prod(statistic._memories or 2**NUMBER_BITS for statistic in statistics)
        self.bits = min((most - 1).bit_length(), NUMBER_BITS)
        # Beside another rule, one is asked the same question many times.
        remembered = lru_cache(2**14) if len(statistics) > 1 else lambda rule: rule
        self._rules = [
            (remembered(s._advance), "position" in s._reads, "height" in s._reads)
            for s in statistics
        ]

    def read(self, number: int, is_up: bool, position: int, height: int) -> tuple[int, Amounts]:
        """Return the memories after a step, and what each rule adds."""
        memories, amounts, line = [], [], self._line
        for (rule, by_position, by_height), memory in zip(self._rules, self.entries[number]):
            memory, amount = rule(memory, (is_up, position * by_position, height * by_height, line))
            memories.append(memory)
            amounts.append(amount)
        number = self.number(tuple(memories))
        if number >> self.bits:
            raise AssertionError(f"{self.describe()} are more than were declared")
        return number, tuple(amounts)


class Totals(_Numbering):
    """The totals so far of the statistics that have a range, or are ``tallied``."""

    def __init__(self, conditions: Conditions, tallied: Sequence[Statistic]) -> None:
        statistics = list(dict.fromkeys([*tallied, *(s for s, _ in conditions.sorted_ranges())]))
        super().__init__(statistics, (0,) * len(statistics))
        self._tallied = len(tallied)
        self._ranges = [conditions.range_of(statistic) for statistic in statistics]
        # A total that never falls fails for good above its range, and if the range has no top,
        # it need not be counted beyond the bottom.
        self._limits = [
            (None, None)
            if least(s)
            else (high, None if odd or s in tallied or high is not None else low)
            for s, (low, high, odd) in zip(statistics, self._ranges)
        ]
        self.add = lru_cache(2**14)(self._add)

    def _add(self, number: int, amounts: Amounts) -> int | None:
        """Return the totals with some more, unless one has failed for good."""
        totals = []
        for total, amount, (high, enough) in zip(self.entries[number], amounts, self._limits):
            total += amount
            if high is not None and total > high:
                return None
            totals.append(total if enough is None else min(total, enough))
        return self.number(tuple(totals))

    def describe(self) -> str:
        return super().describe().replace("memories", "totals", 1)

    def outcome(self, number: int) -> Amounts | None:
        """Return the tallies at the end, or ``None`` if a total is out of its range."""
        totals = self.entries[number]
        is_allowed = all(allowed.allows(total) for allowed, total in zip(self._ranges, totals))
        return totals[: self._tallied] if is_allowed else None
