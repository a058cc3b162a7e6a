"""Samples from any set, with exactly the law of some weights."""

from functools import cache, lru_cache, partial
from itertools import accumulate
from operator import add
from random import Random
from typing import Any

from gmpy2 import mpfr

from ..statistics.conditions import Conditions
from ..steps.tracks import Tracks
from ..transfer import estimates
from ..transfer.tuples.automaton import TupleAutomaton
from ..transfer.tuples.sweep import STATE_BYTES
from ..transfer.weighted import Weights, float_factor, floats
from . import choosing
from .table import Layers, ways_to_finish


class WeightedSampler:
    """Each step is chosen by the weight of the ways to finish after it, from a table of floats."""

    def __init__(self, tracks: Tracks, conditions: Conditions, weights: Weights) -> None:
        self._tracks, self._conditions, self._weights = tracks, conditions, weights
        # States are numbered as they are met, so one automaton serves every precision.
        self._automaton = TupleAutomaton(
            tracks, conditions, list(weights), lambda a: a if any(a) else None
        )
        self._reader = partial(self._automaton.reader, combine=_added)
        self._opening = self._automaton.opening(_added)
        self._table = cache(self._table_at)

    def _table_at(self, precision: int) -> tuple[Layers, Any]:
        """Return the ways to finish, and what gives the weight of some amounts."""
        assert self._opening
        factor = lru_cache(2**16)(partial(float_factor, list(self._weights.values())))
        sizes = estimates.layer_sizes(
            self._tracks, self._conditions, list(self._weights), merge=False
        )
        layers = ways_to_finish(
            self._automaton,
            self._reader,
            self._opening[1],
            lambda amounts, ways: factor(amounts) * ways,
            mpfr(1),
            sizes,
            STATE_BYTES + precision // 8,
        )
        return layers, factor

    def has_weight(self) -> bool:
        """Return whether some element has a weight that is not zero."""
        if not self._opening:
            return False
        _, start, amounts = self._opening
        with floats(choosing.FIRST_PRECISION):
            layers, factor = self._table(choosing.FIRST_PRECISION)
            return bool(layers[0][start] and factor(amounts or ()))

    def _running_sums(self, moves: list[Any], precision: int) -> tuple[list[mpfr], mpfr]:
        layers, factor = self._table(precision)
        ways = [layers[move[0]][move[1]] if move else 0 for move in moves]
        weights = (x * factor(move[2] or ()) if x else mpfr(0) for x, move in zip(ways, moves))
        sums = list(accumulate(weights))
        return sums, sums[-1]

    def sample(self, random: Random) -> str:
        """Return an interleaved word; the set must have some weight."""
        assert self._opening
        (index, state, _), steps, codes = self._opening, self._tracks.steps, []
        while index < self._tracks.length:
            read = self._reader(index)
            moves: list[Any] = [read(state, rank) for rank in range(len(steps))]
            rank = choosing.choose(partial(self._running_sums, moves), random)
            index, state, _ = moves[rank]
            codes.append(steps.codes[rank])
        return "".join(codes)


def _added(one: tuple[int, ...], other: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(map(add, one, other))
