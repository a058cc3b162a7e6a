"""
Paths of every length, as a finite automaton beside the height.

The Dyck paths by peaks have the memories 0 and 1, for "the last step rose". Height 0 has no step
down, and every greater height moves as height 1 does::

    (0, 0): Edge(1, +1, 1, (0,))
    (1, 0): Edge(1, +1, 1, (0,)), Edge(1, -1, 0, (0,))
    (1, 1): Edge(1, +1, 1, (0,)), Edge(1, -1, 0, (1,))
"""

from collections.abc import Mapping
from typing import NamedTuple


class Edge(NamedTuple):
    """A step, the memory after it, and what it adds to each weighed statistic."""

    width: int
    rise: int
    memory: int
    amounts: tuple[int, ...]


class Machine(NamedTuple):
    """
    The paths from height 0 and memory 0 to an ``accepting`` memory, at ``end`` or at any height.

    ``edges[height, memory]`` are the ways on, for the heights of the *band* from ``low`` to
    ``high``, which holds 0 and ``end``; a missing entry has none. A height beyond the band moves
    as the nearer of ``low`` and ``high`` does. A boundary is only a lack of edges that pass it.

    A path of size ``n`` has the width ``unit * n``, and no accepted path has any other width.
    """

    low: int
    high: int
    edges: Mapping[tuple[int, int], tuple[Edge, ...]]
    accepting: frozenset[int]
    end: int | None
    unit: int = 1
