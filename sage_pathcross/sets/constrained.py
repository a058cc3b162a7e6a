r"""
The paths on some tracks that meet some conditions, and how to get at them.

A family passes its tracks and conditions to ``__init__``, and says what it is in ``_describe``.
From that alone the automaton counts, weighs, ranks and samples. Three more hooks name the
theorems that it has: ``_closed_form``, ``_bijection`` and ``_quick_ranker``.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from random import Random
from typing import Any, Self

from .._saving import Recipe, recipe
from ..bijections.plans import Plan
from ..forms import strip
from ..forms.base import Source, Wanted
from ..ranking.base import Nothing, Ranker
from ..ranking.points import IndependentRanker
from ..ranking.table import table_ranker
from ..statistics import tables, wording
from ..statistics.conditions import FREE, Conditions, crossings_of
from ..steps.sampling import random_words
from ..steps.tracks import Tracks
from ..theorems.hypotheses import ADVICE, HypothesisError
from .enumerated import RankedSet


class ConstrainedSet(RankedSet):
    """``implied`` are the conditions that a family has by its name, and so does not print."""

    _call: tuple[type, tuple[Any, ...]]

    @staticmethod
    def __classcall__(cls: type, *arguments: Any) -> Any:
        """Return the one set with these arguments: those of the family, then the conditions."""
        found = RankedSet.__classcall__(cls, *arguments)
        found._call = cls, arguments[:-1]
        return found

    def __init__(self, tracks: Tracks, conditions: Conditions, implied: Conditions = FREE) -> None:
        self._tracks, self._conditions, self._all = tracks, conditions, conditions & implied
        RankedSet.__init__(self)

    # The hooks of a family.

    def _describe(self) -> str:
        """Return what the paths are, before any condition."""
        raise NotImplementedError

    def _closed_form(self, wanted: Wanted) -> Source:
        """Return the sum in the wanted variables, or raise the hypothesis that fails."""
        active, tracks = self._active, self._tracks
        if active.ranges or not active.are_level:
            rest = active._replace(floors=frozenset(), ceilings=frozenset())
            has, runs = wording.describe(rest if active.are_level else active, tracks.line)
            raise HypothesisError(
                "the formulas are for a range of crossings alone, or for horizontal boundaries "
                f"alone, but this set asks for: {', '.join(has + runs)}; {ADVICE}"
            )
        if wanted.crossings:
            raise HypothesisError(f"the formula for this set does not count crossings; {ADVICE}")
        if not active and all(track.east is not None for track in tracks):
            return strip.free(tracks, wanted.valleys)
        return strip.independent(tracks, *active.levels(), wanted.valleys)

    def _bijection(self, method: str) -> tuple[Any, Plan]:
        """Return the codomain and the map for a lower bound on crossings, or raise."""
        raise HypothesisError("no bijection to a free set is known for this family")

    def _quick_ranker(self, conditions: Conditions) -> Ranker | None:
        """Return a ranker that needs no table of the automaton, if there is one."""
        return None if conditions.ranges else IndependentRanker(self._tracks, conditions)

    # The conditions.

    @cached_property
    def _active(self) -> Conditions:
        """The conditions without those that plainly always hold."""
        return self._all.narrowed(self._tracks)

    @cached_property
    def _is_void(self) -> bool:
        """Whether the arguments alone make the set empty; no hook is then asked."""
        if self._tracks.are_void or any(allowed.is_empty for _, allowed in self._all.ranges):
            return True
        return self._active.without(crossings_of(self._tracks)).rule_out(self._tracks)

    def _with(self, conditions: Conditions) -> Self:
        family, arguments = self._call
        return ConstrainedSet.__classcall__(family, *arguments, conditions)

    def _repr_(self) -> str:
        return wording.sentence(self._describe(), self._conditions, self._tracks.line)

    def __reduce__(self) -> Recipe:
        conditions = self._conditions
        for side in "floors", "ceilings":
            for boundary in getattr(conditions, side):
                rest = conditions._replace(**{side: getattr(conditions, side) - {boundary}})
                return recipe(self._with(rest), "subset", **{side[:-1]: boundary.argument()})
        if conditions:
            where = {
                tables.saved(statistic, self._tracks): (low, high)
                for statistic, (low, high, _) in conditions.sorted_ranges()
            }
            return recipe(self._with(FREE), "subset", where=where)
        family, arguments = self._call
        public = next(cls for cls in family.__mro__ if cls.__module__.startswith("sage_pathcross."))
        return recipe(None, public.__name__, *arguments)

    # The elements.

    @cached_property
    def _is_plainly_empty(self) -> bool:
        """Whether a quick look shows the set empty, which spares estimates and sweeps."""
        if self._is_void or self._active.rule_out(self._tracks):
            return True
        ranker = self._quick_ranker(self._active) if self._active else None
        return ranker is not None and ranker.is_quick and not ranker.is_viable(ranker.start)

    def _ranker(self) -> Ranker:
        if self._is_plainly_empty:
            return Nothing()
        return self._quick_ranker(self._active) or table_ranker(self._tracks, self._active)

    def _length(self) -> int:
        return 0 if self._is_void else self._tracks.length

    def _on_tracks(self, x: Any) -> Any:
        """Return the element that ``x`` spells, whatever the conditions, or say why it is none."""
        raise NotImplementedError

    def _from_words(self, words: Sequence[str]) -> Any:
        """Return the element whose paths have these words."""
        raise NotImplementedError

    def _from_interleaved(self, prefix: str, tails: list[str]) -> list[Any]:
        return [self._from_words(self._tracks.split(prefix + tail)) for tail in tails]

    def _fault(self, x: Any) -> str | None:
        return wording.fault(self._all, x._placed_paths(), self._tracks.line) if self._all else None

    def _element_constructor_(self, x: Any) -> Any:
        element = self._on_tracks(x)
        if fault := self._fault(element):
            raise ValueError(fault)
        return element

    def __contains__(self, x: Any) -> bool:
        # Only the reading of x may fail quietly: an error in a user's rule is no answer.
        try:
            element = self._on_tracks(x)
        except (TypeError, ValueError):
            return False
        return not self._fault(element)

    def _includes(self, other: Any) -> bool:
        if isinstance(other, ConstrainedSet) and other._tracks == self._tracks:
            both = self._with(self._conditions & other._all)
            return both._all == other._all or bool(both.cardinality() == other.cardinality())
        return super()._includes(other)

    def _iterate(self, start: int) -> Iterator[Any]:
        if self._is_plainly_empty:
            return
        self._reserve_element()
        ranker = self._ranker()
        for prefix, tails in ranker.batches(ranker.unrank(start) if start else ""):
            # Long elements are made one at a time, so that memory stays near that of one.
            batch = 256 if len(prefix) < 10**4 else 1
            for i in range(0, len(tails), batch):
                yield from self._from_interleaved(prefix, tails[i : i + batch])

    def _rank(self, x: Any) -> int:
        words = [path.word for path in x._placed_paths()]
        return self._ranker().rank(self._tracks.interleave(words))

    def _unrank(self, rank: int) -> Any:
        return self._from_interleaved(self._ranker().unrank(rank), [""])[0]

    def _free_bijection(self, method: str) -> tuple[Any, Plan]:
        """Return the codomain and the map, or raise the hypothesis that fails."""
        if self._is_void:
            return self, Plan()
        crossings = crossings_of(self._tracks)
        low, high, odd = self._active.range_of(crossings)
        if odd:
            raise HypothesisError(
                "there is no bijection to a free set for an odd number of crossings; "
                "use PathPairs with min_crossings alone"
            )
        if others := self._active.without(crossings):
            has, runs = wording.describe(others, self._tracks.line)
            raise HypothesisError(
                "the bijections are for a lower bound on crossings alone, but this set asks for: "
                + ", ".join(has + runs)
            )
        if high is not None:
            raise HypothesisError(
                "with an upper bound on crossings there is no bijection to a free set; "
                f"use min_crossings={low} alone"
            )
        return self._bijection(method)

    def _sample(self, random: Random) -> Any:
        if self._is_plainly_empty:
            return None
        if not self._active:
            return self._from_words(random_words(self._tracks, random))
        with suppress(HypothesisError):
            free, plan = self._free_bijection("corner_flip")
            return None if (y := free._sample(random)) is None else plan.preimage(self, y)
        ranker = self._ranker()
        size = int(ranker.count(ranker.start))
        return (
            self._from_interleaved(ranker.unrank(random.randrange(size)), [""])[0] if size else None
        )
