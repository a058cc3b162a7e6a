"""What all sets of paths share: choosing an algorithm, and reading its result."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer

from .. import _arguments
from .._arguments import Condition
from .._limits import options, reserve
from .._progress import track
from ..arithmetic.terms import Term
from ..bijections.morphism import CornerFlippingBijection, bijection
from ..bijections.plans import Plan
from ..drawing import graphics
from ..evaluation.evaluation import Evaluation, ring_element
from ..evaluation.formula import Formula
from ..forms.sums import ClosedSum, Determinant, ProductSum, Source, TermSum
from ..ranking.base import Nothing, Ranker
from ..steps import words
from ..theorems.hypotheses import HypothesisError
from ..transfer.automaton import Machine
from ..transfer.sweep import Transfer
from .enumerated import RankedSet

ALGORITHMS = (None, "formula", "transfer", "enumeration")


class PathSet(RankedSet):
    r"""
    The methods that every set of paths, or of tuples of paths, has.

    Single paths are ordered lexicographically with U before D. Tuples are ordered
    lexicographically, with N before E, by their steps taken antidiagonal by antidiagonal,
    and on each antidiagonal in the order of the paths. Iteration, slices, :meth:`rank` and
    :meth:`unrank` all use this order.

    ``S(x)`` checks ``x`` and says what is wrong with it; ``x in S`` never raises.

    EXAMPLES::

        sage: from sage_pathcross import LatticePathsWithCrossings, PathPairs
        sage: S = LatticePathsWithCrossings(4, 3, line=1, min_crossings=3)
        sage: "UUDDUUD" in S, "UUDDUDU" in S, None in S
        (True, False, False)
        sage: S("UUDDUDU")
        Traceback (most recent call last):
        ...
        ValueError: the path has 2 crossings of y = 1, needs at least 3
        sage: PathPairs([(0, 0), (0, 0)], [(1, 1), (1, 1)]).list()
        [(NE, NE), (NE, EN), (EN, NE), (EN, EN)]
    """

    options = options
    _condition = Condition()

    # A family supplies the following. The data of a path is its word, and that of a tuple
    # its placed words; a ranker works on one word, which for a tuple is interleaved.

    def _make_machine(self) -> Machine:
        raise NotImplementedError

    def _make_ranker(self) -> Ranker:
        raise NotImplementedError

    def _data(self, x: Any) -> Any:
        raise NotImplementedError

    def _from_data(self, data: Any) -> Any:
        raise NotImplementedError

    def _words(self, x: Any) -> list[str]:
        """Return the word of each path in an element."""
        raise NotImplementedError

    def _from_words(self, prefix: str, tails: list[str]) -> list[Any]:
        """Return the elements for a ranker's words."""
        raise NotImplementedError

    def _closed_form(self) -> ClosedSum | Determinant:
        """Return the form in ``q``, or raise a ``HypothesisError``."""
        raise NotImplementedError

    def _valley_form(self) -> ProductSum:
        """Return the form in ``q`` and ``t``, or raise a ``HypothesisError``."""
        raise NotImplementedError

    def _bijection(self) -> tuple[Any, Plan]:
        """Return the codomain and the map, or raise a ``HypothesisError``."""
        raise NotImplementedError

    def _is_void(self) -> bool:
        """Return whether the arguments alone make the set empty; no method above is then asked."""
        return self._condition.is_contradictory

    def _is_plainly_empty(self) -> bool:
        """Return whether a quick look shows the set empty, which spares estimates and sweeps."""
        return self._is_void()

    def _count(self) -> Any:
        return self._source(None, valleys=False).count()

    @cached_property
    def _machine(self) -> Machine:
        return self._make_machine()

    def _number_of_paths(self) -> int:
        return 1

    def _length(self) -> int:
        return 0 if self._is_void() else self._machine.length

    def _ranker(self) -> Ranker:
        return Nothing() if self._is_void() else self._make_ranker()

    def _iterate(self, start: int) -> Iterator[Any]:
        if self._is_plainly_empty():
            return
        self._reserve_element()
        ranker = self._ranker()
        for prefix, tails in ranker.batches(ranker.unrank(start) if start else ""):
            # Long elements are made one at a time, so that memory stays near that of one.
            batch = 256 if len(prefix) < 10**4 else 1
            for i in range(0, len(tails), batch):
                yield from self._from_words(prefix, tails[i : i + batch])

    def _rank(self, x: Any) -> int:
        return self._ranker().rank(self._machine.interleave(self._words(x)))

    def _unrank(self, rank: int) -> Any:
        return self._from_words(self._ranker().unrank(rank), [""])[0]

    def _listed(self) -> Iterator[Any]:
        return track(self, lambda: int(self.cardinality()), "enumeration")

    def _tally(self, x: Any, valleys: bool) -> tuple[int, int]:
        """Return the major index, and the number of valleys if they are counted."""
        found = [position for word in self._words(x) for position in words.valleys(word)]
        return sum(found), len(found) * valleys

    def _source(self, algorithm: str | None, valleys: bool) -> Source:
        if self._is_plainly_empty() if algorithm is None else self._is_void():
            return TermSum()
        if algorithm == "enumeration":
            return tallied(Counter(self._tally(x, valleys) for x in self._listed()))
        if algorithm != "transfer":
            try:
                return self._valley_form() if valleys else self._closed_form()
            except HypothesisError:
                if algorithm == "formula":
                    raise
        return Transfer(self._machine, self._condition, "valleys" if valleys else None)

    def _evaluation(self, source: Source) -> Evaluation:
        return Evaluation(
            source, self._number_of_paths(), self._length(), lambda: int(self.cardinality())
        )

    def is_empty(self) -> bool:
        r"""
        Return whether the set has no element.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: LatticePathsWithCrossings(10^9, 10^9, line=1, crossings=3).is_empty()
            True
        """
        ranker = self._ranker()
        return not ranker.is_viable(ranker.start)

    @cached_method
    def _cardinality(self) -> Integer:
        return Integer(0 if self._is_plainly_empty() else self._count())

    def cardinality(self) -> Integer:
        r"""
        Return the number of elements, without listing them or building a polynomial.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: LatticePathsWithCrossings(8, 6, line=1, min_crossings=3).cardinality()
            1001
            sage: LatticePathsWithCrossings(10^12, 2).cardinality()
            500000000001500000000001
        """
        return self._cardinality()

    def generating_function(
        self, q: Any = None, t: Any = None, algorithm: str | None = None
    ) -> Any:
        r"""
        Return the sum of ``q^maj`` over the set, times ``t^valleys`` if ``t`` is given.

        INPUT:

        - ``q`` -- anything that can be substituted into a polynomial (default: the
          generator of ``ZZ['q']``, or of a ring that holds ``t`` as well)
        - ``t`` -- likewise (optional)
        - ``algorithm`` -- ``"formula"``, ``"transfer"`` or ``"enumeration"`` (default: the
          formula where its hypotheses hold, and otherwise the transfer matrix)

        OUTPUT: an element of the common parent of ``q`` and ``t``

        At a number, a residue or a root of unity, the polynomial is never expanded. At a
        float, the result is correct to its last place. At a power series, only the terms
        within its precision are computed; if the series is exact and the degree is over
        1000, that is the default precision of its ring.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings, PathPairs
            sage: R.<q> = ZZ[]
            sage: S = LatticePathsWithCrossings(4, 3, min_crossings=2)
            sage: S.generating_function()
            q^9 + q^8 + q^7 + q^6 + q^5 + q^4 + q^3
            sage: _ == sum(q^P.major_index() for P in S)
            True
            sage: T = PathPairs([(0, 1), (1, 0)], [(3, 4), (4, 3)], min_crossings=2)
            sage: T.generating_function(q) == sum(q^X.major_index() for X in T)
            True

        With the number of valleys::

            sage: R.<q, t> = ZZ[]
            sage: S.generating_function(q, t)
            q^9*t^2 + q^8*t^2 + q^7*t^2 + q^6*t^2 + q^5*t + q^4*t + q^3*t

        Values, at sizes where the polynomial could not be stored::

            sage: S = LatticePathsWithCrossings(10^5, 10^5 - 1, min_crossings=2)
            sage: S.generating_function(0.5)
            0.4328433274318...
            sage: R.<x> = PowerSeriesRing(ZZ)
            sage: S.generating_function(x + O(x^8))
            x^3 + x^4 + 2*x^5 + 3*x^6 + 5*x^7 + O(x^8)
        """
        _arguments.choice("algorithm", algorithm, ALGORITHMS)
        q = None if q is None else ring_element("q", q)
        t = None if t is None else ring_element("t", t)
        if algorithm is None and t is None and isinstance(q, Integer) and q == 1:
            return self.cardinality()
        return self._evaluation(self._source(algorithm, t is not None)).value(q, t)

    def _formula(self, source: ClosedSum | Determinant, **keywords: Any) -> Formula:
        return Formula(source, self._evaluation(source), self, **keywords)

    def formula(self) -> Formula:
        r"""
        Return the closed form of :meth:`generating_function`, unexpanded.

        Where there is none, the :class:`HypothesisError` names the hypothesis that fails.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: LatticePathsWithCrossings(8, 6, line=1, min_crossings=3).formula()
            q^4*[14 choose 10]_q
        """
        return self._formula(ClosedSum(TermSum()) if self._is_void() else self._closed_form())

    def bijection_to_free(self) -> CornerFlippingBijection:
        r"""
        Return the paper's bijection onto a set with no condition on crossings.

        There is one for a lower bound on the crossings of a path with a fixed end, or of a
        pair whose endpoints are as in the theorems. Otherwise the :class:`HypothesisError`
        says why not. If all the endpoints are on the line, or common to both paths, the
        codomain is a :class:`TaggedCopies`. A pair's image has the north-west start first.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings, PathPairs
            sage: f = LatticePathsWithCrossings(8, 6, line=1, min_crossings=3).bijection_to_free()
            sage: f.codomain() is LatticePathsWithCrossings(10, 4)
            True
            sage: S = PathPairs([(0, 1), (1, 0)], [(8, 9), (7, 11)], min_crossings=2)
            sage: S.bijection_to_free()(["NNEEENNNNEENENEE", "NNNNENEENNEENNNNE"])
            (ENNENNEEEENEENEE from (-2, 3), NNNNNNEENNNENNNNE from (3, -2))
            sage: LatticePathsWithCrossings(4, 3, crossings=1).bijection_to_free()
            Traceback (most recent call last):
            ...
            sage_pathcross.HypothesisError: with an upper bound on crossings there is no
            bijection to a free set; use min_crossings=1 alone
        """
        low, high, _ = self._condition
        if high is not None and low <= high:
            raise HypothesisError(
                "with an upper bound on crossings there is no bijection to a free set; "
                f"use min_crossings={low} alone"
            )
        codomain, plan = (self, Plan()) if self._is_void() else self._bijection()
        return bijection(self, codomain, plan)

    def _histograms(self) -> dict[str, Any]:
        """Return a function for each statistic that lists how often it takes each value."""

        def by_valleys() -> list[Any]:
            return self._evaluation(self._source(None, valleys=True)).rows(Integer(1))

        return {"major_index": lambda: self.generating_function().list(), "valleys": by_valleys}

    def plot_distribution(
        self, statistic: str = "major_index", normalize: bool = False, **options: Any
    ) -> Any:
        r"""
        Return a bar chart of a statistic over the set.

        INPUT:

        - ``statistic`` -- ``"major_index"`` (the default), ``"crossings"`` or ``"valleys"``
        - ``normalize`` -- whether to show proportions; counts too large for a float always are
        - ``options`` -- those of Sage's ``bar_chart`` and ``show``

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: S = LatticePathsWithCrossings(8, 8)
            sage: S.plot_distribution("crossings", color="teal")     # optional - sage.plot
            Graphics object consisting of 1 graphics primitive
        """
        histograms = self._histograms()
        _arguments.choice("statistic", statistic, tuple(histograms))
        graphics.plotting()
        counts = without_trailing_zeros(histograms[statistic]())
        reserve(600 * len(counts), "this picture")
        return graphics.bar_chart(counts, statistic.replace("_", " "), normalize, options)


def tallied(counts: Counter[tuple[int, int]]) -> TermSum:
    """Return the sum for how often each major index occurs in each row."""
    return TermSum.of(*(Term(count, power, (), row) for (power, row), count in counts.items()))


def without_trailing_zeros(entries: list[Any]) -> list[Any]:
    while entries and not entries[-1]:
        entries.pop()
    return entries
