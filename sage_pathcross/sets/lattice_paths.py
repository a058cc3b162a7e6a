r"""
Paths with a fixed end, by their crossings of a horizontal line.

However many crossings are asked for, the answer is one Gaussian binomial::

    sage: from sage_pathcross import LatticePathsWithCrossings
    sage: [LatticePathsWithCrossings(5, 3, min_crossings=r).formula() for r in range(5)]
    [[8 choose 5]_q, q*[8 choose 6]_q, q^3*[8 choose 7]_q, q^6*[8 choose 8]_q, 0]
"""

from random import Random
from typing import Any

from sage.combinat.partition import Partition

from .. import _arguments
from .._arguments import Condition, plural
from .._saving import Recipe, recipe
from ..bijections.plans import DoubledLinePlan, LinePlan, Plan
from ..elements.path import LatticePath
from ..forms import closed_forms
from ..forms.sums import ProductSum, TermSum
from ..steps.sampling import shuffled_word
from ..theorems import line as line_theorem
from .single import SinglePathSet
from .tagged import TaggedCopies


class LatticePathsWithCrossings(SinglePathSet):
    r"""
    The paths from the origin with ``a`` steps U and ``b`` steps D, by crossings of a line.

    With ``min_crossings=r`` this is the paper's `\mathcal{G}_{a,b}^{\ge r,\ell}`.

    INPUT:

    - ``a``, ``b`` -- nonnegative integers
    - ``line`` -- integer (default: 0); the line is `y =` ``line``
    - ``crossings``, ``min_crossings``, ``max_crossings`` -- see :class:`CrossingSet`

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
    def __classcall_private__(
        cls: type,
        a: Any,
        b: Any,
        line: Any = 0,
        *,
        crossings: Any = None,
        min_crossings: Any = None,
        max_crossings: Any = None,
    ) -> "LatticePathsWithCrossings":
        a, b = _arguments.natural("a", a), _arguments.natural("b", b)
        condition = Condition.parse(crossings, min_crossings, max_crossings)
        return SinglePathSet.__classcall__(cls, a, b, _arguments.integer("line", line), condition)

    def __init__(self, a: int, b: int, line: int, condition: Condition) -> None:
        self._a, self._b = a, b
        SinglePathSet.__init__(self, a + b, b, line, condition)

    def _repr_(self) -> str:
        steps = f"{plural(self._a, 'step')} U and {plural(self._b, 'step')} D"
        return f"Lattice paths with {steps}{self._repr_condition()}"

    def __reduce__(self) -> Recipe:
        arguments = self._a, self._b, self._line
        return recipe(None, "LatticePathsWithCrossings", *arguments, **self._condition.keywords())

    def _check_steps(self, word: str) -> None:
        ups, downs = word.count("U"), word.count("D")
        if (ups, downs) != (self._a, self._b):
            raise ValueError(
                f"the path has {plural(ups, 'step')} U and {plural(downs, 'step')} D, "
                f"needs {self._a} and {self._b}"
            )

    def _element_constructor_(self, x: Any) -> LatticePath:
        if isinstance(x, Partition):
            return self.from_valley_partition(x)
        return super()._element_constructor_(x)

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
        return self("".join(runs))

    def _at_least(self, r: int) -> TermSum:
        return TermSum.of(*closed_forms.line_terms(self._a, self._b, self._line, r))

    def _at_least_with_valleys(self, r: int) -> ProductSum:
        return ProductSum.of(closed_forms.line_with_valleys(self._a, self._b, self._line, r))

    def _plan(self) -> LinePlan:
        a, b, line, r = self._a, self._b, self._line, self._condition.low
        return (
            DoubledLinePlan(a, r)
            if line_theorem.is_doubled(a, b, line, r)
            else LinePlan(a, b, line, r)
        )

    def _bijection(self) -> tuple[Any, Plan]:
        plan = self._plan()
        if self.is_empty():
            return self, plan
        free = LatticePathsWithCrossings(plan.case.ups, plan.case.downs)
        return TaggedCopies(free, plan.tags) if plan.tags else free, plan

    def _sample(self, random: Random) -> LatticePath:
        if self._condition.high is not None:
            return super()._sample(random)
        plan = self._plan()
        word = shuffled_word(plan.case.ups, plan.case.downs, random)
        return self._from_data(plan.backward(random.choice(plan.tags or [None]), word))
