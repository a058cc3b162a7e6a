"""
A shortcut for crossings, where a half turn takes the arrangement of ends to itself.

Read backwards and turned over, the second half of a tuple is then a first half. So one sweep to
the middle gives both, and the two are joined on each placing of the paths there.
"""

from collections import defaultdict
from itertools import combinations

from gmpy2 import mpz

from ..arithmetic.large_integers import ONE, ZERO
from ..statistics import named
from ..statistics.conditions import FREE
from ..steps.tracks import Track, Tracks
from .automaton import Automaton
from .sweep import layers
from .window import Window


def images(tracks: Tracks) -> list[int] | None:
    """Return which path each becomes, if the shortcut applies."""
    k = len(tracks)
    if k < 2 or len({(track.begins, track.length) for track in tracks}) > 1:
        return None
    # Paths that share an end are merged instead, which saves more.
    if len({track.end for track in tracks}) < k:
        return None
    (x, y), (u, v) = min(track.start for track in tracks), max(track.end for track in tracks)
    places = {track: i for i, track in enumerate(tracks)}
    turned = [Track((x + u - t.end[0], y + v - t.end[1]), t.length, t.east) for t in tracks]
    return [places[track] for track in turned] if set(turned) == set(places) else None


def crossing_counts(tracks: Tracks, image: list[int], window: Window) -> mpz:
    """Return the counts by crossings, packed as in a window that gathers nothing."""
    k, steps = len(tracks), tracks[0].length
    automaton = Automaton(tracks, FREE, [named.pair_crossings], lambda a: window.shifter(a[0]))
    first = {}
    for index, second in enumerate(layers(automaton, ONE)):
        if index == steps // 2 * k:
            first = second if steps % 2 == 0 else dict(second)
        if index == (steps + 1) // 2 * k:
            break
    end = tracks[image[0]].end
    level = tracks[0].height + end[1] - end[0]
    states = defaultdict(list)
    for state in second:
        states[state & automaton.paths_mask].append(state)

    totals = [ZERO] * (k * (k - 1) // 2 + 1)
    for state, weight in first.items():
        heights = automaton.heights(state)
        turned = automaton.placed([level - heights[i] for i in image])
        touching = [] if len(set(heights)) == k else [
            (image[i], image[j], automaton.side(state, i, j))
            for i, j in combinations(range(k), 2)
            if heights[i] == heights[j]
        ]  # fmt: skip
        for other in states.get(turned, ()):
            # The turn exchanges the sides, so a pair crosses here if the two halves agree.
            crossings = sum([side * automaton.side(other, i, j) > 0 for i, j, side in touching])
            totals[crossings] += weight * second[other]
    return sum((total << 8 * window.width * r for r, total in enumerate(totals)), ZERO)
