"""
Brute force on any steps, from the definitions. It imports nothing from the package.

A path is a string of letters. ``steps`` maps each letter to its width and its rise.
"""

from fractions import Fraction
from itertools import combinations, groupby, pairwise
from typing import NamedTuple


class Space(NamedTuple):
    """The paths from ``start`` of some width, to a height or to any; ``line`` is a function."""

    steps: dict
    width: int
    end: int | None = None
    start: tuple = (0, 0)
    line: object = lambda position: 0

    def words(self):
        def extended(word, left, height):
            if not left and self.end in (None, height):
                yield word
            for letter, (width, rise) in self.steps.items():
                if width <= left:
                    yield from extended(word + letter, left - width, height + rise)

        return list(extended("", self.width, self.start[1]))

    def vertices(self, word):
        found = [self.start]
        for letter in word:
            width, rise = self.steps[letter]
            found.append((found[-1][0] + width, found[-1][1] + rise))
        return found

    @property
    def names(self):
        is_binary = sorted(self.steps.values()) == [(1, -1), (1, 1)]
        return [*NAMES, *["area"] * is_binary]

    def value(self, name, word):
        vertices, order = self.vertices(word), list(self.steps)
        heights = [height for _, height in vertices]
        gaps = [height - self.line(position) for position, height in vertices]
        sides = [gap > 0 for gap in gaps if gap]
        ranks, rises = [order.index(a) for a in word], [self.steps[a][1] for a in word]
        descents = [i for i in range(1, len(word)) if ranks[i - 1] > ranks[i]]
        definitions = {
            "descents": lambda: len(descents),
            "major_index": lambda: sum(descents),
            "inversions": lambda: sum(a > b for a, b in combinations(ranks, 2)),
            "peaks": lambda: sum(a > 0 > b for a, b in pairwise(rises)),
            "valleys": lambda: sum(a < 0 < b for a, b in pairwise(rises)),
            "crossings": lambda: sum(a != b for a, b in pairwise(sides)),
            "up_crossings": lambda: sum(b > a for a, b in pairwise(sides)),
            "down_crossings": lambda: sum(b < a for a, b in pairwise(sides)),
            "returns": lambda: sum(a != 0 == b for a, b in pairwise(gaps)),
            "steps_above": lambda: sum(min(pair) >= 0 for pair in pairwise(gaps)),
            "height": lambda: max(heights),
            "depth": lambda: -min(heights),
            "height_sum": lambda: sum(heights[1:]),
            "end_height": lambda: heights[-1],
            "runs": lambda: len(list(groupby(word))),
            "area": lambda: sum(abs(gap) // 2 for gap in gaps[1:]),
        }
        if name in definitions:
            return definitions[name]()
        return sum(word.startswith(name, i) for i in range(len(word)))

    def meets(self, word, conditions):
        """Whether a path meets keywords whose points are positions and heights."""
        vertices = self.vertices(word)
        for key, bound in conditions.items():
            if key in ("floor", "ceiling"):
                at = bound.get if isinstance(bound, dict) else bound if callable(bound) else None
                limits = [at(x) if at else bound for x, _ in vertices]
                gaps = [h - limit for (_, h), limit in zip(vertices, limits) if limit is not None]
                fails = any(gap < 0 if key == "floor" else gap > 0 for gap in gaps)
            elif key == "blocked":
                steps = list(pairwise(vertices))
                fails = any(x in vertices or x in steps or x[::-1] in steps for x in bound)
            elif key == "through":
                fails = any(x not in vertices for x in bound)
            elif key == "avoiding":
                fails = any(pattern in word for pattern in bound)
            else:
                side, name = (key[:3], key[4:]) if key[:4] in ("min_", "max_") else ("", key)
                value = self.value(name, word)
                fails = (side != "max" and value < bound) or (side != "min" and value > bound)
            if fails:
                return False
        return True

    def weight(self, word, weights):
        found = Fraction(1)
        for name, x in weights.items():
            found *= Fraction(x) ** self.value(name, word)
        return found


NAMES = [
    "major_index",
    "descents",
    "inversions",
    "peaks",
    "valleys",
    "crossings",
    "up_crossings",
    "down_crossings",
    "returns",
    "steps_above",
    "height",
    "depth",
    "height_sum",
    "end_height",
    "runs",
]
