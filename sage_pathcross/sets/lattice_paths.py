r"""
Paths with a fixed end, by their crossings of a horizontal line.

However many crossings are asked for, the answer is one Gaussian binomial::

    sage: from sage_pathcross import LatticePathsWithCrossings
    sage: [LatticePathsWithCrossings(5, 3, min_crossings=r).formula() for r in range(5)]
    [[8 choose 5]_q, q*[8 choose 6]_q, q^3*[8 choose 7]_q, q^6*[8 choose 8]_q, 0]
"""

from functools import partial
from typing import Any

from sage.combinat.partition import Partition

from .. import _arguments
from .._arguments import plural
from ..bijections.plans import DoubledLinePlan, LinePlan, Plan
from ..elements.path import LatticePath
from ..forms import line as line_forms
from ..forms.base import Source, Wanted
from ..statistics import named
from ..statistics.conditions import Conditions
from ..theorems.line import is_doubled
from . import keywords
from .single import SinglePathSet, one_track
from .tagged import TaggedCopies


class LatticePathsWithCrossings(SinglePathSet):
    r"""
    The paths from the origin with ``a`` steps U and ``b`` steps D, by crossings of a line.

    With ``min_crossings=r`` this is the paper's `\mathcal{G}_{a,b}^{\ge r,\ell}`.

    INPUT:

    - ``a``, ``b`` -- nonnegative integers
    - ``line`` -- integer (default: 0); the line is `y =` ``line``
    - ``conditions`` -- ``crossings=r``, ``min_crossings=r``, ``floor=0`` and the other keywords of
      :meth:`~PathSet.subset`

    EXAMPLES::

        sage: from sage_pathcross import LatticePathsWithCrossings
        sage: S = LatticePathsWithCrossings(3, 2, min_crossings=1); S
        Lattice paths with 3 steps U and 2 steps D and at least 1 crossing of y = 0
        sage: S.list()
        [UDDUU, DUUUD, DUUDU, DUDUU, DDUUU]
        sage: R.<q> = ZZ[]
        sage: S.formula()(q) == sum(q^P.major_index() for P in S)
        True

    TESTS::

        sage: TestSuite(S).run()
        sage: TestSuite(LatticePathsWithCrossings(0, 0)).run()
        sage: TestSuite(LatticePathsWithCrossings(2, 2, crossings=5)).run()
        sage: LatticePathsWithCrossings(3, -1)
        Traceback (most recent call last):
        ...
        ValueError: b must be nonnegative, not -1
    """

    @staticmethod
    @_arguments.constructor
    def __classcall_private__(cls: type, a: Any, b: Any, line: Any = 0, **conditions: Any) -> Any:
        a, b = _arguments.natural("a", a), _arguments.natural("b", b)
        line = _arguments.integer("line", line)
        parsed = keywords.parse(cls.__name__, one_track(a + b, b, line), conditions)
        return SinglePathSet.__classcall__(cls, a, b, line, parsed)

    def __init__(self, a: int, b: int, line: int, conditions: Conditions) -> None:
        self._a, self._b = a, b
        SinglePathSet.__init__(self, one_track(a + b, b, line), conditions)

    def _describe(self) -> str:
        return f"Lattice paths with {plural(self._a, 'step')} U and {plural(self._b, 'step')} D"

    def _closed_form(self, wanted: Wanted) -> Source:
        if (allowed := self._only_crossings(self._active)) is None:
            return super()._closed_form(wanted)
        at_least = partial(line_forms.paths, self._a, self._b, self._line, valleys=wanted.valleys)
        return self._from_at_least(at_least, allowed, wanted)

    def _bijection(self, method: str) -> tuple[Any, Plan]:
        a, b, line, r = self._a, self._b, self._line, self._active.range_of(named.crossings).low
        plan = DoubledLinePlan(a, r) if is_doubled(a, b, line, r) else LinePlan(a, b, line, r)
        if self.is_empty():
            return self, plan
        free = LatticePathsWithCrossings(plan.case.ups, plan.case.downs)
        return TaggedCopies(free, plan.tags) if plan.tags else free, plan

    def _on_tracks(self, x: Any) -> LatticePath:
        return super()._on_tracks(self._partition_word(x) if isinstance(x, Partition) else x)

    def _partition_word(self, partition: Partition) -> str:
        if len(partition) > self._a or max(partition, default=0) > self._b:
            raise ValueError(
                f"partition must have at most {plural(self._a, 'part')}, each at most "
                f"{self._b}, but it is {partition}"
            )
        self._reserve_element()
        arms, legs = partition.frobenius_coordinates()
        corners = [(leg, arm + 1) for arm, leg in zip(arms[::-1], legs[::-1])]
        runs, ups, downs = [], 0, 0
        for up, down in [*corners, (self._a, self._b)]:
            runs.append("U" * int(up - ups) + "D" * int(down - downs))
            ups, downs = up, down
        return "".join(runs)

    def from_valley_partition(self, partition: Any) -> LatticePath:
        r"""
        Return the path with the given :meth:`~LatticePath.valley_partition`.

        The partition must have at most ``a`` parts, each at most ``b``. Calling the set on
        a ``Partition`` does the same.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: LatticePathsWithCrossings(8, 6).from_valley_partition([5, 4, 4, 4, 2, 2])
            DUDUUUDUDDUUUD
        """
        try:
            partition = Partition(partition)
        except (TypeError, ValueError):
            raise ValueError(f"partition must be a partition, not {partition!r}") from None
        return self(partition)
