"""Sets whose theorems are about at least ``r`` crossings."""

from collections.abc import Callable
from typing import Any

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.structure.element import parent

from .._limits import reserve
from ..evaluation.series import is_lazy
from ..evaluation.values import ring_element
from ..forms.base import Source, Table, Wanted
from ..forms.crossings import ByCrossings, between
from ..forms.sums import Sum
from ..statistics import named
from ..statistics.conditions import Conditions, Range, crossings_of
from .base import PathSet


class CrossingSet(PathSet):
    r"""
    A set of paths, or of tuples, that may cross.

    The paper's conditions are ``crossings=r`` for exactly ``r``, or ``min_crossings=`` and
    ``max_crossings=``, or none for the *free* set. :meth:`~PathSet.subset` lists the others.
    A condition that nothing meets gives the empty set.

    EXAMPLES::

        sage: from sage_pathcross import LatticePathsWithCrossings as L
        sage: L(6, 6, min_crossings=1, max_crossings=2).cardinality()
        550
        sage: L(6, 6, crossings=2) is L(6, 6, min_crossings=2, max_crossings=2)
        True
        sage: L(6, 6, crossings=9).list()
        []
    """

    def _only_crossings(self, conditions: Conditions) -> Range | None:
        """Return the range of crossings, if there is no other condition."""
        crossings = crossings_of(self._tracks)
        return None if conditions.without(crossings) else conditions.range_of(crossings)

    def _crossing_numbers(self, allowed: Range) -> range:
        """Return the allowed numbers of crossings, up to the largest that occurs."""
        crossings = crossings_of(self._tracks)
        numbers = allowed.up_to(self._active.most(crossings, self._tracks) or 0)
        reached, missed = numbers.start - 1, numbers.stop
        while missed - reached > 1:
            middle = (reached + missed) // 2
            ranker = self._quick_ranker(Conditions.of(crossings, Range(middle, allowed.high)))
            occurs = ranker is None or ranker.is_viable(ranker.start)
            reached, missed = (middle, missed) if occurs else (reached, middle)
        return allowed.up_to(reached)

    def _from_at_least(
        self, at_least: Callable[[int], Sum], allowed: Range, wanted: Wanted
    ) -> Source:
        if not wanted.crossings:
            return between(at_least, allowed)
        numbers = self._crossing_numbers(allowed)
        return ByCrossings(at_least, numbers) if numbers else Table({})

    def crossing_distribution(self, q: Any = 1, algorithm: str | None = None) -> list[Any]:
        r"""
        Return the list whose entry ``r`` weighs the elements with exactly ``r`` crossings.

        The weight is ``q^maj``, so by default the entries are counts. There are no trailing
        zeros, but a series that is only zero within its precision stays. The arguments are as
        in :meth:`~PathSet.generating_function`.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: LatticePathsWithCrossings(6, 6).crossing_distribution()
            [264, 330, 220, 88, 20, 2]
            sage: R.<q> = ZZ[]
            sage: LatticePathsWithCrossings(3, 2, min_crossings=1).crossing_distribution(q)
            [0, q^5 + q^4 + q^2 + q, q^3]
        """
        q, crossings = ring_element("q", q), crossings_of(self._tracks)
        if isinstance(q, Integer) and q == 1:
            rows = self.distribution(crossings, algorithm=algorithm)
        else:
            evaluation = self._evaluation(*self._source([named.major_index, crossings], algorithm))
            rows = {r: row for (r,), row in evaluation.rows(q).items()}
        last = int(max((r for r, row in rows.items() if not _is_zero(row)), default=-1))
        reserve(64 * last, "this list")
        zero = parent(q)(0)
        return [rows.get(r, zero) for r in range(last + 1)]


def _is_zero(x: Any) -> bool:
    """Return whether ``x`` is known to be zero, and not just too small for its precision."""
    if is_lazy(x):
        return False
    if hasattr(x, "is_trivial_zero"):
        return bool(x.is_trivial_zero())
    if hasattr(x, "precision_absolute"):
        return x.precision_absolute() is Infinity and not x
    return not x
