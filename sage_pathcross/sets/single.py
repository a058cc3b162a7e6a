"""What the sets of single paths share: steps U and D from the origin, and a line."""

from typing import Any

from .._arguments import Condition
from ..elements.path import ORIGIN, LatticePath, word_of
from ..ranking.line import LineRanker
from ..steps.words import line_crossings
from ..transfer.automaton import Machine, Track
from .crossing import CrossingSet


class SinglePathSet(CrossingSet):
    """Paths of ``length`` steps, ``downs`` of them D unless that is ``None``."""

    Element = LatticePath

    def __init__(self, length: int, downs: int | None, line: int, condition: Condition) -> None:
        self._steps, self._downs, self._line = length, downs, line
        CrossingSet.__init__(self, condition)

    def _repr_condition(self) -> str:
        if not self._condition.is_free:
            return f" and {self._condition.describe('crossing')} of y = {self._line}"
        return f", with the line y = {self._line}" if self._line else ""

    def _check_steps(self, word: str) -> None:
        raise NotImplementedError

    def _element_constructor_(self, x: Any) -> LatticePath:
        word = word_of("the path", x, ORIGIN, "UD")
        self._check_steps(word)
        if not self._condition.is_free:
            count = len(line_crossings(word, self._line))
            self._check_crossings("path", count, f" of y = {self._line}")
        return self._from_data(word)

    def _length(self) -> int:
        return self._steps

    def _is_plainly_empty(self) -> bool:
        return not self._condition.is_free and self.is_empty()

    def _make_machine(self) -> Machine:
        return Machine([Track(ORIGIN, self._steps, self._downs)], line=self._line)

    def _ranker_for(self, condition: Condition) -> LineRanker:
        end = None if self._downs is None else self._steps - 2 * self._downs
        return LineRanker(self._steps, end, self._line, condition)

    def _data(self, x: LatticePath) -> str:
        return x._word

    def _from_data(self, data: str) -> LatticePath:
        return self.element_class(self, data)

    def _words(self, x: LatticePath) -> list[str]:
        return [x._word]

    def _from_words(self, prefix: str, tails: list[str]) -> list[LatticePath]:
        make = self.element_class
        return [make(self, prefix + tail) for tail in tails]
