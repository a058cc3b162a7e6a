r"""
Pairs of paths, by how often they cross each other.

Where the starts are ordered and the ends are too, the answer is a product of two Gaussian
binomials::

    sage: from sage_pathcross import PathPairs
    sage: PathPairs([(0, 1), (1, 0)], [(8, 9), (7, 11)], min_crossings=3).formula()
    q^6*[16 choose 10]_q*[17 choose 4]_q

Elsewhere there is no formula, but the answers are still exact::

    sage: PathPairs([(0, 2), (1, 0)], [(2, 4), (2, 4)], min_crossings=1).generating_function()
    q^6 + q^4 + q^3 + q^2
"""

from collections.abc import Callable
from contextlib import suppress
from random import Random
from typing import Any

from .. import _arguments
from .._arguments import Condition
from .._limits import reserve
from .._saving import Recipe, recipe
from ..bijections.plans import PairPlan, Plan
from ..elements.path_tuple import PathTuple
from ..evaluation.formula import Formula
from ..forms import closed_forms
from ..forms.sums import ClosedSum, ProductSum, TermSum
from ..ranking.base import Ranker
from ..ranking.pairs import PairRanker
from ..steps.sampling import shuffled_paths
from ..steps.words import is_northwest, on_one_antidiagonal
from ..theorems.hypotheses import HypothesisError, require_one_antidiagonal
from ..theorems.pairs import Arrangement, Kind, arrange
from ..transfer import sweep
from .tagged import TaggedCopies
from .tuples import PathTuples


class PathPairs(PathTuples):
    r"""
    The pairs of N/E paths with given endpoints, by their crossings of each other.

    With ``min_crossings=r`` this is the paper's
    `\mathcal{P}^{\ge r}_{A_1 \to B_\circ, A_2 \to B_\bullet}`. The paths may be named in
    either order. The formula and the bijection need the starts to be equal or one strictly
    north-west of the other, and likewise the ends. The major index follows them only if
    the starts are also on one antidiagonal. Everything else works for all endpoints.

    INPUT:

    - ``starts``, ``ends`` -- two points each; path ``i`` runs from ``starts[i]`` to ``ends[i]``
    - ``crossings``, ``min_crossings``, ``max_crossings`` -- see :class:`CrossingSet`

    EXAMPLES::

        sage: from sage_pathcross import PathPairs
        sage: S = PathPairs([(0, 0), (0, 0)], [(2, 2), (2, 2)], min_crossings=1); S
        Pairs of paths (0, 0) -> (2, 2), (0, 0) -> (2, 2) with at least 1 crossing
        sage: S.list()
        [(NEEN, ENNE), (ENNE, NEEN)]
        sage: R.<q> = ZZ[]
        sage: S.formula()(q) == sum(q^X.major_index() for X in S)
        True

    TESTS::

        sage: TestSuite(S).run()
        sage: TestSuite(PathPairs([(0, 0), (1, 0)], [(2, 2), (0, 5)])).run()
    """

    _noun = "Pairs"

    @staticmethod
    def __classcall_private__(
        cls: type,
        starts: Any,
        ends: Any,
        *,
        crossings: Any = None,
        min_crossings: Any = None,
        max_crossings: Any = None,
    ) -> "PathPairs":
        condition = Condition.parse(crossings, min_crossings, max_crossings)
        return PathTuples.__classcall__(cls, *_two_routes(starts, ends), condition)

    def _arrangement(self) -> Arrangement:
        """Return the case of the theorem with the major index, if that applies."""
        pair = arrange(self._starts, self._ends)
        require_one_antidiagonal(self._starts)
        return pair

    def _at_least(self, r: int, common_ends: str | None = None) -> TermSum:
        return (
            closed_forms.pairs(self._arrangement(), r, common_ends) if r else super()._at_least(r)
        )

    def _at_least_with_valleys(self, r: int) -> ProductSum:
        if r == 0:
            return super()._at_least_with_valleys(r)
        return closed_forms.pairs_with_valleys(self._arrangement(), r)

    def _counting_forms(self) -> Callable[[int], TermSum]:
        # The count, unlike the polynomial, needs no common antidiagonal.
        pair = arrange(self._starts, self._ends)
        return lambda r: closed_forms.pairs(pair, r) if r else closed_forms.free(self._routes())

    def _count(self) -> Any:
        if not self._condition.odd:
            with suppress(HypothesisError):
                return self._between(self._counting_forms()).count()
        reserve(20 * sweep.count_bits(self._machine), "this count")
        ranker = self._ranker()
        return ranker.count(ranker.start)

    def _conditioned_ranker(self, condition: Condition) -> Ranker:
        return PairRanker(self._machine, self._ends, condition)

    def _is_plainly_empty(self) -> bool:
        is_quick = on_one_antidiagonal(self._starts) and on_one_antidiagonal(self._ends)
        return self.is_empty() if is_quick else super()._is_plainly_empty()

    def formula(self, common_ends: str | None = None) -> Formula:
        r"""
        Return the closed form of the generating function, unexpanded.

        INPUT:

        - ``common_ends`` -- where both the starts and the ends are common, the paper has two
          alternating sums of its `f_j`: ``"above"`` is over `j > r`, and ``"below"`` over
          `j \le r` (default: the shorter)

        EXAMPLES::

            sage: from sage_pathcross import PathPairs
            sage: S = PathPairs([(0, 0), (0, 0)], [(3, 3), (3, 3)], min_crossings=1)
            sage: S.formula("above")
            2*q^4*[6 choose 5]_q*[6 choose 1]_q - 2*q^9*[6 choose 6]_q*[6 choose 0]_q
            sage: S.formula("below")
            2*q*[6 choose 4]_q*[6 choose 2]_q - [6 choose 3]_q^2 + [6 choose 3]_(q^2)
            sage: S.formula("above")() == S.formula("below")()
            True
        """
        _arguments.choice("common_ends", common_ends, (None, "above", "below"))
        if common_ends is None or self._is_void():
            return super().formula()
        if self._arrangement().kind is not Kind.BOTH_COMMON:
            raise HypothesisError("common_ends applies only if the starts and the ends are common")
        form = self._between(lambda r: self._at_least(r, common_ends))
        return self._formula(ClosedSum(form), common_ends=common_ends)

    def _bijection(self) -> tuple[Any, Plan]:
        if self._condition.is_free:
            return self, Plan()
        plan = PairPlan(self._starts, self._ends, self._condition.low)
        if plan.tags:
            return TaggedCopies(OddCrossingPathPairs(*plan.free_set), plan.tags), plan
        return PathPairs(*plan.free_set), plan

    def _sample(self, random: Random) -> PathTuple:
        low, high, odd = self._condition
        if low and high is None and not odd:
            with suppress(HypothesisError):
                plan = PairPlan(self._starts, self._ends, low)
                if not plan.tags:
                    return self._from_data(
                        plan.backward(None, shuffled_paths(*plan.free_set, random))
                    )
        return super()._sample(random)


class OddCrossingPathPairs(PathPairs):
    r"""
    The pairs with a common end whose first path enters their last common stretch by N.

    The first path must start strictly north-west of the second, so these are the pairs that
    cross an odd number of times. This is the paper's `\mathcal{N}^{\ge 0}`, and two copies of
    it are the codomain of the bijection for pairs with both ends in common.

    EXAMPLES::

        sage: from sage_pathcross import OddCrossingPathPairs
        sage: S = OddCrossingPathPairs([(0, 1), (1, 0)], [(2, 2), (2, 2)])
        sage: S.list()
        [(EEN from (0, 1), NNE from (1, 0))]
        sage: S.formula()
        q^2*[3 choose 3]_q*[3 choose 0]_q

    TESTS::

        sage: TestSuite(S).run()
    """

    @staticmethod
    def __classcall_private__(cls: type, starts: Any, ends: Any) -> "OddCrossingPathPairs":  # type: ignore[override]
        starts, ends = _two_routes(starts, ends)
        if not is_northwest(*starts):
            raise ValueError(f"starts[0] must be strictly north-west of starts[1], not {starts}")
        if ends[0] != ends[1]:
            raise ValueError(f"ends must be one point twice, not {ends}")
        return PathPairs.__classcall__(cls, starts, ends, Condition(1, None, odd=True))

    def __reduce__(self) -> Recipe:
        return recipe(None, "OddCrossingPathPairs", self._starts, self._ends)

    def _closed_form(self) -> ClosedSum:
        return ClosedSum(closed_forms.odd_pairs(self._arrangement()))

    def _valley_form(self) -> ProductSum:
        return closed_forms.odd_pairs_with_valleys(self._arrangement())

    def _bijection(self) -> tuple[Any, Plan]:
        raise HypothesisError(
            "there is no bijection to a free set for an odd number of crossings; "
            "use PathPairs with min_crossings alone"
        )


def _two_routes(starts: Any, ends: Any) -> tuple[Any, Any]:
    starts, ends = _arguments.endpoints(starts, ends)
    if len(starts) != 2:
        raise ValueError(
            f"starts and ends must have two points each, not {len(starts)}; "
            "PathTuples takes any number"
        )
    return starts, ends
