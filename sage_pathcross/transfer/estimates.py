"""How large a sweep will be, before it starts."""

from collections.abc import Sequence
from math import comb, factorial, prod
from typing import NamedTuple

from gmpy2 import mpz

from ..arithmetic.large_integers import ONE, binomial, binomial_bits, product
from ..forms.base import sample
from ..statistics import named
from ..statistics.conditions import NONE, Conditions, least
from ..statistics.statistic import Statistic
from ..steps.tracks import Tracks
from .automaton import Automaton, interchangeable
from .sweep import sweep


def count_bits(tracks: Tracks) -> int:
    """Return a bound on the bit length of the number of tuples."""
    return 1 + sum(k.length if k.east is None else binomial_bits(k.length, k.east) for k in tracks)


def free_count(tracks: Tracks) -> mpz:
    return product(
        [ONE << k.length if k.east is None else binomial(k.length, k.east) for k in tracks]
    )


def _placings(tracks: Tracks, conditions: Conditions, index: int, sides: bool) -> int:
    """Estimate in how many ways the paths can stand before the letter ``index``."""
    spans = []
    for track, taken in zip(tracks, tracks.taken(index)):
        low, high = conditions.east_range(track, taken)
        if high > low:
            spans.append((track.start[0] + low, track.start[0] + high + 1))
    positions = prod(high - low for low, high in spans)
    if conditions.keep_paths_apart and spans:
        columns, reached = 0, min(spans)[0]
        for low, high in sorted(spans):
            columns += max(0, high - max(low, reached))
            reached = max(reached, high)
        return min(positions, comb(columns + 1, len(spans)) + 1)
    if not (sides and spans):
        return positions
    # Paths on one vertex remember their order, which adds about this many states.
    narrowest = min(high - low for low, high in spans)
    return prod(narrowest + i for i in range(len(spans))) * positions // narrowest ** len(spans)


def layer_sizes(
    tracks: Tracks,
    conditions: Conditions,
    weighed: Sequence[Statistic],
    tallied: Sequence[Statistic] = (),
    merge: bool = True,
) -> list[int]:
    """Estimate the number of states at a few moments, with a user's rule taken to be frugal."""
    ranged = dict(conditions.ranges)
    read = {*weighed, *tallied, *ranged}
    # The widest layers come halfway, where half of each total has been added. Totals go together,
    # so only the one with the most values is counted.
    totals = [1]
    for statistic in {*tallied, *ranged}:
        low, high, _ = conditions.range_of(statistic)
        most = min(conditions.most(statistic, tracks) or 0, tracks.length**2)
        if not least(statistic):
            cap = high if high is not None else most if statistic in tallied else low
            totals.append(min(cap, most // 2) // 2 + 1)
    memories = 1
    if read & {named.major_index, named.valleys, named.peaks}:
        memories = 2 ** len(tracks)
    if read & {named.height, named.depth}:
        memories *= min(tracks[0].most_ups, tracks[0].most_downs) // 4 + 1
    alike = prod(factorial(len(group)) for group in interchangeable(tracks)) if merge else 1
    sides = named.pair_crossings in read
    return [
        _placings(tracks, conditions, index, sides) * memories * max(totals) // alike + 1
        for index in sample(range(tracks.length + 1))
    ]


class _Largest(int):
    """A weight whose sum is the maximum."""

    def __add__(self, other: int) -> "_Largest":
        return self if self >= other else _Largest(other)


class Bounds(NamedTuple):
    """With ``lift`` more for each step, no step subtracts, and the total is at most ``most``."""

    lift: int
    most: int


def _survey(tracks: Tracks, conditions: Conditions, statistic: Statistic) -> tuple[int, int]:
    """Return the least that a user's rule adds in a step, and the most in a prefix, on a track."""
    lowest = highest = 0

    def weigh(amounts: tuple[int, ...]) -> object:
        def added(total: int) -> _Largest:
            nonlocal lowest, highest
            total = amounts[0] + int(total)
            lowest, highest = min(lowest, amounts[0]), max(highest, total)
            return _Largest(total)

        return added

    sweep(Automaton(tracks, conditions, [statistic], weigh), _Largest())
    return lowest, highest


def bounds(tracks: Tracks, conditions: Conditions, statistic: Statistic) -> Bounds:
    """Return the bounds of a statistic; for a user's rule this takes a sweep of each path."""
    if (most := conditions.most(statistic, tracks)) is not None:
        return Bounds(0, most)
    avoided = frozenset(
        (s, allowed)
        for s, allowed in conditions.ranges
        if allowed == NONE and not least(s) and not isinstance(s, named.OfPairs)
    )
    own = conditions._replace(ranges=avoided)
    found = [_survey(Tracks((track,), tracks.line), own, statistic) for track in tracks]
    lift = -min((lowest for lowest, _ in found), default=0)
    return Bounds(lift, sum(most for _, most in found) + lift * tracks.length)


def is_dense(tracks: Tracks, conditions: Conditions, statistic: Statistic, most: int) -> bool:
    """Return whether the values up to ``most`` are few enough for each to have a packed slot."""
    if most <= 4 * (tracks.length + 8) ** 2:
        return True
    return most * count_bits(tracks) * max(layer_sizes(tracks, conditions, [statistic])) < 2**30
