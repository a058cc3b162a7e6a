"""The law of a statistic on a uniform element: its distribution, its moments and its chart."""

from collections.abc import Mapping
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .. import _arguments
from .._limits import reserve
from ..drawing import charts, graphics
from ..statistics import named
from ..statistics.statistic import Statistic
from .summed import SummedSet


class Distributions(SummedSet):
    """These are methods of :class:`PathSet`."""

    def _statistic(self, name: str, statistic: Any) -> Statistic:
        return named.resolve(name, statistic, of_tuples=self._tracks.line is None)

    def distribution(self, *statistics: Any, algorithm: str | None = None) -> dict[Any, Integer]:
        r"""
        Return how often a statistic takes each value, or several take each tuple of values.

        The ``dict`` is sorted, and has no count zero. A statistic is a name or a
        :class:`Statistic`, and ``algorithm`` is as in :meth:`~PathSet.generating_function`.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings as L
            sage: L(6, 6).distribution("down_crossings")
            {0: 429, 1: 429, 2: 65, 3: 1}
            sage: L(3, 3, floor=0).distribution("peaks", "height")
            {(1, 3): 1, (2, 2): 3, (3, 1): 1}
            sage: L(3, 3).distribution("meetings")
            Traceback (most recent call last):
            ...
            ValueError: statistic must be a Statistic or one of major_index, valleys, ...,
            not 'meetings', which is for tuples
        """
        if not statistics:
            raise TypeError("distribution() needs at least one statistic")
        asked = [self._statistic("statistic", statistic) for statistic in statistics]
        source, variables = self._source(list(dict.fromkeys(asked)), algorithm)
        evaluation = self._evaluation(source, variables)
        if variables[0] is None:
            counts, variables = evaluation.counts(), variables[1:]
        else:
            counts = evaluation.table()
        places = list(map(variables.index, asked))
        if len(places) == 1:
            return {Integer(value): counts[value,] for (value,) in sorted(counts)}
        ordered = sorted((tuple([key[i] for i in places]), key) for key in counts)
        return {tuple(map(Integer, values)): counts[key] for values, key in ordered}

    def _moments(
        self, slopes: Mapping[Statistic, int], order: int, algorithm: str | None
    ) -> list[Rational]:
        """Return the means of the powers, up to ``order``, of a combination of statistics."""
        reserve(200 * order**2, "this moment")
        source, variables = self._source(list(slopes), algorithm, for_moments=True)
        sums = source.power_sums(max(order, 1), [slopes[s] if s else 0 for s in variables])
        if not sums[0]:
            raise ValueError(f"there is no mean over an empty set: {self}")
        return [Integer(total) / Integer(sums[0]) for total in sums]

    def _variance(self, slopes: Mapping[Statistic, int], algorithm: str | None) -> Rational:
        _, mean, square = self._moments(slopes, 2, algorithm)
        return square - mean**2

    def mean(self, statistic: Any, algorithm: str | None = None) -> Rational:
        r"""
        Return the exact mean of a statistic over the set.

        This and the other moments come from sums of powers, at about the cost of a count.
        The distribution is never built.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings as L
            sage: L(3, 3).mean("crossings")
            3/5
            sage: L(10^4, 10^4, floor=0).mean("major_index")
            49995000
            sage: L(3, 3, crossings=9).mean("area")
            Traceback (most recent call last):
            ...
            ValueError: there is no mean over an empty set: Lattice paths with ...
        """
        return self.moment(statistic, 1, algorithm)

    def moment(self, statistic: Any, k: Any, algorithm: str | None = None) -> Rational:
        r"""
        Return the exact mean of the ``k``-th power of a statistic.

        EXAMPLES::

            sage: from sage_pathcross import WalksWithCrossings
            sage: [WalksWithCrossings(4).moment("returns", k) for k in range(4)]
            [1, 7/8, 11/8, 19/8]
        """
        k = _arguments.natural("k", k)
        return self._moments({self._statistic("statistic", statistic): 1}, k, algorithm)[k]

    def variance(self, statistic: Any, algorithm: str | None = None) -> Rational:
        r"""
        Return the exact variance of a statistic over the set.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings as L
            sage: L(30, 20).variance("inversions") == 30 * 20 * 51 / 12
            True
        """
        return self._variance({self._statistic("statistic", statistic): 1}, algorithm)

    def covariance(self, first: Any, second: Any, algorithm: str | None = None) -> Rational:
        r"""
        Return the exact covariance of two statistics over the set.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings as L
            sage: L(3, 3, floor=0).covariance("area", "returns")
            -18/25
        """
        one, other = self._statistic("first", first), self._statistic("second", second)
        if one == other:
            return self.variance(one, algorithm)
        more, less = (self._variance({one: 1, other: sign}, algorithm) for sign in (1, -1))
        return (more - less) / 4

    def plot_distribution(
        self,
        statistic: Any = "major_index",
        *more: Any,
        normalize: bool = False,
        algorithm: str | None = None,
        **options: Any,
    ) -> Any:
        r"""
        Return a bar chart of a statistic over the set, or a heat map of two.

        INPUT:

        - ``statistic`` -- a name or a :class:`Statistic` (default: ``"major_index"``); a second
          one may follow it
        - ``normalize`` -- whether to show proportions; counts too large for a float always are
        - ``algorithm`` -- as in :meth:`~PathSet.generating_function`
        - ``options`` -- those of Sage's ``show``, and of its ``bar_chart`` or ``matrix_plot``

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: S = LatticePathsWithCrossings(8, 8)
            sage: S.plot_distribution("crossings", color="teal")     # optional - sage.plot
            Graphics object consisting of 1 graphics primitive
            sage: S.plot_distribution("area", "returns")             # optional - sage.plot
            Graphics object consisting of 1 graphics primitive
        """
        asked = [*statistic, *more] if isinstance(statistic, list | tuple) else [statistic, *more]
        if more and isinstance(more[-1], int | Integer | None):
            normalize = bool(asked.pop())
        if not 1 <= len(asked) <= 2:
            raise ValueError(f"a chart shows one statistic or two, not {len(asked)}")
        labels = [self._statistic("statistic", s).name().replace("_", " ") for s in asked]
        graphics.plotting()
        counts = self.distribution(*asked, algorithm=algorithm)
        chart = charts.bar_chart if len(asked) == 1 else charts.heat_map
        return chart(counts, labels, normalize, options)
