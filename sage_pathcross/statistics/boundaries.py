"""Floors and ceilings: a height for each position, which is ``x + y`` on an N/E path."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

from ..steps.spelling import spell

Height = Fraction | int


@dataclass(frozen=True)
class Line:
    """A straight boundary. It costs no memory, however long the paths are."""

    intercept: Height
    slope: Height = 0

    def covers(self, position: int) -> bool:
        return True

    def at(self, position: int) -> Height:
        return self.intercept + self.slope * position

    def argument(self) -> Any:
        """Return what a user would pass to get this boundary."""
        return "diagonal" if self.slope else self.intercept

    def describe(self, letters: str) -> str:
        if self.slope:
            return "the diagonal"
        return f"{'y' if letters == 'UD' else 'y - x'} = {self.intercept}"


@dataclass(frozen=True)
class Curve:
    """A boundary with a height for each position at which some path has a vertex."""

    points: tuple[tuple[int, Height], ...]

    @cached_property
    def heights(self) -> Mapping[int, Height]:
        return dict(self.points)

    def covers(self, position: int) -> bool:
        return position in self.heights

    def at(self, position: int) -> Height:
        return self.heights[position]

    def argument(self) -> Any:
        return dict(self.points)

    def word(self) -> str | None:
        """Return the steps of the boundary, if it is a path."""
        steps = [(j - i, v - u) for (i, u), (j, v) in pairwise(self.points)]
        if self.points[0][1] % 1 or not set(steps) <= {(1, 1), (1, -1)}:
            return None
        return "".join("U" if rise > 0 else "D" for _, rise in steps)

    def describe(self, letters: str) -> str:
        if word := self.word():
            steps = spell(word if len(word) <= 40 else f"{word[:20]}...{word[-10:]}", letters)
            start = self.points[0][1]
            return f"the path {steps}" + (f" from height {start}" if start else "")
        shown = [str(height) for _, height in self.points[:13]]
        if len(self.points) > 13:
            shown[10:] = "...", str(self.points[-1][1])
        return f"the heights {', '.join(shown)}"


Boundary = Line | Curve


def is_level(boundary: Boundary) -> bool:
    return isinstance(boundary, Line) and not boundary.slope
