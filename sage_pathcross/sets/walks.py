r"""
Paths with a free end: the sign changes of a random walk.

A walk is likelier never to change sign than to do so any other number of times::

    sage: from sage_pathcross import WalksWithCrossings
    sage: [count / 2^9 for count in WalksWithCrossings(9).crossing_distribution()]
    [63/128, 21/64, 9/64, 9/256, 1/256]
"""

from random import Random
from typing import Any, NoReturn

from .. import _arguments
from .._arguments import Condition, plural
from .._limits import reserve
from .._saving import Recipe, recipe
from ..elements.path import LatticePath
from ..forms import closed_forms
from ..forms.sums import ProductSum, TermSum
from ..steps.sampling import random_word
from ..theorems.hypotheses import HypothesisError
from .single import SinglePathSet


class WalksWithCrossings(SinglePathSet):
    r"""
    The paths from the origin with ``n`` steps U or D, by crossings of a line.

    Its formula is that of :class:`LatticePathsWithCrossings`, summed over the ends.

    INPUT:

    - ``n`` -- nonnegative integer
    - ``line`` -- integer (default: 0); the line is `y =` ``line``
    - ``crossings``, ``min_crossings``, ``max_crossings`` -- see :class:`CrossingSet`

    EXAMPLES::

        sage: from sage_pathcross import WalksWithCrossings
        sage: S = WalksWithCrossings(5, crossings=2); S
        Walks with 5 steps and exactly 2 crossings of y = 0
        sage: S.list()
        [UDDUU, DUUDD]
        sage: R.<q> = ZZ[]
        sage: S.formula()(q) == sum(q^P.major_index() for P in S)
        True

    TESTS::

        sage: TestSuite(S).run()
    """

    @staticmethod
    def __classcall_private__(
        cls: type,
        n: Any,
        line: Any = 0,
        *,
        crossings: Any = None,
        min_crossings: Any = None,
        max_crossings: Any = None,
    ) -> "WalksWithCrossings":
        n, line = _arguments.natural("n", n), _arguments.integer("line", line)
        condition = Condition.parse(crossings, min_crossings, max_crossings)
        return SinglePathSet.__classcall__(cls, n, line, condition)

    def __init__(self, n: int, line: int, condition: Condition) -> None:
        SinglePathSet.__init__(self, n, None, line, condition)

    def _repr_(self) -> str:
        return f"Walks with {plural(self._steps, 'step')}{self._repr_condition()}"

    def __reduce__(self) -> Recipe:
        keywords = self._condition.keywords()
        return recipe(None, "WalksWithCrossings", self._steps, self._line, **keywords)

    def _check_steps(self, word: str) -> None:
        if len(word) != self._steps:
            raise ValueError(f"the path has {plural(len(word), 'step')}, needs {self._steps}")

    def _at_least(self, r: int) -> TermSum:
        return closed_forms.walks(self._steps, self._line, r)

    def _at_least_with_valleys(self, r: int) -> ProductSum:
        return closed_forms.walks_with_valleys(self._steps, self._line, r)

    def _count(self) -> Any:
        reserve(self._closed_form().size().bits, "this count")
        ranker = self._ranker()
        return ranker.count(ranker.start)

    def _counts_by_crossings(self) -> list[Any]:
        numbers, ranker = self._crossing_numbers(), self._ranker_for(self._condition)
        bits = self._closed_form().size().bits
        reserve(64 * numbers.stop + (numbers.stop - numbers.start) * bits // 4, "this list")
        return [0] * numbers.start + [ranker.exactly(r) for r in numbers] if numbers else []

    def _sample(self, random: Random) -> LatticePath:
        if not self._condition.is_free:
            return super()._sample(random)
        return self._from_data(random_word(self._steps, random))

    def bijection_to_free(self) -> NoReturn:
        r"""
        Raise a :class:`HypothesisError`: the paper's bijections need a fixed end.

        EXAMPLES::

            sage: from sage_pathcross import WalksWithCrossings
            sage: WalksWithCrossings(6, min_crossings=1).bijection_to_free()
            Traceback (most recent call last):
            ...
            sage_pathcross.HypothesisError: the bijection needs a fixed end; use
            LatticePathsWithCrossings(a, b, line=0, min_crossings=1) with a + b = 6
        """
        raise HypothesisError(
            "the bijection needs a fixed end; use LatticePathsWithCrossings(a, b, "
            f"line={self._line}, min_crossings={self._condition.low}) with a + b = {self._steps}"
        )
