"""What a state remembers besides where the paths stand, numbered so that it fits in an integer."""

from collections.abc import Sequence
from functools import lru_cache
from math import prod
from sys import getsizeof
from typing import Any

from .._checks import check
from .._limits import reserve
from ..statistics.conditions import Conditions
from ..statistics.statistic import Statistic, StepAt, identity
from ..statistics.wording import listed
from ..steps.boundaries import AXIS, is_level
from ..steps.tracks import Tracks
from .layout import NUMBER_BITS

Amounts = tuple[int, ...]


def _bytes(x: Any, depth: int = 3) -> int:
    inside = x if depth and isinstance(x, tuple | frozenset) and len(x) < 8 else ()
    return getsizeof(x) + sum(_bytes(entry, depth - 1) for entry in inside)


class _Numbering:
    """Tuples with an entry for each of some statistics, numbered from 0 as they first occur."""

    def __init__(self, statistics: Sequence[Statistic], first: tuple[Any, ...], key: Any) -> None:
        self.entries, self._numbers = [first], {key: 0}
        self.statistics = statistics
        self.bytes, self._checked = 0, 2**16

    def number(self, entry: tuple[Any, ...], key: Any) -> int:
        number = self._numbers.get(key)
        if number is None:
            # In this order, Ctrl-C cannot leave two entries with one number.
            self.entries.append(entry)
            number = self._numbers[key] = len(self.entries) - 1
            # Each is also a key of the moves by each letter.
            self.bytes += _bytes(entry) * (1 if key is entry else 3) + 400
            if self.bytes > self._checked:
                self._checked = self.bytes * 9 // 8
                reserve(self._checked, f"the transfer table, with {self.describe()},")
        return number

    def describe(self) -> str:
        names = listed([statistic.name() for statistic in self.statistics])
        return f"the {len(self.entries)} memories of the statistic {names} so far"


class Memories(_Numbering):
    """The memories of some rules, for one path."""

    def __init__(self, statistics: Sequence[Statistic], tracks: Tracks) -> None:
        self._has_users = any(statistic._is_users for statistic in statistics)
        first = tuple(statistic._memory for statistic in statistics)
        super().__init__(statistics, first, identity(first) if self._has_users else first)
        slopes = not is_level(tracks.line or AXIS)
        self.reads_height = any("height" in s._reads for s in statistics)
        self.reads_position = any(
            "position" in s._reads or (slopes and s._reads_line) for s in statistics
        )
        # Short states are quicker, so the field is no wider than the rules are known to need.
        most = prod(s._memories(tracks.steps) or 2**NUMBER_BITS for s in statistics)
        self.bits = min((most - 1).bit_length(), NUMBER_BITS)
        self._rules = [s._advance if s._is_users else s._rule for s in statistics]

    def read(self, number: int, step: StepAt) -> tuple[int, Amounts]:
        """Return the memories after a step, and what each rule adds."""
        answers = [rule(memory, step) for rule, memory in zip(self._rules, self.entries[number])]
        memories, amounts = zip(*answers)
        number = self.number(memories, identity(memories) if self._has_users else memories)
        if number >> self.bits:
            check(False, f"{self.describe()} are no more than were declared")
        return number, amounts


class Totals(_Numbering):
    """
    The totals so far of the statistics that have a range, or are ``tallied``.

    The ``rising`` ones are rules that have been found never to subtract.
    """

    def __init__(
        self,
        conditions: Conditions,
        tallied: Sequence[Statistic],
        tracks: Tracks,
        rising: Sequence[Statistic] = (),
    ) -> None:
        statistics = list(dict.fromkeys([*tallied, *(s for s, _ in conditions.sorted_ranges())]))
        first = tuple(sum(map(statistic._offset, tracks)) for statistic in statistics)
        super().__init__(statistics, first, first)
        self._tallied = len(tallied)
        self._ranges = [conditions.range_of(statistic) for statistic in statistics]
        # A total that never falls fails for good above its range, and if the range has no top,
        # it need not be counted beyond the bottom.
        self._limits = [
            (None, None)
            if not (s._never_subtracts or s in rising)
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
        entry = tuple(totals)
        return self.number(entry, entry)

    def describe(self) -> str:
        return super().describe().replace("memories", "totals", 1)

    def outcome(self, number: int) -> Amounts | None:
        """Return the tallies at the end, or ``None`` if a total is out of its range."""
        totals = self.entries[number]
        is_allowed = all(allowed.allows(total) for allowed, total in zip(self._ranges, totals))
        return totals[: self._tallied] if is_allowed else None
