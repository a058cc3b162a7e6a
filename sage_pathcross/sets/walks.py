r"""
Paths with a free end: the sign changes of a random walk.

A walk is likelier never to change sign than to do so any other number of times::

    sage: from sage_pathcross import WalksWithCrossings
    sage: [count / 2^9 for count in WalksWithCrossings(9).crossing_distribution()]
    [63/128, 21/64, 9/64, 9/256, 1/256]
"""

from functools import partial
from typing import Any, NoReturn

from .. import _arguments
from ..forms import line as line_forms
from ..forms.base import Source, Wanted
from ..forms.crossings import Count, Counts, between
from ..ranking.line import LineRanker
from ..statistics import named
from ..statistics.conditions import Conditions
from ..theorems.hypotheses import HypothesisError
from . import keywords
from .single import SinglePathSet, one_track


class WalksWithCrossings(SinglePathSet):
    r"""
    The paths from the origin with ``n`` steps U or D, by crossings of a line.

    Its formula is that of :class:`LatticePathsWithCrossings`, summed over the ends.

    INPUT:

    - ``n`` -- nonnegative integer
    - ``line`` -- integer (default: 0); the line is `y =` ``line``
    - ``conditions`` -- ``crossings=r``, ``min_crossings=r``, ``floor=0`` and the other keywords of
      :meth:`~PathSet.subset`

    EXAMPLES::

        sage: from sage_pathcross import WalksWithCrossings
        sage: S = WalksWithCrossings(5, crossings=2); S
        Walks with 5 steps and exactly 2 crossings of y = 0
        sage: S.list()
        [UDDUU, DUUDD]
        sage: WalksWithCrossings(100, min_crossings=3).formula()
        q^3*sum([100 choose j]_q, j, 0, 46) + q^6*sum([100 choose j]_q, j, 54, 100)
        + q^6*[99 choose 53]_q + q^56*[99 choose 53]_q
        sage: R.<q> = ZZ[]
        sage: S.formula()(q) == sum(q^P.major_index() for P in S)
        True

    TESTS::

        sage: TestSuite(S).run()
    """

    @staticmethod
    @_arguments.constructor
    def __classcall_private__(cls: type, n: Any, line: Any = 0, **conditions: Any) -> Any:
        n, line = _arguments.natural("n", n), _arguments.integer("line", line)
        parsed = keywords.parse(cls.__name__, one_track(n, None, line), conditions)
        return SinglePathSet.__classcall__(cls, n, line, parsed)

    def __init__(self, n: int, line: int, conditions: Conditions) -> None:
        self._n = n
        SinglePathSet.__init__(self, one_track(n, None, line), conditions)

    def _describe(self) -> str:
        return f"Walks with {_arguments.plural(self._n, 'step')}"

    def _closed_form(self, wanted: Wanted) -> Source:
        if (allowed := self._only_crossings(self._active)) is None:
            return super()._closed_form(wanted)
        at_least = partial(line_forms.walks, self._n, self._line, valleys=wanted.valleys)
        if wanted.major_index or wanted.valleys:
            return self._from_at_least(at_least, allowed, wanted)
        # At q = 1 the sums over the ends telescope, which the ranker knows.
        ranker = LineRanker(self._n, None, self._line, allowed)
        bits = between(at_least, allowed).size().bits
        if wanted.crossings:
            return Counts(ranker.exactly, self._crossing_numbers(allowed), bits)
        return Count(ranker.total, bits)

    def _bijection(self, method: str) -> NoReturn:
        r = self._active.range_of(named.crossings).low
        raise HypothesisError(
            "the bijection needs a fixed end; use LatticePathsWithCrossings(a, b, "
            f"line={self._line}, min_crossings={r}) with a + b = {self._n}"
        )
