"""The method for a long set: one term of the recurrence of the paths of every length."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from math import inf
from operator import mul
from typing import Any, TypeVar

from gmpy2 import mpz

from .._limits import MemoryLimitError
from ..algebra import loading
from ..arithmetic.base import Arithmetic
from ..arithmetic.power_sums import PowerSums
from ..arithmetic.sparse import Rows
from ..forms.base import Size, Source, Table
from ..forms.free import count_bits
from ..recurrences import estimates as recurrence_estimates
from ..recurrences import finding
from ..statistics import wording
from ..steps.boundaries import AXIS, is_level
from ..theorems.hypotheses import HypothesisError
from ..transfer import estimates, unfolding
from ..transfer.machine import Machine
from .formulas import Answer
from .reductions import joint_counts
from .request import Reason, Request

T = TypeVar("T")

# For less work than this, in seconds, no recurrence is looked for.
WORTH = 0.3


def _machine(r: Request, most_states: float = inf) -> Machine:
    return unfolding.machine(r.tracks, r.active, r.statistics, most_states=most_states)


def objection(r: Request) -> Reason:
    if r.tracks.of_tuples:
        return "the recurrences are for one path"
    read = [*r.statistics, *dict(r.active.ranges)]
    if not r.active.is_strip:
        return wording.AsksFor(
            "the recurrences are for horizontal boundaries", r.active.region, r.tracks
        )
    if not is_level(r.tracks.line or AXIS) and any(s.reads_line for s in read):
        return "the recurrences are for a horizontal line"
    if len(r.statistics) > 1 and not r.order:
        return "the recurrences are for the distribution of one statistic"
    if any(statistic.final or statistic.offset(r.tracks[0]) for statistic in r.statistics):
        return "the recurrences are for statistics that start from 0"
    return None


def _rival_seconds(r: Request) -> float:
    """Estimate the time of the quickest method that stands later."""
    tracks, slots = r.tracks, 1 + r.order
    if r.statistics and not (r.order or r.at_numbers):
        slots = estimates.values(tracks, r.active, r.statistics[0]) // 4
    seconds = estimates.seconds(tracks, r.active, r.statistics, slots) * (1 + r.order)
    if r.statistics or r.active.ranges:
        return seconds
    is_flat = tracks.steps.flat and tracks[0].last is not None
    length = min(tracks.length, 10**12)
    return min(seconds / 3, length * (3e-5 + 1e-9 * length)) if is_flat else seconds / 3


def drawback(r: Request) -> Reason:
    if (rival := _rival_seconds(r)) < WORTH:
        return "the set is so short that finding it would not pay"
    if not loading.is_available():
        return "it needs python-flint"
    # Nothing is tried that may have no end.
    for s in (*r.statistics, *dict(r.active.ranges)):
        is_finite = s.is_finite(r.tracks) or (
            s.is_users and replace(s, memories=lambda _: 1).is_finite(r.tracks)
        )
        if not is_finite:
            return f"the statistic {s.name} is not known to have a finite automaton"
    if max(abs(step.rise) for step in r.tracks.steps.steps) > 8:
        return "the steps are too long for it to pay"
    try:
        # So many states take about a tenth of the rival's time.
        machine = _machine(r, 100 + 5000 * rival / len(r.tracks.steps))
    except (HypothesisError, MemoryLimitError) as error:
        return str(error).split(";")[0]
    except Exception:
        if not any(s.is_users for s in (*r.statistics, *r.active.rules)):
            raise
        # If it fails on these paths too, the next method will say so.
        return "a rule has no answer on some paths of other lengths"
    machine = _combined(machine, [1] * len(r.statistics))
    if recurrence_estimates.seconds(machine, r.tracks.length, r.order or None) > rival:
        return "finding it would cost more than the next method"
    return None


def _combined(machine: Machine, slopes: Sequence[int]) -> Machine:
    """Return the machine whose one amount is a combination of the amounts, if it has any."""
    edges = {
        place: tuple(e._replace(weight=(sum(map(mul, slopes, e.weight)),)) for e in found)
        for place, found in machine.edges.items()
    }
    stops = {m: (sum(map(mul, slopes, amounts)),) for m, amounts in machine.accepting.items()}
    return machine._replace(edges=edges, accepting=stops) if slopes else machine


class _Recurrent(Source):
    """A term of a recurrence. Unless that was asked for, it gives way if it proves too costly."""

    def __init__(self, r: Request) -> None:
        self._request, self._machine, self._length = r, _machine(r), r.tracks.length
        self._rest = r._replace(table=[m for m in r.table if m.algorithm != "recurrence"])

    def _tried(self, work: Callable[..., T], fallback: Callable[[], T], *arguments: Any) -> T:
        if self._request.algorithm:
            return work(*arguments)
        try:
            return work(*arguments, patience=_rival_seconds(self._request) / 2)
        except (TimeoutError, MemoryLimitError):
            return fallback()

    def count(self) -> mpz:
        return self._tried(finding.count, self._rest.cardinality, self._machine, self._length)

    @cached_property
    def _table(self) -> Table:
        if not self._request.statistics:
            return Table({(0,): self.count()})

        def swept() -> dict[int, Any]:
            return {value: count for (value,), count in joint_counts(self._rest).items()}

        counts = self._tried(finding.distribution, swept, self._machine, self._length)
        return Table({(0, value): count for value, count in counts.items()})

    def size(self) -> Size:
        r = self._request
        rows = max((estimates.values(r.tracks, r.active, s) for s in r.statistics), default=1)
        return Size(0, count_bits(r.tracks), rows)

    def most(self) -> int:
        return self._table.most()

    def is_plain(self) -> bool:
        return self._table.is_plain()

    def rows(self, arithmetic: Arithmetic) -> Rows:
        return self._table.rows(arithmetic)

    def power_sums(self, order: int, slopes: Sequence[int]) -> PowerSums:
        def swept() -> Any:
            source, variables = self._rest.answer()
            slope = dict(zip(self._request.statistics, slopes[1:]))
            return source.power_sums(order, [slope.get(s, 0) for s in variables])

        machine = _combined(self._machine, slopes[1:])
        return PowerSums(self._tried(finding.power_sums, swept, machine, self._length, order))


def answer(r: Request) -> Answer:
    return _Recurrent(r), (None, *r.statistics)
