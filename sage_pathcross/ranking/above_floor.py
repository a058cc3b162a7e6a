"""
Exactly uniform paths above a floor, in linear time.

Match each U with the first D that comes back to its height, as brackets are. What is unmatched
reads ``D^j U^k``, and the path has the depth ``j``. The words that differ in nothing but ``j``
form a *chain* (Greene and Kleitman)::

    U (UD) U   ->   D (UD) U   ->   D (UD) D

So a path of a given depth is a path of depth 0 whose first unmatched steps are turned, and one of
depth 0 comes from a shuffle by the cycle lemma. Flat steps are shuffled in afterwards.
"""

from collections.abc import Iterator
from itertools import accumulate
from math import prod
from random import Random

from gmpy2 import mpfr

from ..steps.sampling import random_word, shuffled_word
from ..steps.words import mirror
from .choosing import choose

_RISES = bytes.maketrans(b"UD", b"\x01\xff")


def _heights(word: str) -> list[int]:
    return list(accumulate(memoryview(word.encode().translate(_RISES)).cast("b"), initial=0))


def _first_arrivals(heights: list[int], count: int) -> list[int]:
    """Return the steps by which a path first gets 1, 2, ..., ``count`` below its start."""
    found, reached = [], 0
    for depth in range(1, count + 1):
        reached = heights.index(heights[0] - depth, reached)
        found.append(reached - 1)
    return found


def _with_depth(word: str, depth: int) -> str:
    """Return the word of the same chain that has a given depth."""
    heights, letters = _heights(word), bytearray(word, "ascii")
    lowest = min(heights)
    for i in _first_arrivals(heights, -lowest)[depth:]:
        letters[i] = ord("U")
    if depth > -lowest:
        # Read backwards, the unmatched steps U are first arrivals too.
        backwards = _first_arrivals(heights[::-1], heights[-1] - lowest)
        for i in backwards[::-1][: depth + lowest]:
            letters[len(word) - 1 - i] = ord("D")
    return letters.decode()


def _ballot(ups: int, downs: int, random: Random) -> str:
    """Return a uniform word of depth 0."""
    # With one more U, just ``ups + 1 - downs`` rotations stay above their start (the cycle lemma).
    # They begin where the path leaves one of its lowest heights for the last time.
    word = shuffled_word(ups + 1, downs, random)
    heights = _heights(word)
    height = min(heights) + random.randrange(ups + 1 - downs)
    heights.reverse()
    cut = len(word) - heights.index(height)
    return word[cut + 1 :] + word[:cut]


def _to_an_end(ups: int, downs: int, room: int, random: Random) -> str:
    # By reflection, C(n, ups + j) of the words have at least the depth j. Draw the depth of a free
    # word by the ratios of these, until it is within the room. It takes O(n) draws in all.
    depth = 0
    while room and random.randrange(ups + depth + 1) < downs - depth:
        depth = 0 if depth == room else depth + 1
    word = _ballot(ups + depth, downs - depth, random)
    return _with_depth(word, depth) if depth else word


def _to_any_end(length: int, room: int, random: Random) -> str:
    # A chain has as many words within the room as it has among the ``room + 1`` middle numbers of
    # steps D. So draw one of the latter, and move it along its chain.
    fewest = max((length - room + 1) // 2, 0)
    middle = length // 2
    if room**2 > length:
        while not fewest <= (word := random_word(length, random)).count("D") <= fewest + room:
            pass
        downs = word.count("D")
    else:
        while True:
            downs = fewest + random.randrange(room + 1)
            # Keep it with the probability C(n, downs) / C(n, middle).
            nearer = range(min(downs, length - downs), middle)
            if all(random.randrange(length - i) <= i for i in nearer):
                break
        word = shuffled_word(length - downs, downs, random)
    depth = -min(_heights(word))
    return _with_depth(word, min(depth, downs - fewest))


def up_down_word(length: int, end: int | None, room: int | None, random: Random) -> str:
    """Return a uniform path of U and D that goes at most ``room`` below its start; one must."""
    if end is None:
        if room is None or room >= length:
            return random_word(length, random)
        return _to_any_end(length, room, random)
    ups, downs = (length + end) // 2, (length - end) // 2
    if room is None or room >= downs:
        return shuffled_word(ups, downs, random)
    if end < 0:
        # Read backwards, the path ends above its start.
        return mirror(_to_an_end(downs, ups, room + end, random))[::-1]
    return _to_an_end(ups, downs, room, random)


def _binomials(end: int, last: int) -> Iterator[mpfr]:
    """Yield the number of free paths to a height, for each length up to ``last``."""
    count = mpfr(1)
    for length in range(last + 1):
        if length < abs(end) or (length - end) % 2:
            yield mpfr(0)
            continue
        yield count
        count = count * (4 * (length + 1) * (length + 2)) / ((length + 2) ** 2 - end**2)


def _counts(last: int, end: int | None, room: int | None) -> Iterator[tuple[mpfr, mpfr]]:
    """Yield, for each length, the number of paths of U and D, and the number with no floor."""
    room = last if room is None else room
    target = -room if end is None else end
    pairs = zip(_binomials(target, last), _binomials(-2 * room - 2 - target, last))
    count = free = mpfr(1)
    for direct, reflected in pairs:
        if end is None:
            # Each path goes on in two ways, but for those on the floor.
            yield count, free
            count, free = 2 * count - (direct - reflected), 2 * free
        else:
            yield direct - reflected, direct


def flat_steps(length: int, width: int, end: int | None, room: int | None, random: Random) -> int:
    """Return how many flat steps of some width a uniform path has."""

    def running_sums(_: int) -> tuple[list[mpfr], mpfr]:
        counts, sums = list(_counts(length, end, room)), []
        total, size, shuffles = mpfr(0), mpfr(0), mpfr(1)
        for flats, others in enumerate(range(length, -1, -width)):
            count, free = counts[others]
            if count > 0:
                total += shuffles * count
            size += shuffles * free
            sums.append(total)
            if others < width:
                break
            # From C(others + flats, flats) to the next.
            shuffles = shuffles * prod(range(others - width + 1, others + 1)) / (flats + 1)
            shuffles /= prod(range(others + flats - width + 2, others + flats + 1))
        # An error in a count is at most that of each length before it, against the free counts.
        return sums, size * (length + 2)

    return choose(running_sums, random)


def shuffled_in(word: str, flat: str, count: int, random: Random) -> str:
    """Return a uniform shuffle of a word with some more letters."""
    letters = iter(word)
    slots = shuffled_word(len(word), count, random)
    return "".join([next(letters) if slot == "U" else flat for slot in slots])
