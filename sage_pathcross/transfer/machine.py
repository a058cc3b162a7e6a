"""
The automaton of the paths of every length, as a finite table.

The Dyck paths by peaks have the memories 0 and 1, for "the last step rose". Height 0 has no step
down, and every greater height moves as height 1 does::

    (0, 0): Edge(1, +1, 1, (0,))
    (1, 0): Edge(1, +1, 1, (0,)), Edge(1, -1, 0, (0,))
    (1, 1): Edge(1, +1, 1, (0,)), Edge(1, -1, 0, (1,))

A *weight* is at first the amounts that a step adds to the weighed statistics, as here. The algebra
puts an element of a ring in their place.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple

Amounts = tuple[int, ...]


class Edge(NamedTuple):
    """A step, the memory after it, and its weight."""

    width: int
    rise: int
    memory: Hashable
    weight: Any


class Machine(NamedTuple):
    """
    The paths from height 0 and ``start`` to an ``accepting`` memory, at ``end`` or at any height.

    ``edges[height, memory]`` are the ways on, for the heights of the *band* from ``low`` to
    ``high``, which holds 0 and ``end``; a missing entry has none. A height beyond the band moves
    as the nearer of ``low`` and ``high`` does. A boundary is only a lack of edges that pass it.

    ``accepting[memory]`` is the weight of stopping there; as amounts, it holds the values of the
    statistics before the first step too. A path of size ``n`` has the width ``unit * n``, and no
    accepted path has any other width.
    """

    low: int
    high: int
    edges: Mapping[tuple[int, Hashable], tuple[Edge, ...]]
    accepting: Mapping[Any, Any]
    end: int | None
    unit: int = 1
    start: Hashable = 0

    def edges_from(self, height: int, memory: Hashable) -> tuple[Edge, ...]:
        return self.edges.get((min(max(height, self.low), self.high), memory), ())

    def accepts(self, height: int, memory: Hashable) -> bool:
        return memory in self.accepting and self.end in (None, height)

    def all_edges(self) -> list[Edge]:
        return [edge for edges in self.edges.values() for edge in edges]

    def memories(self) -> list[Hashable]:
        sources, targets = (m for _, m in self.edges), (edge.memory for edge in self.all_edges())
        return list(dict.fromkeys([self.start, *sources, *targets]))

    def mapped(self, of_step: Callable[[Edge], Any], of_stop: Callable[[Any], Any]) -> "Machine":
        """Return the machine with new weights, made from each edge and each weight of stopping."""
        edges = {
            state: tuple([Edge(*edge[:3], of_step(edge)) for edge in row])
            for state, row in self.edges.items()
        }
        accepting = {memory: of_stop(weight) for memory, weight in self.accepting.items()}
        return self._replace(edges=edges, accepting=accepting)

    def section(self, residue: int, period: int) -> "Machine":
        """Return the machine of the paths whose size is ``residue`` modulo ``period``."""
        modulus = period * self.unit
        edges: dict[tuple[int, Hashable], tuple[Edge, ...]] = {
            (height, (memory, x)): tuple(
                edge._replace(memory=(edge.memory, (x + edge.width) % modulus)) for edge in row
            )
            for (height, memory), row in self.edges.items()
            for x in range(modulus)
        }
        accepting = {(memory, residue * self.unit): x for memory, x in self.accepting.items()}
        return self._replace(edges=edges, start=(self.start, 0), accepting=accepting)

    def sweep(self, count: int, one: Any) -> list[Any]:
        """Return the total weight of each size below ``count``, straight from the definition."""
        last = (count - 1) * self.unit
        steepest = max((abs(edge.rise) for edge in self.all_edges()), default=0)
        columns: dict[int, dict[tuple[int, Hashable], Any]] = defaultdict(dict)
        columns[0][0, self.start] = one
        totals = [0 * one] * count
        for x in range(last + 1):
            for (height, memory), weight in columns.pop(x, {}).items():
                if self.end is not None and abs(height - self.end) > steepest * (last - x):
                    continue
                if self.accepts(height, memory):
                    totals[x // self.unit] = (
                        totals[x // self.unit] + weight * self.accepting[memory]
                    )
                for edge in self.edges_from(height, memory):
                    column, state = columns[x + edge.width], (height + edge.rise, edge.memory)
                    more = weight * edge.weight
                    column[state] = column[state] + more if state in column else more
        return totals
