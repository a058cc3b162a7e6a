"""The statistics of one path that ``DyckWord`` has methods for, under the same names."""

from sage.rings.integer import Integer

from .._arguments import shared
from ..statistics import named
from ..statistics.rule import Rule
from ..steps.tracks import Tracks
from .base import PathElement


@shared
class Heights(PathElement):
    """These are methods of :class:`LatticePath`."""

    def _vertices(self) -> list[tuple[int, int]]:
        """Return the width taken, and the height, at each vertex."""
        tracks = self._tracks()
        return tracks.steps.vertices(self._words()[0], (0, tracks[0].height))

    def _positions(self, statistic: Rule, tracks: Tracks, later: int = 0) -> list[int]:
        """Return where the steps that add to a statistic begin, or with ``later=1`` end."""
        places = [i + later for i in named.places(statistic, tracks, self._words()[0])]
        if tracks.steps.widest == 1:
            return places
        vertices = self._vertices()
        return [vertices[i][0] for i in places]

    def heights(self) -> tuple[int, ...]:
        r"""
        Return the height of each vertex: `y`, or on the grid `y - x`.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UUDDD").heights()
            (0, 1, 2, 1, 0, -1)
        """
        return tuple(height for _, height in self._vertices())

    def height(self) -> Integer:
        r"""
        Return the greatest height.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UUDDD").height()
            2
        """
        return self.statistic("height")

    def depth(self) -> Integer:
        r"""
        Return minus the least height.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UUDDD").depth()
            1
        """
        return self.statistic("depth")

    def area(self) -> Integer:
        r"""
        Return the number of whole cells between the path and its parent's line.

        It is the sum of ``abs(height - line) // 2`` over the vertices after the start. It needs
        two unit steps; on others, there is the statistic ``"height_sum"``.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: P = LatticePath("UUUDDUDD")
            sage: P.area(), P.to_dyck_word().area()
            (4, 4)
        """
        return self.statistic("area")

    def returns_to_zero(self) -> list[int]:
        r"""
        Return the positions at which the path arrives on its parent's line, from off it.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UDDUUU").returns_to_zero()
            [2, 4]
        """
        return self._positions(named.returns, self._tracks(), later=1)

    def number_of_touch_points(self) -> Integer:
        r"""
        Return the number of :meth:`returns_to_zero`: the statistic ``"returns"``.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UDDUUU").number_of_touch_points()
            2
        """
        return self.statistic("returns")
