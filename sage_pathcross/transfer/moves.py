"""The transitions of the automaton, which are worked out once for each situation."""

from collections.abc import Callable
from typing import Any

# What to add to the state, and the weight, where ``None`` is 1; or ``None``, for no way on.
Move = tuple[int, Any] | None

# The move that changes nothing.
STAY = 0, None


class Moves(dict[int, Move]):
    """The move for each situation, found when it is first asked for."""

    def __init__(self, find: Callable[[int], Move]) -> None:
        self._find = find

    def __missing__(self, situation: int) -> Move:
        move = self[situation] = self._find(situation)
        return move
