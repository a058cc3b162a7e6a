r"""
Tuples of paths that share no vertex.

Three of them across a hexagon are the plane partitions in a box::

    sage: from sage_pathcross import NonIntersectingPaths
    sage: starts = [(i, -i) for i in range(3)]
    sage: S = NonIntersectingPaths(starts, [(x + 4, y + 5) for x, y in starts])
    sage: S.cardinality(), PlanePartitions([3, 4, 5]).cardinality()
    (116424, 116424)
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Any, NoReturn

from .. import _arguments
from .._limits import reserve
from .._saving import Recipe, recipe
from ..forms import closed_forms
from ..forms.sums import Determinant, ProductSum
from ..ranking.base import Nothing, Ranker
from ..ranking.tuples import DeterminantRanker, TableRanker
from ..steps.words import Placed, Point, common_points
from ..theorems import nonintersecting as theorem
from ..theorems.hypotheses import ADVICE, HypothesisError
from ..transfer import sweep
from .routes import RouteSet


class NonIntersectingPaths(RouteSet):
    r"""
    The tuples of N/E paths with given endpoints that share no vertex.

    If the starts lie on one antidiagonal and the ends run strictly from north-west to
    south-east in the same order, the generating function is Krattenthaler's determinant.
    For the count, it is enough that starts and ends run weakly that way. Other endpoints,
    and the number of valleys, go by the transfer matrix.

    INPUT:

    - ``starts``, ``ends`` -- lists of points; path ``i`` runs from ``starts[i]`` to ``ends[i]``

    EXAMPLES::

        sage: from sage_pathcross import NonIntersectingPaths
        sage: S = NonIntersectingPaths([(0, 1), (1, 0)], [(2, 3), (3, 2)]); S
        Non-intersecting paths (0, 1) -> (2, 3), (1, 0) -> (3, 2)
        sage: S.formula()
        det([[[4 choose 2]_q, q^(-1)*[4 choose 1]_q],
             [q^2*[4 choose 3]_q, [4 choose 2]_q]])
        sage: R.<q> = ZZ[]
        sage: S.generating_function(q) == sum(q^X.major_index() for X in S)
        True

    TESTS::

        sage: TestSuite(S).run()
    """

    _disjoint = True

    @staticmethod
    def __classcall_private__(cls: type, starts: Any, ends: Any) -> "NonIntersectingPaths":
        return RouteSet.__classcall__(cls, *_arguments.endpoints(starts, ends))

    def __init__(self, starts: tuple[Point, ...], ends: tuple[Point, ...]) -> None:
        self._starts, self._ends = starts, ends
        self._must_meet = theorem.must_meet(starts, ends)
        self._is_compatible = theorem.is_compatible(starts, ends)
        RouteSet.__init__(self)

    def _repr_(self) -> str:
        return f"Non-intersecting paths {self._repr_routes()}"

    def __reduce__(self) -> Recipe:
        return recipe(None, "NonIntersectingPaths", self._starts, self._ends)

    def _check_paths(self, paths: Sequence[Placed]) -> None:
        for (i, one), (j, other) in combinations(enumerate(paths), 2):
            if shared := common_points(one, other):
                raise ValueError(
                    f"paths {i} and {j} share the vertex {shared[0]}, need to share none"
                )

    def _closed_form(self) -> Determinant:
        return Determinant(theorem.ordered_routes(self._starts, self._ends))

    def _valley_form(self) -> ProductSum:
        if len(self._starts) > 1:
            raise HypothesisError(
                f"the determinant does not count valleys, so t must be None; {ADVICE}"
            )
        return closed_forms.free_with_valleys(self._routes())

    def _is_plainly_empty(self) -> bool:
        return self._must_meet or self._is_void()

    def _is_void(self) -> bool:
        return len(set(self._starts)) < len(self._starts) or super()._is_void()

    def _count(self) -> Any:
        if not self._is_compatible:
            return super()._count()
        ranker = self._ranker()
        return ranker.count(ranker.start)

    def _make_ranker(self) -> Ranker:
        if self._must_meet:
            return Nothing()
        if not self._is_compatible:
            return TableRanker(self._machine, self._ends, self._condition)
        entries = len(self._starts) ** 2 + 8
        reserve(entries * sweep.count_bits(self._machine) // 8, "this count")
        return DeterminantRanker(self._machine, self._ends)

    def bijection_to_free(self) -> NoReturn:
        r"""
        Raise a :class:`HypothesisError`: these tuples are counted by an involution instead.

        EXAMPLES::

            sage: from sage_pathcross import NonIntersectingPaths
            sage: NonIntersectingPaths([(0, 1), (1, 0)], [(2, 3), (3, 2)]).bijection_to_free()
            Traceback (most recent call last):
            ...
            sage_pathcross.HypothesisError: non-intersecting paths have no bijection to a free
            set; sign_reversing_involution() cancels the intersecting tuples instead
        """
        raise HypothesisError(
            "non-intersecting paths have no bijection to a free set; "
            "sign_reversing_involution() cancels the intersecting tuples instead"
        )
