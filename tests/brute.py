"""
Brute force from the paper's definitions. It imports nothing from the package.

A path is a string of U and D, or a pair (steps, start) with steps N and E.
"""

from collections import Counter
from functools import cache
from itertools import combinations, product
from types import SimpleNamespace

MOVES = {"U": (1, 1), "D": (1, -1), "N": (0, 1), "E": (1, 0)}


@cache
def words(a, b, letters="UD"):
    """All words with a of the first letter and b of the second, first letter first."""
    if a < 0 or b < 0:
        return []
    return [
        "".join(letters[i not in chosen] for i in range(a + b))
        for chosen in combinations(range(a + b), a)
    ]


def walks(n):
    return ["".join(word) for word in product("UD", repeat=n)]


@cache
def vertices(steps, start=(0, 0)):
    points = [start]
    for step in steps:
        points.append((points[-1][0] + MOVES[step][0], points[-1][1] + MOVES[step][1]))
    return points


def valleys(steps):
    return [i for i in range(1, len(steps)) if steps[i - 1] in "DE" and steps[i] in "UN"]


def peaks(steps):
    return [i for i in range(1, len(steps)) if steps[i - 1] in "UN" and steps[i] in "DE"]


def maj(steps):
    return sum(valleys(steps))


@cache
def line_crossings(steps, line):
    points = vertices(steps)
    return [i for i in range(1, len(steps)) if points[i][1] == line and steps[i - 1] == steps[i]]


@cache
def pair_crossings(first, second):
    (p, p_start), (r, r_start) = first, second
    p_points, r_points = vertices(p, p_start), vertices(r, r_start)
    found = []
    for point in sorted(set(p_points[1:]) & set(r_points[1:])):
        i, j = p_points.index(point), r_points.index(point)
        parting = next(((x, y) for x, y in zip(p[i:], r[j:]) if x != y), None)
        if parting == (p[i - 1], r[j - 1]):
            found.append(point)
    return found


def total_crossings(paths):
    return sum(len(pair_crossings(*pair)) for pair in combinations(paths, 2))


def intersecting(paths):
    return any(set(vertices(*p)) & set(vertices(*r)) for p, r in combinations(paths, 2))


def interleaved(paths):
    """The key of the documented order of tuples."""
    steps = [
        (sum(start) + position, i, step == "E")
        for i, (word, start) in enumerate(paths)
        for position, step in enumerate(word)
    ]
    return [east for _, _, east in sorted(steps)]


def tuples(starts, ends):
    choices = [
        [(word, (x, y)) for word in words(v - y, u - x, "NE")]
        for (x, y), (u, v) in zip(starts, ends)
    ]
    return sorted(product(*choices), key=interleaved)


def allowed(count, crossings=None, min_crossings=0, max_crossings=None):
    if crossings is not None:
        return count == crossings
    return min_crossings <= count and (max_crossings is None or count <= max_crossings)


def step_words(element):
    return [element] if isinstance(element, str) else [word for word, _ in element]


def total_maj(element):
    return sum(map(maj, step_words(element)))


def by_maj(elements):
    return dict(Counter(map(total_maj, elements)))


def by_maj_and_valleys(elements):
    return dict(
        Counter((total_maj(x), sum(len(valleys(word)) for word in step_words(x))) for x in elements)
    )


def gaussian(n, k):
    """The coefficients of a Gaussian binomial, by its defining product."""
    coefficients = [1] + [0] * (k * (n - k))
    for i in range(1, k + 1):
        for e in range(len(coefficients) - 1, n - k + i - 1, -1):
            coefficients[e] -= coefficients[e - (n - k + i)]
        for e in range(i, len(coefficients)):
            coefficients[e] += coefficients[e - i]
    return coefficients


def _through(start, corners, end, order):
    steps, (x, y) = "", start
    for u, v in [*corners, end]:
        runs = {"E": "E" * (u - x), "N": "N" * (v - y)}
        steps, x, y = steps + runs[order[0]] + runs[order[1]], u, v
    return steps, start


def tau_bar(steps, start):
    points = vertices(steps, start)
    corners = [points[i] for i in valleys(steps)]
    return _through((start[0] + 1, start[1] - 1), corners, points[-1], "EN")


def sigma_bar(steps, start):
    points = vertices(steps, start)
    corners = [points[i] for i in peaks(steps)]
    return _through((start[0] - 1, start[1] + 1), corners, points[-1], "NE")


def flip(steps):
    """Tau or sigma of a word in U and D."""
    turn = tau_bar if steps[-1] == "D" else sigma_bar
    turned, _ = turn(steps.replace("U", "N").replace("D", "E"), (0, 0))
    return turned.replace("N", "D").replace("E", "U")


def line_bijection(steps, line, r):
    if r and line == 0 and steps.count("U") == steps.count("D"):
        tag = steps[-1]
        if tag == "U":
            steps = steps.translate(str.maketrans("UD", "DU"))
        return tag, line_bijection(steps[:-1], 0, r)
    crossings = line_crossings(steps, line)
    if r == 0:
        return steps
    positions = crossings[-r:]
    if line != 0 and (len(crossings) - r) % 2 == 0:
        positions = positions[1:] + [len(steps)] * (vertices(steps)[-1][1] == line)
    for i in positions:
        steps = flip(steps[:i]) + steps[i:]
    return steps


def phi(first, second, point):
    i, j = vertices(*first).index(point), vertices(*second).index(point)
    one, one_start = tau_bar(second[0][:j], second[1])
    other, other_start = sigma_bar(first[0][:i], first[1])
    return (one + first[0][i:], one_start), (other + second[0][j:], other_start)


def arrival(path, point):
    return path[0][vertices(*path).index(point) - 1]


def last_stretch_start(first, second):
    common = 0
    while first[0][-1 - common] == second[0][-1 - common]:
        common += 1
    return vertices(*first)[-1 - common]


def pair_bijection(first, second, r):
    if first[1] > second[1]:
        first, second = second, first
    points = pair_crossings(first, second)[-r:]
    tag = arrival(first, points[0])
    common_start, common_end = first[1] == second[1], vertices(*first)[-1] == vertices(*second)[-1]
    if tag == "E" and common_start:
        first, second = second, first
    elif tag == "E":
        points = points[1:] + ([last_stretch_start(first, second)] if common_end else [])
    for point in points:
        second, first = phi(first, second, point)
    return (tag, (first, second)) if common_start and common_end else (first, second)


def heights(path):
    """The height of each vertex, under its position."""
    if isinstance(path, str):
        return dict(vertices(path))
    return {x + y: y - x for x, y in vertices(*path)}


def occurrences(steps, pattern):
    steps, pattern = (word.replace("N", "U").replace("E", "D") for word in (steps, pattern))
    return sum(steps[i:].startswith(pattern) for i in range(len(steps)))


def _inversions(steps):
    return sum(first in "DE" and second in "UN" for first, second in combinations(steps, 2))


def _between(first, second):
    one, other = ({x + y: x for x, y in vertices(*path)} for path in (first, second))
    return sum(abs(one[time] - other[time]) for time in one if time in other)


OF_STEPS = {
    "major_index": maj,
    "valleys": lambda steps: len(valleys(steps)),
    "peaks": lambda steps: len(peaks(steps)),
    "descents": lambda steps: len(valleys(steps)),
    "runs": lambda steps: len(valleys(steps)) + len(peaks(steps)) + bool(steps),
    "inversions": _inversions,
}
OF_LINE = {
    "crossings": lambda P, line, h: len(line_crossings(P, line)),
    "up_crossings": lambda P, line, h: sum(P[i] == "U" for i in line_crossings(P, line)),
    "down_crossings": lambda P, line, h: sum(P[i] == "D" for i in line_crossings(P, line)),
    "returns": lambda P, line, h: h[1:].count(line),
    "steps_above": lambda P, line, h: sum(min(h[i : i + 2]) >= line for i in range(len(P))),
    "area": lambda P, line, h: sum(abs(y - line) // 2 for y in h[1:]),
    "height": lambda P, line, h: max(h),
    "depth": lambda P, line, h: -min(h),
}
OF_PAIRS = {
    "crossings": lambda P, Q: len(pair_crossings(P, Q)),
    "meetings": lambda P, Q: len(set(vertices(*P)) & set(vertices(*Q))),
    "area_between": _between,
}


def names(element):
    return [*OF_STEPS, *(OF_LINE if isinstance(element, str) else OF_PAIRS)]


@cache
def statistic(name, element, line=0):
    if name in OF_STEPS:
        return sum(map(OF_STEPS[name], step_words(element)))
    if isinstance(element, str):
        return OF_LINE[name](element, line, list(heights(element).values()))
    return sum(OF_PAIRS[name](*pair) for pair in combinations(element, 2))


def by_rule(rule, start, element):
    """A user's statistic, read step by step."""
    total = 0
    for path in [element] if isinstance(element, str) else element:
        memory, steps = start, path if isinstance(path, str) else path[0]
        for position, (step, height) in enumerate(zip(steps, heights(path).values())):
            facts = SimpleNamespace(is_up=step in "UN", position=position, height=height)
            memory, amount = rule(memory, facts)
            total += amount
    return total


def meets(element, line, conditions):
    """Whether an element meets keywords whose boundaries are numbers or functions."""
    paths = [element] if isinstance(element, str) else element
    for key, bound in conditions.items():
        if key in ("floor", "ceiling"):
            at = bound if callable(bound) else lambda _, bound=bound: bound
            gaps = [h - at(position) for path in paths for position, h in heights(path).items()]
            fails = any(gap < 0 if key == "floor" else gap > 0 for gap in gaps)
        elif key == "avoiding":
            fails = any(occurrences(word, p) for word in step_words(element) for p in bound)
        else:
            side, name = (key[:3], key[4:]) if key[:4] in ("min_", "max_") else ("", key)
            value = statistic(name, element, line)
            fails = (side != "max" and value < bound) or (side != "min" and value > bound)
        if fails:
            return False
    return True
