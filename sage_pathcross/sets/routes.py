"""What the sets of tuples share: steps N and E, from each start to its end."""

from collections.abc import Sequence
from typing import Any

from ..elements.path_tuple import PathTuple, placed_words
from ..steps.words import Placed, Point, step_counts
from ..transfer.automaton import Machine, Track
from .base import PathSet


class RouteSet(PathSet):
    """Tuples whose path ``i`` runs from ``_starts[i]`` to ``_ends[i]``."""

    Element = PathTuple

    _starts: tuple[Point, ...]
    _ends: tuple[Point, ...]
    _disjoint = False

    def _routes(self) -> list[tuple[Point, Point]]:
        return list(zip(self._starts, self._ends))

    def _number_of_paths(self) -> int:
        return len(self._starts)

    def _repr_routes(self) -> str:
        return ", ".join(f"{start} -> {end}" for start, end in self._routes()) or "(none)"

    def _check_paths(self, paths: Sequence[Placed]) -> None:
        raise NotImplementedError

    def _element_constructor_(self, x: Any) -> PathTuple:
        paths = placed_words(x, self._starts)
        for i, (path, end) in enumerate(zip(paths, self._ends)):
            if path.end != end:
                raise ValueError(f"path {i} ends at {path.end}, needs to end at {end}")
        self._check_paths(paths)
        return self._from_data(paths)

    def _is_void(self) -> bool:
        return super()._is_void() or any(min(step_counts(*route)) < 0 for route in self._routes())

    def _make_machine(self) -> Machine:
        return Machine([Track.between(*route) for route in self._routes()], disjoint=self._disjoint)

    def _data(self, x: PathTuple) -> tuple[Placed, ...]:
        return x._paths

    def _from_data(self, data: Sequence[Placed]) -> PathTuple:
        return self.element_class(self, data)

    def _words(self, x: PathTuple) -> list[str]:
        return [path.word for path in x._paths]

    def _from_words(self, prefix: str, tails: list[str]) -> list[PathTuple]:
        split, make = self._machine.split, self.element_class
        return [make(self, map(Placed, split(prefix + tail), self._starts)) for tail in tails]
