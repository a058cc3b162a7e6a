"""The statistics of one path that ``DyckWord`` has methods for, under the same names."""

from sage.rings.integer import Integer

from ..steps import words
from .base import PathElement


class Heights(PathElement):
    """These are methods of :class:`LatticePath`."""

    def heights(self) -> tuple[int, ...]:
        r"""
        Return the height of each vertex: `y`, or for steps N and E, `y - x`.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UUDDD").heights()
            (0, 1, 2, 1, 0, -1)
        """
        (path,) = self._placed_paths()
        return tuple(words.heights(path.word, path.height))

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

        It is the sum of ``abs(height - line) // 2`` over the vertices after the start.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: P = LatticePath("UUUDDUDD")
            sage: P.area(), P.to_dyck_word().area()
            (4, 4)
        """
        return self.statistic("area")

    def returns_to_zero(self) -> list[int]:
        r"""
        Return the positions after the start at which the path is on its parent's line.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UDDUUU").returns_to_zero()
            [2, 4]
        """
        line = self._line()
        return [i for i, height in enumerate(self.heights()) if i and height == line]

    def number_of_touch_points(self) -> Integer:
        r"""
        Return the number of :meth:`returns_to_zero`: the statistic ``"returns"``.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UDDUUU").number_of_touch_points()
            2
        """
        return self.statistic("returns")
