r"""
Tuples of paths that share no vertex.

Three of them across a hexagon are the plane partitions in a box::

    sage: from sage_pathcross import NonIntersectingPaths
    sage: starts = [(i, -i) for i in range(3)]
    sage: S = NonIntersectingPaths(starts, [(x + 4, y + 5) for x, y in starts])
    sage: S.cardinality(), PlanePartitions([3, 4, 5]).cardinality()
    (116424, 116424)
"""

from typing import Any, NoReturn

from .. import _arguments
from ..statistics import named
from ..statistics.conditions import NONE, Conditions
from ..theorems.hypotheses import HypothesisError
from . import keywords
from .routes import Points, RouteSet, tracks_between


class NonIntersectingPaths(RouteSet):
    r"""
    The tuples of N/E paths with given endpoints that share no vertex.

    If the starts lie on one antidiagonal and the ends run strictly from north-west to
    south-east in the same order, the generating function is Krattenthaler's determinant.
    For the count, it is enough that starts and ends run weakly that way, and there may be
    boundaries. Other endpoints, conditions and statistics go by the transfer matrix.

    INPUT:

    - ``starts``, ``ends`` -- lists of points; path ``i`` runs from ``starts[i]`` to ``ends[i]``
    - ``conditions`` -- ``floor=0`` and the other keywords of :meth:`~PathSet.subset`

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

    @staticmethod
    @_arguments.constructor
    def __classcall_private__(cls: type, starts: Any, ends: Any, **conditions: Any) -> Any:
        starts, ends = _arguments.endpoints(starts, ends)
        parsed = keywords.parse(cls.__name__, tracks_between(starts, ends), conditions)
        return RouteSet.__classcall__(cls, starts, ends, parsed)

    def __init__(self, starts: Points, ends: Points, conditions: Conditions) -> None:
        RouteSet.__init__(self, starts, ends, conditions, Conditions.of(named.meetings, NONE))

    def _describe(self) -> str:
        return f"Non-intersecting paths {self._routes()}"

    def bijection_to_free(self, method: str = "corner_flip") -> NoReturn:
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
