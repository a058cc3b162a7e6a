"""Pictures and bar charts as Sage ``Graphics``."""

from collections.abc import Sequence
from fractions import Fraction
from math import cos, pi, sin
from types import ModuleType
from typing import Any

from ..steps.words import Point
from .picture import VALLEY_COLOR, Picture, corners, stretch, style_of

# Beyond this extent, steps are too short for a dot at each vertex and a diamond at each valley.
_DETAILED = 80


def plotting() -> ModuleType:
    """Return ``sage.plot.all``, or raise an error that names the extra."""
    try:
        import sage.plot.all
    except ImportError as error:
        raise ImportError(
            "plotting needs the extra [plot] of sage_pathcross: pip install passagemath-plot"
        ) from error
    return sage.plot.all


def _shown(graphics: Any, defaults: dict[str, Any], show: dict[str, Any]) -> Any:
    settings = defaults | show
    if "aspect_ratio" in settings:
        graphics.set_aspect_ratio(settings.pop("aspect_ratio"))
    graphics._set_extra_kwds(settings)
    return graphics


def _split(options: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the options of the drawn objects, and those of ``show``."""
    own = dict(options)
    show = plotting().Graphics._extract_kwds_for_show(own)
    if "rgbcolor" in own:
        own["color"] = own.pop("rgbcolor")
    return own, show


def _draw(
    picture: Picture, offset: Point, extent: int, ratio: float, options: dict[str, Any]
) -> Any:
    plot = plotting()
    graphics = plot.Graphics()
    detailed = extent <= _DETAILED

    def moved(points: Sequence[Point]) -> list[Point]:
        return [(x + offset[0], y + offset[1]) for x, y in points]

    def ring(centre: Point, radius: float, sides: int, color: Any, thickness: float) -> Any:
        angles = [2 * pi * i / sides for i in range(sides + 1)]
        points = [
            (centre[0] + radius * cos(a), centre[1] + radius * sin(a) / ratio) for a in angles
        ]
        return plot.line(points, color=color, thickness=thickness, zorder=6)

    if picture.line:
        graphics += plot.line(moved(picture.line), color="gray", linestyle="--", zorder=1)
    for stroke in picture.strokes:
        style = style_of(stroke, picture)
        look = {"color": style.color, "linestyle": style.dash, "thickness": 1, "zorder": 2}
        if stroke.style is not None:
            look |= {"thickness": 2.2 if extent <= 40 else 1.5 if detailed else 0.9, "zorder": 3}
            look |= {
                name: value[stroke.style % len(value)] if isinstance(value, list) else value
                for name, value in options.items()
            }
        graphics += plot.line(moved(corners(stroke.points)), **look)
        if detailed and stroke.style is not None:
            size = 22 if extent <= 25 else 6
            graphics += plot.point(moved(stroke.points), color=look["color"], size=size, zorder=4)
    radius = max(0.22, extent / 130)
    marks = [
        ring(p, radius, 24, "black", 1.3 if detailed else 0.8) for p in moved(picture.crossings)
    ]
    if detailed:
        marks += [ring(p, 1.2 * radius, 4, VALLEY_COLOR, 1.1) for p in moved(picture.valleys)]
    elif picture.valleys:
        marks += [plot.point(moved(picture.valleys), color=VALLEY_COLOR, size=4, zorder=5)]
    for mark in marks:
        graphics.add_primitive(mark[0])
    return graphics


def _frame(left: float, right: float, bottom: float, top: float, ratio: float) -> dict[str, Any]:
    margin = max(0.5, (right - left) / 60, (top - bottom) / 60)
    return {
        "axes": False,
        "aspect_ratio": ratio,
        "xmin": left - margin,
        "xmax": right + margin,
        "ymin": bottom - margin / ratio,
        "ymax": top + margin / ratio,
    }


def render(picture: Picture, options: dict[str, Any]) -> Any:
    own, show = _split(options)
    left, right, bottom, top = picture.box()
    width, height = right - left, top - bottom
    ratio = stretch(width, height)
    graphics = _draw(picture, (0, 0), max(width, height), ratio, own)
    # A short path is drawn small, not blown up to fill the figure.
    size = {"figsize": min(6.4, 1.5 + 0.45 * max(width, 1.3 * height))}
    return _shown(graphics, _frame(left, right, bottom, top, ratio) | size, show)


def render_strip(
    panels: Sequence[tuple[str, Picture]], columns: int, options: dict[str, Any]
) -> Any:
    """Return captioned pictures side by side, in one coordinate frame."""
    own, show = _split(options)
    lefts, rights, bottoms, tops = zip(*(picture.box() for _, picture in panels))
    left, right, bottom, top = min(lefts), max(rights), min(bottoms), max(tops)
    ratio = stretch(right - left, top - bottom)
    columns = min(columns, len(panels))
    rows = -(-len(panels) // columns)
    gap = max(2, (right - left) // 8)
    across, down = right - left + gap, top - bottom + gap + 1
    extent = max(across * columns, down * rows * 2 // 3)
    graphics = plotting().Graphics()
    for i, (caption, picture) in enumerate(panels):
        dx, dy = across * (i % columns), -down * (i // columns)
        graphics += _draw(picture, (dx, dy), extent, ratio, own)
        spot = (left + right) / 2 + dx, top + dy + gap / 2
        graphics += plotting().text(caption, spot, color="black", fontsize=11)
    far_right, far_bottom = right + across * (columns - 1), bottom - down * (rows - 1)
    frame = _frame(left, far_right, far_bottom, top + gap * 0.8, ratio)
    return _shown(graphics, frame | {"figsize": (9, max(4.5, min(3.2 * rows, 60)))}, show)


def bar_chart(counts: Sequence[int], label: str, normalize: bool, options: dict[str, Any]) -> Any:
    own, show = _split(options)
    plot, total = plotting(), int(sum(counts))
    # Counts beyond the range of a float can only be shown as proportions.
    normalize = normalize or total > 10**300
    heights = [float(Fraction(int(c), total if normalize else 1)) for c in counts]
    own["rgbcolor"] = own.pop("color", (0.2, 0.4, 0.7))
    first = next((i for i, count in enumerate(counts) if count), 0)
    if not heights:
        graphics = plot.Graphics()
    elif len(heights) <= 200:
        graphics = plot.bar_chart(heights, **({"width": 0.8} | own))
    else:
        # Bars thinner than a pixel are drawn as one outline, which is much quicker.
        own.pop("width", None)
        outline = [(i + side, h) for i, h in enumerate(heights) for side in (-0.5, 0.5)]
        graphics = plot.polygon([(-0.5, 0), *outline, (len(heights) - 0.5, 0)], **own)
    defaults = {
        "aspect_ratio": "automatic",
        "axes": False,
        "frame": True,
        "axes_labels": [label, "proportion" if normalize else "count"],
        "axes_labels_size": 1.1,
        "xmin": first - 1,
        "xmax": max(len(heights), 1),
        "ymin": 0,
        "ymax": max(heights, default=1) * 1.03,
    }
    if len(heights) - first <= 12:
        defaults["ticks"] = [list(range(first, max(len(heights), 1))), None]
    return _shown(graphics, defaults, show)
