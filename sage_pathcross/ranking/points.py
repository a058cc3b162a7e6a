"""Ranking where a count depends only on the vertices at which the paths stand."""

from gmpy2 import mpz

from .._limits import reserve
from ..arithmetic.exact import integer_determinant
from ..arithmetic.large_integers import Binomials, product
from ..statistics.conditions import Conditions
from ..steps.tracks import Track, Tracks
from ..steps.words import Point
from ..transfer import estimates
from ..transfer.region import Region
from .base import Ranker

# The index of the next letter, and where each path stands.
State = tuple[int, tuple[Point, ...]]


def stepped(tracks: Tracks, index: int, points: tuple[Point, ...], down: bool) -> State | None:
    """Return the state after one more letter, unless a path then passes its end."""
    _, i, _ = tracks.locate(index)
    (x, y), (right, top) = points[i], tracks.corners[i]
    if x >= right if down else y >= top:
        return None
    return index + 1, (*points[:i], (x + 1, y) if down else (x, y + 1), *points[i + 1 :])


class _PointRanker(Ranker):
    def __init__(self, tracks: Tracks) -> None:
        self._tracks, self.length = tracks, tracks.length
        self.start = 0, tuple(track.start for track in tracks)

    def step(self, state: State, down: bool) -> State | None:
        return stepped(self._tracks, *state, down)


class IndependentRanker(_PointRanker):
    """Paths that each stay within some boundaries, and are otherwise free."""

    def __init__(self, tracks: Tracks, boundaries: Conditions) -> None:
        super().__init__(tracks)
        binomials, self._is_free = Binomials(), not boundaries
        self._regions = [Region(track, boundaries, binomials) for track in tracks]
        self.is_quick = boundaries.are_level

    def count(self, state: State) -> mpz:
        return product(list(map(Region.ways, self._regions, state[1])))

    def total(self) -> mpz:
        reserve(estimates.count_bits(self._tracks), "this count")
        regions = zip(self._regions, self.start[1])
        return product([region.ways_from([start])[0] for region, start in regions])

    def is_viable(self, state: State) -> bool:
        return self._is_free or all(map(Region.reaches_end, self._regions, state[1]))


class DeterminantRanker(_PointRanker):
    """
    Disjoint tuples with compatible endpoints, within some boundaries.

    Disjoint paths from where the prefixes stand would extend them to disjoint paths from the
    starts, so these points are compatible with the ends too.
    """

    def __init__(self, tracks: Tracks, boundaries: Conditions) -> None:
        super().__init__(tracks)
        binomials, self._regions = Binomials(), []
        for x, y in tracks.corners:
            xs, ys = zip(*((u, v) for u, v in self.start[1] if u <= x and v <= y))
            track = Track.between((min(xs), min(ys)), (x, y))
            self._regions.append(Region(track, boundaries, binomials))

    def count(self, state: State) -> mpz:
        return integer_determinant([list(map(region.ways, state[1])) for region in self._regions])

    def total(self) -> mpz:
        entries = len(self._tracks) ** 2 + 8
        reserve(entries * estimates.count_bits(self._tracks) // 8, "this count")
        return integer_determinant([region.ways_from(self.start[1]) for region in self._regions])

    def is_viable(self, state: State) -> bool:
        return bool(self.total() if state == self.start else self.count(state))
