"""Sets cut out by a condition on crossings, from what is known for "at least r"."""

from collections import Counter
from collections.abc import Callable
from typing import Any, TypeVar

from sage.rings.integer import Integer
from sage.structure.element import parent

from .. import _arguments
from .._arguments import Condition
from .._limits import reserve
from ..evaluation.evaluation import ring_element
from ..forms.sums import ClosedSum, Distribution, ProductSum, TermSum
from ..ranking.base import Ranker
from ..theorems.hypotheses import HypothesisError
from ..transfer.sweep import Transfer, crossing_counts
from .base import ALGORITHMS, PathSet, tallied, without_trailing_zeros

Form = TypeVar("Form", TermSum, ProductSum)


class CrossingSet(PathSet):
    r"""
    A set of paths, or of tuples, with a condition on the number of crossings.

    The condition is given by keywords: ``crossings=r`` for exactly ``r``, or
    ``min_crossings=`` and ``max_crossings=``, or none for the *free* set. A condition that
    nothing meets gives the empty set.

    EXAMPLES::

        sage: from sage_pathcross import LatticePathsWithCrossings as L
        sage: L(6, 6, min_crossings=1, max_crossings=2).cardinality()
        550
        sage: L(6, 6, crossings=2) is L(6, 6, min_crossings=2, max_crossings=2)
        True
        sage: L(6, 6, crossings=9).list()
        []
    """

    def __init__(self, condition: Condition) -> None:
        self._condition = condition
        PathSet.__init__(self)

    def _at_least(self, r: int) -> TermSum:
        """Return the form for at least ``r`` crossings, or raise a ``HypothesisError``."""
        raise NotImplementedError

    def _at_least_with_valleys(self, r: int) -> ProductSum:
        raise NotImplementedError

    def _ranker_for(self, condition: Condition) -> Ranker:
        raise NotImplementedError

    def _make_ranker(self) -> Ranker:
        return self._ranker_for(self._condition)

    def _between(self, at_least: Callable[[int], Form]) -> Form:
        low, high, _ = self._condition
        return at_least(low) if high is None else at_least(low) + -at_least(high + 1)

    def _closed_form(self) -> ClosedSum:
        return ClosedSum(self._between(self._at_least))

    def _valley_form(self) -> ProductSum:
        return self._between(self._at_least_with_valleys)

    def _check_crossings(self, what: str, count: int, of: str = "") -> None:
        if not self._condition.allows(count):
            found = _arguments.plural(count, "crossing")
            raise ValueError(f"the {what} has {found}{of}, needs {self._condition.describe()}")

    def _crossing_numbers(self) -> range:
        """Return the numbers of crossings from the lower bound to the largest that occurs."""
        low, high, _ = self._condition
        most = self._machine.most_crossings()
        reached, missed = low - 1, 1 + (most if high is None else min(most, high))
        while missed - reached > 1:
            middle = (reached + missed) // 2
            ranker = self._ranker_for(Condition(middle))
            reached, missed = (
                (middle, missed) if ranker.is_viable(ranker.start) else (reached, middle)
            )
        return range(low, reached + 1)

    def _forms(self) -> Callable[[int], TermSum]:
        """Return ``_at_least``, or raise the hypothesis that fails for some ``r``."""
        self._at_least(1)
        return self._at_least

    def _counting_forms(self) -> Callable[[int], TermSum]:
        """Likewise, but the forms need only be right at ``q = 1``."""
        return self._forms()

    def _from_forms(self, at_least: Callable[[int], TermSum], q: Any) -> list[Any]:
        numbers = self._crossing_numbers()
        if not numbers:
            return []
        reserve(64 * numbers.stop, "this list")
        rows = self._evaluation(Distribution(at_least, numbers)).rows(q)
        return [parent(q)(0)] * numbers.start + rows

    def _counts_by_crossings(self) -> list[Any]:
        """Return the distribution at ``q = 1``, in which the condition need not be heeded."""
        try:
            return self._from_forms(self._counting_forms(), Integer(1))
        except HypothesisError:
            high, most = self._condition.high, self._machine.most_crossings()
            return crossing_counts(self._machine, 1 + (most if high is None else min(most, high)))

    def _by_crossings(self, q: Any, algorithm: str | None) -> list[Any]:
        if algorithm == "enumeration":
            tallies = ((int(x.major_index()), int(x.number_of_crossings())) for x in self._listed())
            return self._evaluation(tallied(Counter(tallies))).rows(q)
        if algorithm != "transfer":
            try:
                return self._from_forms(self._forms(), q)
            except HypothesisError:
                if algorithm == "formula":
                    raise
        return self._evaluation(Transfer(self._machine, self._condition, "crossings")).rows(q)

    def crossing_distribution(self, q: Any = 1, algorithm: str | None = None) -> list[Any]:
        r"""
        Return the list whose entry ``r`` weighs the elements with exactly ``r`` crossings.

        The weight is ``q^maj``, so by default the entries are counts. There are no trailing
        zeros. The arguments are as in :meth:`~PathSet.generating_function`.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: LatticePathsWithCrossings(6, 6).crossing_distribution()
            [264, 330, 220, 88, 20, 2]
            sage: R.<q> = ZZ[]
            sage: LatticePathsWithCrossings(3, 2, min_crossings=1).crossing_distribution(q)
            [0, q^5 + q^4 + q^2 + q, q^3]
        """
        _arguments.choice("algorithm", algorithm, ALGORITHMS)
        q = ring_element("q", q)
        if self._is_void():
            return []
        if algorithm is None and isinstance(q, Integer) and q == 1:
            rows = [Integer(count) for count in self._counts_by_crossings()]
        else:
            rows = self._by_crossings(q, algorithm)
        zero, allows = parent(q)(0), self._condition.allows
        return without_trailing_zeros([row if allows(r) else zero for r, row in enumerate(rows)])

    def _histograms(self) -> dict[str, Any]:
        return super()._histograms() | {"crossings": self.crossing_distribution}
