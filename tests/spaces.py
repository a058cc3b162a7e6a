"""Sets on any steps, beside their brute force, and random conditions on them."""

import warnings
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from brute_steps import Space

from sage_pathcross import DirectedPaths, GridPaths

UD, DU = {"U": (1, 1), "D": (1, -1)}, {"D": (1, -1), "U": (1, 1)}
MOTZKIN = {"U": (1, 1), "F": (1, 0), "D": (1, -1)}
SCHROEDER = {"U": (1, 1), "F": (2, 0), "D": (1, -1)}


def on_grid(vertex):
    position, height = vertex
    return (position - height) // 2, (position + height) // 2


class Case(NamedTuple):
    """A space, whose ``line`` is as the package takes it."""

    space: Space
    line: object = 0
    grid: bool = False

    def make(self, **conditions):
        space = self.space
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            if not self.grid:
                return DirectedPaths(space.steps, space.width, space.end, self.line, **conditions)
            for key in {"blocked", "through"} & conditions.keys():
                conditions[key] = [
                    tuple(map(on_grid, x)) if isinstance(x[0], tuple) else on_grid(x)
                    for x in conditions[key]
                ]
            steps = {letter: on_grid(step) for letter, step in space.steps.items()}
            end = on_grid((space.start[0] + space.width, space.end))
            return GridPaths(end, on_grid(space.start), steps, self.line, **conditions)

    def select(self, conditions):
        return [word for word in self.space.words() if self.space.meets(word, conditions)]

    def __repr__(self):
        return repr(self.make())


def case(steps, width, end=None, line=0, start=None):
    """With a start, the paths are on the grid."""
    x, y = start or (0, 0)
    if line == "diagonal":

        def at(position):
            return y + Fraction((end - y) * (position - x), width or 1)
    else:
        at = line if callable(line) else lambda _: line
    given = (lambda position: line(int(position))) if callable(line) else line
    return Case(Space(steps, width, end, (x, y), at), given, start is not None)


CASES = [
    case(UD, 8, 2, 1),
    case(DU, 8, 0),
    case(DU, 7, None, -1),
    case({"a": (1, 1), "b": (1, -1)}, 9, -3, "diagonal"),
    case({"N": (1, 1), "E": (1, -1)}, 8, -1, -2, start=(5, -3)),
    case({"E": (1, -1), "N": (1, 1)}, 7, 3, 2, start=(2, 2)),
    case(MOTZKIN, 6, 0),
    case(MOTZKIN, 5, None, Fraction(1, 2)),
    case({"F": (1, 0), "D": (1, -1), "U": (1, 1)}, 6, 1, 1),
    case(SCHROEDER, 8, 0),
    case({"U": (1, 1), "D": (1, -1), "F": (3, 0)}, 7, None, -1),
    case({"N": (1, 1), "D": (2, 0), "E": (1, -1)}, 7, 0, start=(1, -1)),
    case({"A": (1, 2), "B": (1, 1), "C": (1, -1), "D": (1, -2)}, 5, 0),
    case({"U": (1, 2), "D": (1, -3)}, 7, None, lambda x: Fraction(x, 3) - 1),
    case({"R": (1, 1), "B": (1, 1), "D": (2, -1)}, 7, 1),
    case({"A": (1, 0), "B": (2, 3)}, 8),
    case({"A": (2, 1), "B": (3, -2), "C": (2, 0)}, 11),
    case({"X": (1, 1)}, 4),
    case(MOTZKIN, 0, 0),
]


def random_case(random):
    start = None
    if random.random() < 0.5:
        items = list(random.choice([UD, MOTZKIN, SCHROEDER, MOTZKIN | {"F": (3, 0)}]).items())
        random.shuffle(items)
        steps = dict(items)
    else:
        steps = {
            letter: (random.choice([1, 1, 1, 2, 3]), random.randint(-3, 3))
            for letter in "ABCD"[: random.randint(1, 4)]
        }
    width = random.randint(0, 12 - 2 * len(steps) + 2 * (len(steps) > 3))
    if all((w + r) % 2 == 0 for w, r in steps.values()) and random.random() < 0.4:
        start = (x := random.randint(-3, 3), x + 2 * random.randint(-2, 2))
    space = Space(steps, width, None, start or (0, 0))
    ends = [space.vertices(word)[-1][1] for word in space.words()] or [space.start[1] + width % 2]
    end = random.choice(ends) if start or random.random() < 0.6 else None
    slope, level = Fraction(random.randint(-2, 2), 3), space.start[1] + random.randint(-2, 2)
    lines = (
        [level] * 5
        + [Fraction(2 * level + 1, 2), lambda x: level + slope * x]
        + ["diagonal"] * (end is not None)
    )
    return case(steps, width, end, random.choice(lines), start)


def random_statistic(space, random):
    pattern = "".join(random.choices(list(space.steps), k=random.randint(1, 3)))
    return random.choice(
        [*space.names, "crossings", "major_index", "descents", pattern, pattern, pattern[0]]
    )


def random_conditions(space, random):
    """Conditions that are near to what some paths do, so that few sets are empty."""
    words, found = space.words() or [""], {}

    def some_path():
        return space.vertices(random.choice(words))

    for _ in range(random.choice([0, 0, 1, 1, 2])):
        name = random_statistic(space, random)
        value = space.value(name, random.choice(words)) + random.choice([0, 0, 0, 1, -1])
        if not any(key.endswith(name) for key in found):
            found[random.choice(["", "min_", "max_"]) + name] = (
                max(value, 0) if name == "crossings" else value
            )
    for key, side in ("floor", -1), ("ceiling", 1):
        level, kind = space.start[1] + side * random.randint(0, 3), random.random()
        if kind < 0.25:
            found[key] = level
        elif kind < 0.3:
            found[key] = lambda x, level=level: level + Fraction(int(x) % 5 - 2, 3)
        elif kind < 0.35:
            found[key] = dict([random.choice(some_path())])
    if random.random() < 0.15:
        vertices = some_path()
        steps = list(pairwise(vertices))
        found["blocked"] = [
            random.choice(some_path()[1:-1] + steps + vertices[:1]) for _ in range(2)
        ]
    if random.random() < 0.1:
        found["through"] = random.choices(some_path(), k=2)
    if random.random() < 0.1:
        found["avoiding"] = ["".join(random.choices(list(space.steps), k=random.randint(2, 3)))]
    return found
