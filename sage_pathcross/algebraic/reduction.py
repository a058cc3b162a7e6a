"""A smaller automaton with the same series, since every needless memory may multiply the degree."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from typing import Any

from .automaton import Automaton, Move
from .grammar import trimmed


def _merged(moves: tuple[Move, ...], blocks: Mapping[Hashable, int]) -> tuple[Move, ...]:
    weights: dict[tuple[int, int, int], Any] = defaultdict(int)
    for width, rise, memory, weight in moves:
        weights[width, rise, blocks[memory]] += weight
    return tuple(Move(*key, weights[key]) for key in sorted(weights) if weights[key] != 0)


def _lumped(automaton: Automaton) -> Automaton:
    """Merge the memories that move alike at every height, by Moore's refinement."""
    memories = automaton.memories()
    blocks = {memory: int(memory in automaton.accepting) for memory in memories}
    while True:
        rows = {state: _merged(moves, blocks) for state, moves in automaton.moves.items()}
        habits: dict[Hashable, set[tuple[int, str]]] = defaultdict(set)
        for (height, memory), row in rows.items():
            if row:
                # FLINT's polynomials have no hash, but print in one way only.
                habits[memory].add((height, repr(row)))
        numbers: dict[Hashable, int] = {}
        finer = {
            memory: numbers.setdefault((blocks[memory], frozenset(habits[memory])), len(numbers))
            for memory in memories
        }
        if len(numbers) == len(set(blocks.values())):
            break
        blocks = finer
    return automaton._replace(
        moves={(height, blocks[memory]): row for (height, memory), row in rows.items() if row},
        start=blocks[automaton.start],
        accepting=frozenset(blocks[m] for m in memories if m in automaton.accepting),
    )


def _levelled(automaton: Automaton) -> Automaton:
    """Drop the rises if nothing depends on the height."""
    memories = automaton.memories()
    if automaton.end is not None or any(
        automaton.moves_from(height, memory) != automaton.moves_from(0, memory)
        for height in range(automaton.low, automaton.high + 1)
        for memory in memories
    ):
        return automaton
    moves = {
        (0, memory): tuple(move._replace(rise=0) for move in automaton.moves_from(0, memory))
        for memory in memories
    }
    return automaton._replace(low=0, high=0, moves=moves)


def reduced(automaton: Automaton) -> Automaton:
    """Return an automaton with the same series, whose ``end`` is strictly inside its band."""
    return _lumped(trimmed(_levelled(_lumped(automaton))))
