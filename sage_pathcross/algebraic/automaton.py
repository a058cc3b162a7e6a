"""A machine with weighted steps: what the algebra starts from, and the sweep that checks it."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple


class Move(NamedTuple):
    width: int
    rise: int
    memory: Hashable
    weight: Any


class Automaton(NamedTuple):
    """The fields mean what those of a ``Machine`` do, but the first memory is ``start``."""

    low: int
    high: int
    moves: Mapping[tuple[int, Hashable], tuple[Move, ...]]
    start: Hashable
    accepting: frozenset[Hashable]
    end: int | None
    unit: int

    def moves_from(self, height: int, memory: Hashable) -> tuple[Move, ...]:
        return self.moves.get((min(max(height, self.low), self.high), memory), ())

    def accepts(self, height: int, memory: Hashable) -> bool:
        return memory in self.accepting and self.end in (None, height)

    def all_moves(self) -> list[Move]:
        return [move for moves in self.moves.values() for move in moves]

    def memories(self) -> list[Hashable]:
        sources, targets = (m for _, m in self.moves), (move.memory for move in self.all_moves())
        return list(dict.fromkeys([self.start, *sources, *targets]))

    def section(self, residue: int, period: int) -> "Automaton":
        """Return the automaton of the paths whose size is ``residue`` modulo ``period``."""
        modulus = period * self.unit
        moves: dict[tuple[int, Hashable], tuple[Move, ...]] = {
            (height, (memory, x)): tuple(
                move._replace(memory=(move.memory, (x + move.width) % modulus)) for move in row
            )
            for (height, memory), row in self.moves.items()
            for x in range(modulus)
        }
        accepting = frozenset((memory, residue * self.unit) for memory in self.accepting)
        return self._replace(moves=moves, start=(self.start, 0), accepting=accepting)

    def sweep(self, count: int, one: Any) -> list[Any]:
        """Return the total weight of each size below ``count``, straight from the definition."""
        last = (count - 1) * self.unit
        steepest = max((abs(move.rise) for move in self.all_moves()), default=0)
        columns: dict[int, dict[tuple[int, Hashable], Any]] = defaultdict(dict)
        columns[0][0, self.start] = one
        totals = [0 * one] * count
        for x in range(last + 1):
            for (height, memory), weight in columns.pop(x, {}).items():
                if self.end is not None and abs(height - self.end) > steepest * (last - x):
                    continue
                if self.accepts(height, memory):
                    totals[x // self.unit] = totals[x // self.unit] + weight
                for move in self.moves_from(height, memory):
                    column, state = columns[x + move.width], (height + move.rise, move.memory)
                    more = weight * move.weight
                    column[state] = column[state] + more if state in column else more
        return totals
