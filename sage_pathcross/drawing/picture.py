"""What a picture shows, in lattice coordinates, whatever it is rendered with."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, groupby
from math import ceil, floor
from typing import NamedTuple

from .._limits import reserve
from ..statistics.boundaries import Boundary
from ..steps import words
from ..steps.words import Placed, Point

# A point that need not be a vertex.
Spot = tuple[int | Fraction, int | Fraction]

# How many steps of a long path an outline shows.
_OUTLINE = 1000


class Stroke(NamedTuple):
    """A path's vertices, and which colour and dash it takes; ``None`` is a faint shadow."""

    points: list[Point]
    style: int | None


class Picture(NamedTuple):
    """Paths with their marks. The reference line, if any, is given by two points on it."""

    strokes: list[Stroke]
    crossings: list[Point]
    valleys: list[Point]
    line: tuple[Point, Point] | None = None
    boundaries: Sequence[list[Spot]] = ()

    def box(self) -> tuple[int, int, int, int]:
        """Return the least and greatest ``x``, and then ``y``."""
        lines = [*(stroke.points for stroke in self.strokes), self.line or (), *self.boundaries]
        points = [point for line in lines for point in line]
        xs, ys = zip(*points) if points else ((0,), (0,))
        return floor(min(xs)), ceil(max(xs)), floor(min(ys)), ceil(max(ys))

    def over(self, earlier: "Picture") -> "Picture":
        """Return the picture with the paths of an earlier one as shadows."""
        shadows = [Stroke(stroke.points, None) for stroke in earlier.strokes]
        return self._replace(strokes=shadows + self.strokes)

    def within(self, boundaries: Sequence[Boundary], letters: str) -> "Picture":
        """Return the picture with the parts of some boundaries that come near its paths."""
        if not (boundaries and self.strokes):
            return self
        points = [point for stroke in self.strokes for point in stroke.points]
        positions, heights = zip(*(p if letters == "UD" else (sum(p), p[1] - p[0]) for p in points))
        # A boundary far out of reach would shrink the paths to nothing.
        reach = max(len(stroke.points) for stroke in self.strokes) // 2 + 5
        low, high, drawn = min(heights) - reach, max(heights) + reach, []
        for boundary in boundaries:
            spots = ((position, boundary.at(position)) for position in sorted(set(positions)))
            for is_near, run in groupby(spots, lambda spot: low <= spot[1] <= high):
                if is_near:
                    drawn.append(corners([_spot(*spot, letters) for spot in run]))
        return self._replace(boundaries=sorted(drawn))

    def marked(self, crossings: bool, valleys: bool) -> "Picture":
        return self._replace(crossings=self.crossings * crossings, valleys=self.valleys * valleys)


def _spot(position: int, height: int | Fraction, letters: str) -> Spot:
    if letters == "UD":
        return position, height
    return Fraction(position - height, 2), Fraction(position + height, 2)


def vertices(word: str, start: Point, letters: str) -> list[Point]:
    moves = {"U": (1, 1), "D": (1, -1)} if letters == "UD" else {"U": (0, 1), "D": (1, 0)}
    points = [start]
    x, y = start
    for letter in word:
        dx, dy = moves[letter]
        x, y = x + dx, y + dy
        points.append((x, y))
    return points


def of_path(word: str, start: Point, letters: str, line: int | None) -> Picture:
    """Return a path, and a line that is ``line`` above its start unless that is ``None``."""
    reserve(1000 * len(word), "this picture")
    points = vertices(word, start, letters)
    picture = Picture([Stroke(points, 0)], [], [points[i] for i in words.valleys(word)])
    # A line far out of the path's reach would shrink the path to nothing.
    if line is None or abs(line) > len(word) + 5:
        return picture
    x, y = start
    if letters == "UD":
        ends = (x - 1, y + line), (x + len(word) + 1, y + line)
    else:
        east = word.count("D")
        ends = (x - 1, y + line - 1), (x + east + 1, y + line + east + 1)
    crossings = [points[i] for i in words.line_crossings(word, line)]
    return picture._replace(crossings=crossings, line=ends)


def of_tuple(paths: Sequence[Placed]) -> Picture:
    singles = [of_path(path.word, path.start, "NE", None) for path in paths]
    crossings = [c.point for pair in combinations(paths, 2) for c in words.pair_crossings(*pair)]
    return Picture(
        [single.strokes[0]._replace(style=i) for i, single in enumerate(singles)],
        list(dict.fromkeys(crossings)),
        list(dict.fromkeys(point for single in singles for point in single.valleys)),
    )


def outline(paths: Sequence[Placed], letters: str, line: int | None) -> Picture:
    """Return long paths through some of their vertices, with no marks; ``line`` is a height."""
    strokes = []
    for style, (word, (x, y)) in enumerate(paths):
        points, stride = [(x, y)], len(word) // _OUTLINE + 1
        for done in range(0, len(word), stride):
            steps, downs = min(stride, len(word) - done), word.count("D", done, done + stride)
            x, y = (
                (x + steps, y + steps - 2 * downs)
                if letters == "UD"
                else (x + downs, y + steps - downs)
            )
            points.append((x, y))
        strokes.append(Stroke(points, style))
    picture = Picture(strokes, [], [])
    left, right, bottom, top = picture.box()
    if line is None or not 2 * bottom - top <= line <= 2 * top - bottom:
        return picture
    return picture._replace(line=((left, line), (right, line)))


def stretch(width: int, height: int) -> float:
    """Return by how much to exaggerate heights, so that a long path is not a flat streak."""
    return max(1.0, width / (4 * max(height, 8))) if width > 80 else 1.0


def corners(points: Sequence[Spot]) -> list[Spot]:
    """Return the ends of a path and the vertices where it turns."""
    turns = [
        b
        for a, b, c in zip(points, points[1:], points[2:])
        if (a[0] + c[0], a[1] + c[1]) != (2 * b[0], 2 * b[1])
    ]
    return [points[0], *turns, points[-1]]


class Style(NamedTuple):
    """A colour as RGB, and a dash by its name in matplotlib and in TikZ."""

    color: tuple[float, float, float]
    dash: str
    tikz_dash: str


_COLORS = (
    (0.84, 0.15, 0.16), (0.1, 0.3, 0.85), (0.1, 0.55, 0.2), (0.9, 0.55, 0.0),
    (0.55, 0.25, 0.7), (0.45, 0.3, 0.2), (0.85, 0.3, 0.65),
)  # fmt: skip
_DASHES = ("-", "solid"), ("--", "dashed"), (":", "dotted"), ("-.", "dashdotted")

SHADOW = Style((0.65, 0.65, 0.65), ":", "dotted")
VALLEY_COLOR = (0.0, 0.5, 0.5)
BOUNDARY_COLOR = (0.95, 0.78, 0.45)


def style_of(stroke: Stroke, picture: Picture) -> Style:
    if stroke.style is None:
        return SHADOW
    if all(not other.style for other in picture.strokes):
        return Style((0.0, 0.0, 0.0), *_DASHES[0])
    return Style(_COLORS[stroke.style % len(_COLORS)], *_DASHES[stroke.style % len(_DASHES)])
