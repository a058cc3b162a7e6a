"""Sums over a set: choosing between a formula, a sweep and a list."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, reduce
from operator import and_
from typing import Self

from sage.rings.integer import Integer

from .. import _arguments
from .._limits import MemoryLimitError
from .._progress import track
from ..evaluation.evaluation import Evaluation
from ..evaluation.plain import Bounds
from ..forms.base import Source, Table, Total, Wanted
from ..forms.crossings import Count
from ..forms.valleys import WithValleys
from ..statistics import named, wording
from ..statistics.conditions import FREE, Conditions, crossings_of
from ..statistics.statistic import Statistic
from ..theorems.hypotheses import ADVICE, HypothesisError
from ..transfer import estimates
from ..transfer.source import Transfer, Variables, by_sweeps
from .constrained import ConstrainedSet

ALGORITHMS = (None, "formula", "transfer", "enumeration")

# Up to this many states in all, a count shows which conditions always hold.
_SMALL_SWEEP = 10**5


class SummedSet(ConstrainedSet):
    """A set that can give its sum over any statistics as a ``Source``."""

    def _without_idle(self) -> Self:
        """Return a small set without the conditions that a count shows to be met anyway."""
        tracks = self._tracks
        kept = [condition for condition in self._conditions.singly() if condition]
        crossings = self._conditions.range_of(crossings_of(tracks))._replace(high=None)
        idle = [c for c in kept if c != Conditions.of(crossings_of(tracks), crossings)]
        if (
            not idle
            or max(estimates.layer_sizes(tracks, self._all, [])) * tracks.length > _SMALL_SWEEP
        ):
            return self
        with suppress(MemoryLimitError):
            for condition in idle:
                others = [c for c in kept if c != condition]
                if self._with(reduce(and_, others, FREE)).cardinality() == self.cardinality():
                    kept = others
        return self._with(reduce(and_, kept, FREE))

    def _theorem(self, wanted: Sequence[Statistic], insist: bool) -> tuple[Source, Variables]:
        """Return the closed form; to ``insist`` is to look harder at what always holds."""
        known = named.major_index, crossings_of(self._tracks), named.valleys
        if others := [statistic.name() for statistic in wanted if statistic not in known]:
            raise HypothesisError(
                "the formulas count the major index, valleys and crossings, "
                f"not {wording.listed(others)}; {ADVICE}"
            )
        asked = Wanted(*(statistic in wanted for statistic in known))
        variables = known[0] if asked.major_index else None, *(s for s in known[1:] if s in wanted)
        try:
            return self._closed_form(asked), variables
        except HypothesisError:
            if not insist or (wider := self._without_idle()) is self:
                raise
        return wider._closed_form(asked), variables

    def _by_valleys(self, wanted: Sequence[Statistic]) -> tuple[Source, Variables] | None:
        """Return the sum from the form of a wider set, if that lacks only a range of valleys."""
        allowed = dict(self._active.ranges).get(named.valleys)
        wider = self._with(self._conditions.without(named.valleys)) if allowed else self
        # With crossings too, rows that no path has would be left as zeros.
        if not allowed or wider is self or crossings_of(self._tracks) in wanted:
            return None
        try:
            form, variables = wider._theorem([*wanted, named.valleys], insist=False)
        except HypothesisError:
            return None
        is_wanted = named.valleys in wanted
        return WithValleys(form, allowed, is_wanted), variables if is_wanted else variables[:-1]

    def _source(
        self, wanted: Sequence[Statistic], algorithm: str | None, for_moments: bool = False
    ) -> tuple[Source, Variables]:
        """Return the sum over some distinct statistics, and which variable each has."""
        _arguments.choice("algorithm", algorithm, ALGORITHMS)
        main = named.major_index if named.major_index in wanted else None
        variables: Variables = main, *(statistic for statistic in wanted if statistic != main)
        if self._is_void or (algorithm is None and self._is_plainly_empty):
            return Table({}), variables
        if algorithm == "enumeration":
            line = self._tracks.line
            listed = track(self, lambda: int(self.cardinality()), "enumeration")
            keys = (
                tuple([named.value(s, paths, line) if s else 0 for s in variables])
                for paths in (x._placed_paths() for x in listed)
            )
            return Table(Counter(keys)), variables
        if algorithm != "transfer":
            try:
                return self._theorem(wanted, insist=algorithm == "formula")
            except HypothesisError:
                if algorithm == "formula":
                    raise
            if found := self._by_valleys(wanted):
                return found
            if not wanted and (ranker := self._quick_ranker(self._active)):
                return Count(ranker.total, 0), variables
        return by_sweeps(self._tracks, self._active, wanted, for_moments)

    def _evaluation(self, source: Source, variables: Variables) -> Evaluation:
        def total() -> Total:
            # For tuples, a second sweep would cost more than narrower coefficients save.
            is_dear = isinstance(source, Transfer) and len(self._tracks) > 1
            if is_dear and not (self._active.boundaries or self._active.keep_paths_apart):
                return Total(int(estimates.free_count(self._tracks)), False)
            return Total(int(self.cardinality()))

        paths = len(self._tracks) if variables[0] is named.major_index else None
        return Evaluation(source, Bounds(self._length(), self._length() + 1, total, paths))

    @cached_property
    def _cardinality(self) -> Integer:
        return Integer(self._source([], None)[0].count())

    def _is_empty(self) -> bool:
        if "_cardinality" not in self.__dict__:
            # A search that runs out of patience turns to a table, which a count does not need.
            with suppress(MemoryLimitError):
                ranker = self._ranker()
                return not ranker.is_viable(ranker.start)
        return not self._cardinality
