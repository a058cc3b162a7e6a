"""
Ranking pairs with any endpoints, by the paper's counts.

Cut where the later path starts and where the earlier one ends. In between, the starts lie
on one antidiagonal and so do the ends, so they are equal or strictly ordered and the theorem
applies. Two paths on one vertex that came from different sides count as strictly ordered.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from gmpy2 import mpz

from .._arguments import Condition
from ..arithmetic.large_integers import ZERO, BinomialSum
from ..steps.words import Point
from ..theorems.pairs import Kind
from ..transfer.automaton import Machine
from .tuples import State, TupleRanker

# Two columns on one antidiagonal, or on two.
Columns = tuple[int, int]


def _cut(start: Point, end: Point, time: int) -> Iterator[Point]:
    """Return the vertices that the paths from ``start`` to ``end`` can have at ``time``."""
    columns = range(max(start[0], time - end[1]), min(end[0], time - start[1]) + 1)
    return ((x, time - x) for x in columns)


class _Middle:
    """The pairs between two antidiagonals ``steps`` apart; ``side`` is as in the machine."""

    def __init__(self, steps: int, starts: Columns, ends: Columns, side: int) -> None:
        self.steps = steps
        self.easts = ends[0] - starts[0], ends[1] - starts[1]
        self.outer, self.inner = max(ends) - min(starts), min(ends) - max(starts)
        order = (ends[0] < ends[1]) - (ends[0] > ends[1])
        if side and order:
            self.kind = Kind.SAME_ORDER if side == order else Kind.SWITCHED
        else:
            self.kind = Kind.ONE_COMMON if side or order else Kind.BOTH_COMMON
        # The last j for which f_j is not zero.
        self.last = min(steps - self.outer, self.inner)

    def index(self, r: int) -> int:
        """Return the ``j`` of the first ``f_j`` for ``r`` crossings; no two give equal counts."""
        if r <= 0:
            return 0
        return r + 1 if self.kind is Kind.BOTH_COMMON else self.kind.flips(r)

    def allows(self, low: int, high: int) -> bool:
        j = self.index(low)
        return high >= 0 and (j == 0 or j <= self.last) and j < self.index(high + 1)


class PairRanker(TupleRanker):
    """Pairs under any condition, in time polynomial in their length."""

    def __init__(self, machine: Machine, ends: Sequence[Point], condition: Condition) -> None:
        super().__init__(machine, ends)
        self._condition = condition
        self._windows = partial(condition.windows, machine.most_crossings())
        self._stop = min(map(sum, ends))
        self._from_aligned = lru_cache(maxsize=4096)(self._count_aligned)

    def _aligned(self, state: State) -> Iterator[tuple[list[Point], Point, Point, int, int]]:
        """Yield the ways to bring both paths to one antidiagonal, with the side and crossings."""
        points = self._points(state)
        time, before = max(map(sum, points)), self._machine.side(state[1])
        for one in _cut(points[0], self._ends[0], time):
            for other in _cut(points[1], self._ends[1], time):
                side = (one < other) - (one > other) or before
                yield points, one, other, side, state[2] + (side * before < 0)

    def _middles(
        self, one: Point, other: Point, side: int
    ) -> Iterator[tuple[_Middle, Point, Point]]:
        steps = self._stop - sum(one)
        for a in _cut(one, self._ends[0], self._stop):
            for b in _cut(other, self._ends[1], self._stop):
                yield _Middle(steps, (one[0], other[0]), (a[0], b[0]), side), a, b

    def _at_least(self, middle: _Middle, r: int) -> mpz:
        binomial, steps, first = self._binomials, middle.steps, middle.index(r)
        if not first:
            return binomial(steps, middle.easts[0]) * binomial(steps, middle.easts[1])
        if middle.kind is not Kind.BOTH_COMMON:
            return binomial(steps, middle.outer + first) * binomial(steps, middle.inner - first)
        total = BinomialSum(binomial)
        for j in range(first, middle.last + 1):
            sign = -2 if (j - first) % 2 else 2
            total.add(sign, [(steps, middle.outer + j), (steps, middle.inner - j)])
        return total.value()

    def _count_aligned(self, one: Point, other: Point, side: int, crossings: int) -> mpz:
        total = ZERO
        for middle, a, b in self._middles(one, other, side):
            ways = ZERO
            for low, high in self._windows():
                if middle.allows(low - crossings, high - crossings):
                    ways += self._at_least(middle, low - crossings)
                    ways -= self._at_least(middle, high + 1 - crossings)
            if ways:
                total += ways * self._paths(a, self._ends[0]) * self._paths(b, self._ends[1])
        return total

    def _is_over(self, state: State) -> bool:
        """Return whether the paths will never again be on one antidiagonal."""
        return max(map(sum, self._points(state))) > self._stop

    def count(self, state: State) -> mpz:
        if self._is_over(state):
            return self._free(state) if self._condition.allows(state[2]) else ZERO
        total = ZERO
        for points, one, other, side, crossings in self._aligned(state):
            ways = self._paths(points[0], one) * self._paths(points[1], other)
            total += ways * self._from_aligned(one, other, side, crossings)
        return total

    def is_viable(self, state: State) -> bool:
        if self._is_over(state):
            return self._condition.allows(state[2])
        return any(
            middle.allows(low - crossings, high - crossings)
            for _, one, other, side, crossings in self._aligned(state)
            for middle, _, _ in self._middles(one, other, side)
            for low, high in self._windows()
        )
