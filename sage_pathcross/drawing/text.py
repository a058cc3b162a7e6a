"""Pictures as text. Vertices fall on even rows and columns, and steps between them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from .._limits import reserve
from .picture import Picture, Spot


class Glyphs(NamedTuple):
    """The characters of a picture; each path takes its turn in ``east`` and ``north``."""

    up: str
    down: str
    east: str
    north: str
    shared_east: str
    shared_north: str
    vertex: str
    crossing: str
    valley: str
    line: str
    sloping_line: str
    boundary: str
    grid: str
    blocked: str
    through: str


ASCII = Glyphs("/", "\\", "-~.+", "|:!;", "=", "H", "*", "O", "v", "-", "'", "#", ".", "X", "@")
UNICODE = Glyphs("╱", "╲", "─┄━┅", "│┆┃┇", "═", "║", "•", "○", "◇", "╌", "∘", "░", "·", "╳", "▣")


def _size(x: Fraction | int) -> int:
    return ceil(max(x, -x))


def render(picture: Picture, glyphs: Glyphs) -> list[str]:
    left, right, bottom, top = picture.box()
    # Characters are twice as tall as wide, so pictures on the grid get longer steps E.
    wide = 3 if picture.on_grid else 2
    columns, rows = wide * (right - left) + 1, 2 * (top - bottom) + 1
    reserve(12 * columns * rows, "this picture")
    cells = [[" "] * columns for _ in range(rows)]

    def cell(spot: Spot) -> tuple[int, int]:
        return round(2 * (top - spot[1])), round(wide * (spot[0] - left))

    def put(spots: Sequence[Spot], glyph: str) -> None:
        for row, column in map(cell, spots):
            cells[row][column] = glyph

    def along(a: Spot, b: Spot, count: int = 0) -> Iterator[Spot]:
        """Yield spots from one to another, both included: ``count`` apart, or one in each cell."""
        count = count or max(1, _size(wide * (b[0] - a[0])), _size(2 * (b[1] - a[1])))
        for part in (Fraction(i, count) for i in range(count + 1)):
            yield a[0] + part * (b[0] - a[0]), a[1] + part * (b[1] - a[1])

    for a, b in pairwise(picture.line):
        dashes = along(a, b, max(_size(b[0] - a[0]), _size(b[1] - a[1])))
        put([*dashes], glyphs.line if a[1] == b[1] else glyphs.sloping_line)
    for stroke in picture.strokes:
        style = (stroke.style or 0) % len(glyphs.east)
        for a, b in pairwise(stroke.points):
            (dx, dy), alone = (b[0] - a[0], b[1] - a[1]), (stroke.style or 0) == 0
            between = [*map(cell, along(a, b, 2 * abs(dy)))][1:-1]
            for row, column in between:
                is_free = alone or cells[row][column] == " "
                if not dx:
                    cells[row][column] = glyphs.north[style] if is_free else glyphs.shared_north
                elif not dy:
                    cells[row][column] = glyphs.east[style] if is_free else glyphs.shared_east
                else:
                    cells[row][column] = glyphs.up if dx * dy > 0 else glyphs.down
        put(stroke.points, glyphs.vertex)
    put(picture.valleys, glyphs.valley)
    put(picture.crossings, glyphs.crossing)
    put(picture.through, glyphs.through)
    put([*picture.blocked, *([*along(*ends, 2)][1] for ends in picture.closed)], glyphs.blocked)
    behind = [
        (spot, glyphs.boundary)
        for line in picture.boundaries
        for ends in pairwise(line)
        for spot in along(*ends)
    ]
    behind += [
        ((x, a[1]), glyphs.grid)
        for a, b in picture.grid
        if a[1] == b[1]
        for x in range(a[0], b[0] + 1)
    ]
    for spot, glyph in behind:
        row, column = cell(spot)
        if cells[row][column] == " ":
            cells[row][column] = glyph
    return ["".join(row).rstrip() for row in cells]
