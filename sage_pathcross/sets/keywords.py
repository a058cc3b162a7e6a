"""The keywords of ``subset`` and of the constructors, read into conditions."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import inf, isfinite
from numbers import Integral, Rational, Real
from typing import Any

from sage.rings.infinity import Infinity, MinusInfinity, PlusInfinity
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from .. import _arguments
from .._arguments import brief, plural, suggestion
from .._limits import reserve
from ..evaluation.values import bare, is_exact, is_symbolic
from ..statistics import named
from ..statistics.boundaries import Boundary, Curve, Height, Line
from ..statistics.conditions import FREE, NONE, Conditions, Range
from ..statistics.statistic import Pattern, Statistic, pattern_word
from ..steps import spelling, words
from ..steps.tracks import Tracks

_PREFIXES = "", "min_", "max_"


def parse(owner: str, tracks: Tracks, keywords: Mapping[str, Any]) -> Conditions:
    """Return the conditions that were passed to the class or method ``owner``."""
    if not keywords:
        return FREE
    of_tuples = tracks.line is None
    statistics = named.OF_TUPLES if of_tuples else named.OF_PATHS
    given = dict(keywords)
    floor, ceiling, avoiding, where = (
        given.pop(key, None) for key in ("floor", "ceiling", "avoiding", "where")
    )
    names = {key: key[4:] if key[:4] in _PREFIXES else key for key in given}
    for key, name in names.items():
        if name not in statistics:
            raise TypeError(_unknown(owner, key, name, of_tuples))
    found = FREE
    for name in dict.fromkeys(names.values()):
        allowed = _range(name, *(given.get(prefix + name) for prefix in _PREFIXES))
        found &= Conditions.of(statistics[name], allowed)
    for statistic, allowed in (*_where(where, of_tuples), *_avoiding(avoiding)):
        found &= Conditions.of(statistic, allowed)
    if floor is not None and _infinity(floor) >= 0:
        found &= Conditions(floors=frozenset([_boundary("floor", floor, tracks)]))
    if ceiling is not None and _infinity(ceiling) <= 0:
        found &= Conditions(ceilings=frozenset([_boundary("ceiling", ceiling, tracks)]))
    return found


def _unknown(owner: str, key: str, name: str, of_tuples: bool) -> str:
    statistics = named.OF_TUPLES if of_tuples else named.OF_PATHS
    message = f"{owner}() got an unexpected keyword argument {key!r}"
    known = ["floor", "ceiling", "avoiding", "where"]
    others = [prefix + name for name in statistics for prefix in _PREFIXES]
    others += ["line"] if owner != "subset" and not of_tuples else []
    if name in named.OF_PATHS or name in named.OF_TUPLES:
        message += f", which is for {'one path' if of_tuples else 'tuples'}"
    elif hint := suggestion(key, known + others):
        return message + hint
    return (
        f"{message}; the conditions are {', '.join(known)}, and, also after min_ or max_: "
        + ", ".join(statistics)
    )


def _infinity(x: Any) -> int:
    """Return the sign of an infinity, and 0 for anything else."""
    if isinstance(x, PlusInfinity | MinusInfinity):
        return 1 if x is Infinity else -1
    return (x == inf) - (x == -inf) if isinstance(x, float) else 0


def _range(name: str, exactly: Any, low: Any, high: Any) -> Range:
    number = _arguments.natural if name == "crossings" else _arguments.integer
    if exactly is not None:
        if low is not None or high is not None:
            raise ValueError(f"{name} cannot be given with min_{name} or max_{name}")
        return Range(value := number(name, exactly), value)
    return Range(
        -inf if low is None or _infinity(low) < 0 else number(f"min_{name}", low),
        None if high is None or _infinity(high) > 0 else number(f"max_{name}", high),
    )


def _where(where: Any, of_tuples: bool) -> Iterator[tuple[Statistic, Range]]:
    if not isinstance(where, Mapping | None):
        raise TypeError(f"where must be a dict from statistics to values or ranges, not {where!r}")
    for key, value in (where or {}).items():
        statistic = named.resolve("each key of where", key, of_tuples)
        name = f"where[{statistic.name()}]"
        if not isinstance(value, tuple | list):
            yield statistic, Range(exactly := _arguments.integer(name, value), exactly)
            continue
        if len(value) != 2:
            raise ValueError(f"{name} must be an integer or a pair (low, high), not {value!r}")
        low, high = (
            None
            if x is None or _infinity(x) == side
            else _arguments.integer(f"each end of {name}", x)
            for x, side in zip(value, (-1, 1))
        )
        yield statistic, Range(-inf if low is None else low, high)


def _avoiding(patterns: Any) -> Iterator[tuple[Statistic, Range]]:
    if patterns is None:
        return
    is_list = isinstance(patterns, list | tuple | set | frozenset) or spelling.is_iterator(patterns)
    listed = list(patterns) if is_list else [patterns]
    if is_list and listed and all(isinstance(entry, Integral) for entry in listed):
        listed = [patterns if isinstance(patterns, set | frozenset) else listed]
    for steps in listed:
        is_made = isinstance(steps, Pattern)
        yield steps if is_made else Pattern(pattern_word("avoiding", steps)), NONE


def _height(name: str, x: Any, tracks: Tracks) -> Height:
    """Return a rational number. An infinity becomes a height that no path reaches."""
    if side := _infinity(x):
        return side * max((abs(track.height) + track.length + 1 for track in tracks), default=1)
    number = bare(x)
    if is_exact(number) and number in QQ:
        number = Fraction(int(QQ(number).numerator()), int(QQ(number).denominator()))
    if isinstance(number, Rational) and not isinstance(number, bool):
        fraction = Fraction(int(number.numerator), int(number.denominator))
        return fraction.numerator if fraction.denominator == 1 else fraction
    is_float = isinstance(number, Real) and not (isinstance(number, bool) or is_exact(number))
    if is_float and isfinite(number):
        near = Fraction(float(number)).limit_denominator(10**9)
        raise TypeError(
            f"{name} must be exact, since whether a vertex touches it must not hang on rounding: "
            f"write {near} for the float {float(number)}"
        )
    raise TypeError(f"{name} must be a rational number, not {x!r}")


def _from_path(name: str, steps: Any, tracks: Tracks) -> Boundary:
    track = tracks[0] if tracks.line is not None else None
    if track is None:
        raise TypeError(f"{name} must be a number or a function for a set of tuples, not {steps!r}")
    if isinstance(steps, str) and steps.strip().lower() == "diagonal":
        if track.east is None:
            raise ValueError(f"{name} cannot be the diagonal, since walks have no fixed end")
        return Line(0, Fraction(track.length - 2 * track.east, track.length or 1))
    word, letters, start = spelling.read(name, steps, length=track.length)
    if len(word) != track.length:
        raise ValueError(f"{name} has {plural(len(word), 'step')}, needs {brief(track.length)}")
    x, y = start or (0, 0)
    position, height = (x + y, y - x) if letters == "NE" else (x, y)
    if position:
        raise ValueError(f"{name} starts at {start}, needs to start at position 0")
    reserve(300 * len(word), f"this {name}")
    return _curve(list(enumerate(words.heights(word, height))))


def _curve(points: list[tuple[int, Height]]) -> Boundary:
    heights = {height for _, height in points}
    return Curve(tuple(points)) if len(heights) > 1 else Line(min(heights, default=0))


def _from_function(name: str, function: Any, tracks: Tracks) -> Boundary:
    reserve(300 * sum(max(track.length, 0) for track in tracks), f"the heights of this {name}")
    points = []
    for position in sorted({t for track in tracks for t in range(track.begins, track.ends + 1)}):
        try:
            # With a Sage integer, position / 2 is exact in plain Python too.
            height = function(Integer(position))
        except Exception as error:
            error.add_note(f"in {name}, at position {position}")
            raise
        points.append((position, _height(f"{name}({position})", height, tracks)))
    return _curve(points)


def _boundary(name: str, x: Any, tracks: Tracks) -> Boundary:
    if isinstance(x, Mapping):
        return _from_function(name, x.get, tracks)
    if spelling.is_spelling(x):
        return _from_path(name, x, tracks)
    if callable(bare(x)) and not (is_symbolic(x) and not x.arguments()):
        return _from_function(name, x, tracks)
    if isinstance(x, Real) or hasattr(x, "parent") or _infinity(x):
        return Line(_height(name, x, tracks))
    raise TypeError(f"{name} must be a rational number, a function or a path, not {x!r}")
