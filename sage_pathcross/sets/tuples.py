r"""
Tuples of paths, by their total number of crossings.

The paper leaves their enumeration open. With a common start or a common end there is a closed
form. With both there is none, but here are data to conjecture from::

    sage: from sage_pathcross import PathTuples
    sage: for n in range(1, 4):
    ....:     print(PathTuples([(0, 0)] * 3, [(n, n)] * 3).crossing_distribution())
    [8]
    [186, 24, 6]
    [4850, 2100, 936, 108, 6]
"""

from typing import Any, ClassVar

from .. import _arguments
from ..bijections.plans import Plan
from ..forms.base import Source, Wanted
from ..forms.constant_term import ConstantTerm
from ..forms.strip import free
from ..forms.sums import ProductSum, Sum, TermSum
from ..statistics import named
from ..statistics.conditions import FREE
from ..theorems import many_paths
from ..theorems.hypotheses import ADVICE, HypothesisError, require_one_antidiagonal
from . import keywords
from .crossing import CrossingSet
from .routes import RouteSet, tracks_between


class PathTuples(RouteSet, CrossingSet):
    r"""
    The tuples of N/E paths, by their crossings summed over all pairs of them.

    Two paths give :class:`PathPairs`. More have a formula if they share their end and their
    starts run strictly from north-west to south-east, in some order; or the other way round.
    The major index follows it only if the starts are on one antidiagonal. Otherwise the
    transfer matrix answers, in time polynomial in the length for a fixed number of paths.

    In the formula, ``CT`` is the constant term in the ``w``, after expanding in powers of
    ``z``, and ``(a; q)_n`` is the product of ``1 - a*q^i`` for ``0 <= i < n``.

    INPUT:

    - ``starts``, ``ends`` -- lists of points; path ``i`` runs from ``starts[i]`` to ``ends[i]``
    - ``conditions`` -- ``crossings=r``, ``min_crossings=r``, ``floor=0`` and the other keywords of
      :meth:`~PathSet.subset`

    EXAMPLES::

        sage: from sage_pathcross import PathTuples
        sage: S = PathTuples([(0, 2), (1, 1), (2, 0)], [(3, 3), (3, 3), (3, 3)], crossings=3); S
        Tuples of paths (0, 2) -> (3, 3), (1, 1) -> (3, 3), (2, 0) -> (3, 3)
        with exactly 3 crossings
        sage: S.formula()
        [z^3] CT prod((1 - wi/wj)/(1 - z*wi/wj), 1 <= i < j <= 3)
            * (-q*w1; q)_3*(-1/w1; q)_1
            * (-q^2*w2; q)_2*(-q^(-1)/w2; q)_2
            * (-q^3*w3; q)_1*(-q^(-2)/w3; q)_3
        sage: R.<q> = ZZ[]
        sage: S.generating_function(q) == sum(q^X.major_index() for X in S)
        True

    TESTS::

        sage: TestSuite(S).run()
    """

    _noun = "Tuples"
    # The subclasses that know more about some number of paths.
    _families: ClassVar[dict[int, type]] = {}

    @staticmethod
    @_arguments.constructor
    def __classcall_private__(cls: type, starts: Any, ends: Any, **conditions: Any) -> Any:
        starts, ends = _arguments.endpoints(starts, ends)
        parsed = keywords.parse(cls.__name__, tracks_between(starts, ends), conditions)
        return RouteSet.__classcall__(
            PathTuples._families.get(len(starts), cls), starts, ends, parsed
        )

    def _describe(self) -> str:
        return f"{self._noun} of paths {self._routes()}"

    def _closed_form(self, wanted: Wanted) -> Source:
        allowed = self._only_crossings(self._active)
        if allowed is None or not (self._active or wanted.crossings):
            return super()._closed_form(wanted)
        most = FREE.most(named.pair_crossings, self._tracks) or 0
        if len(self._tracks) < 2:

            def at_least(r: int) -> Sum:
                nothing = ProductSum() if wanted.valleys else TermSum()
                return nothing if r else free(self._tracks, wanted.valleys)

            return self._from_at_least(at_least, allowed, wanted)
        ordered = many_paths.ordered(self._tracks.paths)
        if wanted.major_index:
            require_one_antidiagonal(self._starts)
        return ConstantTerm(ordered, allowed, most, wanted)

    def _bijection(self, method: str) -> tuple[Any, Plan]:
        if self._active and len(self._starts) > 2:
            raise HypothesisError(
                f"the bijections are for two paths, not {len(self._starts)}; {ADVICE}"
            )
        return self if self._active else self._with(FREE), Plan()
