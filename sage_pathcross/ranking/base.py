"""Lexicographic order on words, from the number of ways to finish each prefix."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

State = Any

# The last letters of a word come from lists shared by all prefixes that reach one state.
_TAIL = 8
_TAILS_KEPT = 4096
_MOVES_KEPT = 2**15


class Ranker(ABC):
    """A set of words of one ``length`` in U < D, as a tree of hashable states from ``start``."""

    length: int
    start: State
    # Whether it takes next to no time to see if there is any word.
    is_quick = False

    @abstractmethod
    def step(self, state: State, down: bool) -> State | None:
        """Return the state after one more letter, or ``None`` if that cannot lead anywhere."""

    @abstractmethod
    def count(self, state: State) -> Any:
        """Return the number of ways to finish from ``state``."""

    def total(self) -> Any:
        """Return the number of words; a subclass may find that with less than it needs to rank."""
        return self.count(self.start)

    def is_viable(self, state: State) -> bool:
        """Return whether ``count(state)`` is positive; a subclass may know without counting."""
        return bool(self.count(state))

    def _child(self, state: State, down: bool) -> State | None:
        child = self.step(state, down)
        return child if child is not None and self.is_viable(child) else None

    def _count_up(self, state: State) -> tuple[State | None, Any]:
        up = self.step(state, False)
        return up, 0 if up is None else self.count(up)

    def rank(self, word: str) -> int:
        """Return the rank of a word of the set."""
        state, rank = self.start, 0
        for letter in word:
            if letter == "D":
                rank += self._count_up(state)[1]
            state = self.step(state, letter == "D")
        return int(rank)

    def unrank(self, rank: int) -> str:
        """Return the word of a rank that is in range."""
        state, letters = self.start, []
        for _ in range(self.length):
            up, count = self._count_up(state)
            if rank < count:
                state = up
                letters.append("U")
            else:
                state, rank = self.step(state, True), rank - count
                letters.append("D")
        return "".join(letters)

    def _tails(self, state: State, length: int, known: dict[State, list[str]]) -> list[str]:
        if not length:
            return [""]
        if state not in known:
            known[state] = [
                letter + tail
                for letter in "UD"
                if (child := self._child(state, letter == "D")) is not None
                for tail in self._tails(child, length - 1, known)
            ]
        return known[state]

    def batches(self, first: str = "") -> Iterator[tuple[str, list[str]]]:
        """Yield the words in order, from ``first`` if given, as prefixes with their tails."""
        depth = max(self.length - _TAIL, 0)
        known: dict[State, list[str]] = {}
        child = lru_cache(maxsize=_MOVES_KEPT)(self._child)
        prefix: list[str] = []
        # Where U was taken, and D is still to be tried.
        pending: list[tuple[int, State]] = []
        state = self.start if self.is_viable(self.start) else None
        while state is not None:
            for position in range(len(prefix), depth):
                up = None if first[position : position + 1] == "D" else child(state, False)
                if up is None:
                    state = child(state, True)
                    prefix.append("D")
                else:
                    pending.append((position, state))
                    state = up
                    prefix.append("U")
            if len(known) > _TAILS_KEPT:
                known.clear()
            tails = self._tails(state, self.length - depth, known)
            yield "".join(prefix), tails[tails.index(first[depth:]) :] if first else tails
            first, state = "", None
            while pending and state is None:
                position, branch = pending.pop()
                state = child(branch, True)
                prefix[position:] = "D"


class Nothing(Ranker):
    """The empty set."""

    length, start, is_quick = 0, (), True

    def step(self, state: State, down: bool) -> None:
        return None

    def count(self, state: State) -> int:
        return 0
