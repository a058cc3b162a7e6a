"""What the sets of tuples share: steps N and E, from each start to its end."""

from collections.abc import Sequence
from typing import Any

from ..elements.path_tuple import PathTuple, placed_words
from ..forms.base import Source, Wanted
from ..forms.determinant import Determinant
from ..forms.sums import ProductSum, TermSum
from ..ranking.base import Nothing, Ranker
from ..ranking.points import DeterminantRanker
from ..statistics import named
from ..statistics.conditions import FREE, Conditions
from ..steps.tracks import Track, Tracks
from ..steps.words import Placed, Point
from ..theorems import nonintersecting
from ..theorems.hypotheses import ADVICE, HypothesisError
from .base import PathSet

Points = tuple[Point, ...]


def tracks_between(starts: Points, ends: Points) -> Tracks:
    return Tracks(tuple(map(Track.between, starts, ends)))


class RouteSet(PathSet):
    """Tuples whose path ``i`` runs from ``starts[i]`` to ``ends[i]``; they may be kept apart."""

    Element = PathTuple

    def __init__(
        self, starts: Points, ends: Points, conditions: Conditions, implied: Conditions = FREE
    ) -> None:
        self._starts, self._ends = starts, ends
        PathSet.__init__(self, tracks_between(starts, ends), conditions, implied)

    def _routes(self) -> str:
        return ", ".join(f"{a} -> {b}" for a, b in zip(self._starts, self._ends)) or "(none)"

    def _on_tracks(self, x: Any) -> PathTuple:
        paths = placed_words(x, self._starts, [max(track.length, 0) for track in self._tracks])
        for i, (path, end) in enumerate(zip(paths, self._ends)):
            if path.end != end:
                raise ValueError(f"path {i} ends at {path.end}, needs to end at {end}")
        return self.element_class(self, paths)

    def _from_words(self, words: Sequence[str]) -> PathTuple:
        return self.element_class(self, map(Placed, words, self._starts))

    def _closed_form(self, wanted: Wanted) -> Source:
        is_trivial = len(self._starts) < 2 and (wanted.valleys or wanted.crossings)
        if is_trivial or not self._all.keep_paths_apart:
            return super()._closed_form(wanted)
        if len(set(self._starts)) < len(self._starts):
            return ProductSum() if wanted.valleys else TermSum()
        if wanted.valleys:
            raise HypothesisError(
                f"the determinant does not count valleys, so t must be None; {ADVICE}"
            )
        if wanted.crossings or self._active.without(named.meetings):
            return super()._closed_form(wanted)
        return Determinant(nonintersecting.ordered_routes(self._starts, self._ends))

    def _quick_ranker(self, conditions: Conditions) -> Ranker | None:
        if conditions.keep_paths_apart:
            if nonintersecting.must_meet(self._starts, self._ends):
                return Nothing()
            if len(conditions.ranges) == 1 and nonintersecting.is_compatible(
                self._starts, self._ends
            ):
                return DeterminantRanker(self._tracks, conditions.boundaries)
        return super()._quick_ranker(conditions)
