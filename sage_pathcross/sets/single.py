"""What the sets of single paths share: steps U and D from the origin, and a line."""

from collections.abc import Sequence
from typing import Any

from .._arguments import brief, plural
from ..elements.path import ORIGIN, LatticePath
from ..forms import strip
from ..forms.base import Source
from ..ranking.base import Ranker
from ..ranking.line import LineRanker
from ..statistics import named
from ..statistics.conditions import Conditions
from ..statistics.statistic import Statistic
from ..steps.spelling import word_from
from ..steps.tracks import Track, Tracks
from ..transfer.source import Variables
from .crossing import CrossingSet


def one_track(length: int, downs: int | None, line: int) -> Tracks:
    return Tracks((Track(ORIGIN, length, downs),), line)


class SinglePathSet(CrossingSet):
    """The paths on one track."""

    Element = LatticePath

    @property
    def _line(self) -> int:
        return self._tracks.line or 0

    def _on_tracks(self, x: Any) -> LatticePath:
        _, length, downs = self._tracks[0]
        word = word_from("the path", x, ORIGIN, length)
        if downs is None and len(word) != length:
            raise ValueError(f"the path has {plural(len(word), 'step')}, needs {brief(length)}")
        if downs is not None and (len(word), word.count("D")) != (length, downs):
            has_ups, has_downs = (plural(word.count(letter), "step") for letter in "UD")
            raise ValueError(
                f"the path has {has_ups} U and {has_downs} D, "
                f"needs {brief(length - downs)} and {brief(downs)}"
            )
        return self._from_words([word])

    def _from_words(self, words: Sequence[str]) -> LatticePath:
        return self.element_class(self, words[0])

    def _from_interleaved(self, prefix: str, tails: list[str]) -> list[LatticePath]:
        make = self.element_class
        return [make(self, prefix + tail) for tail in tails]

    def _source(
        self, wanted: Sequence[Statistic], algorithm: str | None, for_moments: bool = False
    ) -> tuple[Source, Variables]:
        # A sweep for a record has cubic cost, while the reflection sum counts those within it.
        is_record = algorithm is None and list(wanted) in ([named.height], [named.depth])
        if (
            not is_record
            or self._is_plainly_empty
            or self._active.ranges
            or not self._active.are_level
        ):
            return super()._source(wanted, algorithm, for_moments)
        form = strip.by_record(self._tracks[0], *self._active.levels(), wanted[0] is named.height)
        return form, (None, *wanted)

    def _quick_ranker(self, conditions: Conditions) -> Ranker | None:
        if (allowed := self._only_crossings(conditions)) is None:
            return super()._quick_ranker(conditions)
        _, length, downs = self._tracks[0]
        return LineRanker(
            length, None if downs is None else length - 2 * downs, self._line, allowed
        )
