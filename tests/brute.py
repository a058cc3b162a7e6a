"""
Brute force from the paper's definitions. It imports nothing from the package.

A path is a string of U and D, or a pair (steps, start) with steps N and E.
"""

from collections import Counter
from functools import cache
from itertools import combinations, product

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
