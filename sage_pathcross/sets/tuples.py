r"""
Tuples of paths, by their total number of crossings.

The paper leaves their enumeration open. Here are data to conjecture from::

    sage: from sage_pathcross import PathTuples
    sage: for n in range(1, 4):
    ....:     print(PathTuples([(0, 0)] * 3, [(n, n)] * 3).crossing_distribution())
    [8]
    [186, 24, 6]
    [4850, 2100, 936, 108, 6]
"""

from collections.abc import Sequence
from random import Random
from typing import Any

from .. import _arguments
from .._arguments import Condition
from .._saving import Recipe, recipe
from ..bijections.plans import Plan
from ..elements.path_tuple import PathTuple, total_crossings
from ..forms import closed_forms
from ..forms.sums import ProductSum, TermSum
from ..ranking.base import Nothing, Ranker
from ..ranking.tuples import FreeRanker, TableRanker
from ..steps.sampling import shuffled_paths
from ..steps.words import Placed, Point
from ..theorems.hypotheses import ADVICE, HypothesisError
from .crossing import CrossingSet
from .routes import RouteSet


class PathTuples(RouteSet, CrossingSet):
    r"""
    The tuples of N/E paths, by their crossings summed over all pairs of them.

    Two paths give :class:`PathPairs`. For more there is no known formula, and the transfer
    matrix answers, in time polynomial in the length for a fixed number of paths.

    INPUT:

    - ``starts``, ``ends`` -- lists of points; path ``i`` runs from ``starts[i]`` to ``ends[i]``
    - ``crossings``, ``min_crossings``, ``max_crossings`` -- see :class:`CrossingSet`

    EXAMPLES::

        sage: from sage_pathcross import PathTuples
        sage: S = PathTuples([(0, 2), (1, 1), (2, 0)], [(3, 3), (3, 3), (3, 3)], crossings=3); S
        Tuples of paths (0, 2) -> (3, 3), (1, 1) -> (3, 3), (2, 0) -> (3, 3)
        with exactly 3 crossings
        sage: R.<q> = ZZ[]
        sage: S.generating_function(q) == sum(q^X.major_index() for X in S)
        True

    TESTS::

        sage: TestSuite(S).run()
    """

    _noun = "Tuples"

    @staticmethod
    def __classcall_private__(
        cls: type,
        starts: Any,
        ends: Any,
        *,
        crossings: Any = None,
        min_crossings: Any = None,
        max_crossings: Any = None,
    ) -> "PathTuples":
        from .pairs import PathPairs

        starts, ends = _arguments.endpoints(starts, ends)
        condition = Condition.parse(crossings, min_crossings, max_crossings)
        family = PathPairs if len(starts) == 2 else cls
        return RouteSet.__classcall__(family, starts, ends, condition)

    def __init__(
        self, starts: tuple[Point, ...], ends: tuple[Point, ...], condition: Condition
    ) -> None:
        self._starts, self._ends = starts, ends
        CrossingSet.__init__(self, condition)

    def _repr_(self) -> str:
        condition = (
            "" if self._condition.is_free else f" with {self._condition.describe('crossing')}"
        )
        return f"{self._noun} of paths {self._repr_routes()}{condition}"

    def __reduce__(self) -> Recipe:
        return recipe(None, "PathTuples", self._starts, self._ends, **self._condition.keywords())

    def _check_paths(self, paths: Sequence[Placed]) -> None:
        if not self._condition.is_free:
            self._check_crossings("pair" if len(paths) == 2 else "tuple", total_crossings(paths))

    def _require_no_pairs(self) -> None:
        if len(self._starts) > 2:
            raise HypothesisError(
                f"the theorems on crossings are for two paths, not {len(self._starts)}; {ADVICE}"
            )

    def _at_least(self, r: int) -> TermSum:
        if r == 0:
            return closed_forms.free(self._routes())
        self._require_no_pairs()
        return TermSum()

    def _at_least_with_valleys(self, r: int) -> ProductSum:
        if r == 0:
            return closed_forms.free_with_valleys(self._routes())
        self._require_no_pairs()
        return ProductSum()

    def _bijection(self) -> tuple[Any, Plan]:
        if self._condition.low:
            self._require_no_pairs()
        return self, Plan()

    def _ranker_for(self, condition: Condition) -> Ranker:
        most = self._machine.most_crossings()
        if condition.low > most:
            return Nothing()
        if condition.low == 0 and (condition.high is None or condition.high >= most):
            return FreeRanker(self._machine, self._ends)
        return self._conditioned_ranker(condition)

    def _conditioned_ranker(self, condition: Condition) -> Ranker:
        return TableRanker(self._machine, self._ends, condition)

    def _is_plainly_empty(self) -> bool:
        return self._is_void() or self._condition.low > self._machine.most_crossings()

    def _sample(self, random: Random) -> PathTuple:
        if not self._condition.is_free:
            return super()._sample(random)
        return self._from_data(shuffled_paths(self._starts, self._ends, random))
