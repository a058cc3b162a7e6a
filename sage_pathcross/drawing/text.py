"""Pictures as text. Vertices fall on even rows and columns, and steps between them."""

from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from .._limits import reserve
from .picture import Picture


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
    boundary: str


ASCII = Glyphs("/", "\\", "-~.+", "|:!;", "=", "H", "*", "O", "v", "-", "#")
UNICODE = Glyphs("╱", "╲", "─┄━┅", "│┆┃┇", "═", "║", "•", "○", "◇", "╌", "░")


def render(picture: Picture, glyphs: Glyphs) -> list[str]:
    left, right, bottom, top = picture.box()
    steps = [step for stroke in picture.strokes for step in pairwise(stroke.points)]
    # Characters are twice as tall as wide, so N/E pictures get longer steps E.
    wide = 3 if any(a[0] == b[0] or a[1] == b[1] for a, b in steps) else 2
    columns, rows = wide * (right - left) + 1, 2 * (top - bottom) + 1
    reserve(12 * columns * rows, "this picture")
    grid = [[" "] * columns for _ in range(rows)]

    def put(x: int, y: int, glyph: str) -> None:
        grid[2 * (top - y)][wide * (x - left)] = glyph

    if picture.line:
        (x0, y0), (x1, y1) = picture.line
        for x in range(x0, x1 + 1):
            put(x, y0 + (x - x0) * (y1 != y0), glyphs.line if y0 == y1 else glyphs.up)
    for stroke in picture.strokes:
        style = (stroke.style or 0) % len(glyphs.east)
        for (x, y), (u, v) in pairwise(stroke.points):
            row, column = grid[2 * top - y - v], wide * (x - left)
            if x == u:
                row[column] = glyphs.north[style] if row[column] == " " else glyphs.shared_north
            elif y == v:
                glyph = glyphs.east[style] if row[column + 1] == " " else glyphs.shared_east
                row[column + 1 : column + wide] = glyph * (wide - 1)
            else:
                row[column + 1] = glyphs.up if v > y else glyphs.down
        for point in stroke.points:
            put(*point, glyphs.vertex)
    for points, glyph in (picture.valleys, glyphs.valley), (picture.crossings, glyphs.crossing):
        for point in points:
            put(*point, glyph)
    for boundary in picture.boundaries:
        for a, b in pairwise(boundary):
            across, up = Fraction(wide * (b[0] - a[0])), Fraction(2 * (b[1] - a[1]))
            cells = max(1, ceil(abs(across)), ceil(abs(up)))
            for along in (Fraction(i, cells) for i in range(cells + 1)):
                row = grid[round(2 * (top - a[1]) - up * along)]
                column = round(wide * (a[0] - left) + across * along)
                row[column] = glyphs.boundary if row[column] == " " else row[column]
    return ["".join(row).rstrip() for row in grid]
