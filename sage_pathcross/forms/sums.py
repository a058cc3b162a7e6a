"""What can be counted, expanded and evaluated; and the closed forms among those."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, pairwise, zip_longest
from typing import Any, NamedTuple, Self

from gmpy2 import mpz

from .._limits import reserve
from ..arithmetic import expansion, packing, terms
from ..arithmetic.base import Arithmetic, Value
from ..arithmetic.exact import Packed, at_one
from ..arithmetic.large_integers import Binomials, BinomialSum
from ..arithmetic.terms import Binomial, Term
from ..steps.words import Point


class Size(NamedTuple):
    """Estimates, found at once however large the work is."""

    degree: int = 0
    bits: int = 0
    rows: int = 1
    # How many values are alive at once during the computation, besides the result.
    scratch: int = 6


def sample(indices: range) -> Iterable[int]:
    """Return a few evenly spread indices, the first, the middle and the last among them."""
    span = indices.stop - indices.start - 1
    return indices if span <= 16 else [indices.start + span * i // 16 for i in range(17)]


class Source(ABC):
    """A list of polynomials in ``q``: the coefficients of ``t``, or a single one."""

    @abstractmethod
    def size(self) -> Size: ...

    @abstractmethod
    def rows(self, arithmetic: Arithmetic) -> list[Value]: ...

    def value(self, arithmetic: Arithmetic, t: Value) -> Value:
        """Return the rows summed with the powers of ``t``."""
        total = arithmetic.constant(0)
        for row in reversed(self.rows(arithmetic)):
            total = arithmetic.times(total, t) + row
        return total

    def count(self) -> mpz:
        size = self.size()
        reserve((size.scratch + 2) * size.bits // 8, "this count")
        return self.value(at_one(), mpz(1))

    def polynomials(self, ring: Any, count: Callable[[], int]) -> list[Any]:
        """Return the rows in ``ring``; ``count()`` bounds their coefficients."""
        width = packing.width_for(count().bit_length())
        return [expansion.polynomial(row, width, ring) for row in self.rows(Packed(width))]


class Block(NamedTuple):
    """A stretch of a sum: ``make(i)`` lists what the index ``i`` contributes."""

    indices: range
    make: Callable[[int], Iterable[Any]]
    # Whether the lowest power of q grows with the index, so that a series can stop early.
    rising: bool = False


class _LazySum(Source):
    """A sum whose parts are made on demand, since there may be very many."""

    def __init__(self, *blocks: Block) -> None:
        self._blocks = blocks

    def __add__(self, other: Self) -> Self:
        return type(self)(*self._blocks, *other._blocks)

    def __neg__(self) -> Self:
        def negated(make: Callable[[int], Iterable[Any]]) -> Callable[[int], Iterable[Any]]:
            return lambda i: [part._replace(coefficient=-part.coefficient) for part in make(i)]

        return type(self)(*(block._replace(make=negated(block.make)) for block in self._blocks))

    def __iter__(self) -> Iterator[Any]:
        return self.below(None)

    def below(self, precision: int | None) -> Iterator[Any]:
        """Yield the parts that are not zero modulo ``q^precision``."""
        for indices, make, rising in self._blocks:
            for part in chain.from_iterable(map(make, indices)):
                if part.is_zero:
                    continue
                if precision is None or part.power < precision:
                    yield part
                elif rising:
                    break

    def _sample(self) -> list[Any]:
        parts = (
            part for indices, make, _ in self._blocks for i in sample(indices) for part in make(i)
        )
        return [part for part in parts if not part.is_zero]

    def length(self) -> int:
        """Return about how many parts there are."""
        return sum(max(block.indices.stop - block.indices.start, 0) for block in self._blocks)


class TermSum(_LazySum):
    """A signed sum of terms."""

    @staticmethod
    def of(*listed: Term) -> "TermSum":
        return TermSum(Block(range(1), lambda _: listed))

    def size(self) -> Size:
        degree = bits = valleys = 0
        for term in self._sample():
            degree, valleys = max(degree, term.degree), max(valleys, term.valleys)
            bits = max(bits, terms.bits(term.binomials) + term.coefficient.bit_length())
        return Size(degree, bits + self.length().bit_length(), valleys + 1)

    def rows(self, arithmetic: Arithmetic) -> list[Value]:
        by_valleys = defaultdict(list)
        for term in self.below(arithmetic.precision):
            by_valleys[term.valleys].append(term._replace(valleys=0))
        return [arithmetic.total(by_valleys[n]) for n in range(max(by_valleys, default=0) + 1)]

    def value(self, arithmetic: Arithmetic, t: Value) -> Value:
        return arithmetic.total(self, t)

    def count(self) -> mpz:
        # Binary splitting holds the product of the ratios between all the terms.
        length = self.length()
        reserve(self.size().bits + 4 * length * length.bit_length(), "this count")
        total = BinomialSum(Binomials())
        for term in self:
            total.add(term.coefficient, [(n, k) for n, k, _ in term.binomials])
        return total.value()


class ClosedSum(Source):
    """A sum of terms without ``t``, which has a quicker way to its polynomial."""

    def __init__(self, form: TermSum) -> None:
        self.form = form

    def size(self) -> Size:
        return Size(*self.form.size()[:3], scratch=2)

    def rows(self, arithmetic: Arithmetic) -> list[Value]:
        return [arithmetic.total(self.form.below(arithmetic.precision))]

    def count(self) -> mpz:
        return self.form.count()

    def polynomials(self, ring: Any, count: Callable[[], int]) -> list[Any]:
        return [expansion.expand(self.form, ring)]


class Distribution(Source):
    """One row for each number of crossings, from the forms for at least that many."""

    def __init__(self, at_least: Callable[[int], TermSum], numbers: range) -> None:
        self._at_least = at_least
        self._thresholds = range(numbers.start, numbers.stop + 1)

    def size(self) -> Size:
        rows = self._thresholds.stop - self._thresholds.start
        return self._at_least(self._thresholds.start).size()._replace(rows=rows)

    def rows(self, arithmetic: Arithmetic) -> list[Value]:
        totals = (
            arithmetic.total(self._at_least(r).below(arithmetic.precision))
            for r in self._thresholds
        )
        return [more - fewer for more, fewer in pairwise(totals)]

    def polynomials(self, ring: Any, count: Callable[[], int]) -> list[Any]:
        totals = expansion.expand_each(map(self._at_least, self._thresholds), ring)
        return [more - fewer for more, fewer in pairwise(totals)]


class Summand(NamedTuple):
    """A coefficient times a product of sums, which is a multiple of ``q^power``."""

    coefficient: int
    factors: Sequence[TermSum]
    power: int = 0
    is_zero: bool = False


class ProductSum(_LazySum):
    """A signed sum of products of sums in ``q`` and ``t``: the forms that count valleys."""

    @staticmethod
    def of(*factors: TermSum) -> "ProductSum":
        return ProductSum(Block(range(1), lambda _: [Summand(1, factors)]))

    def size(self) -> Size:
        degree, bits, rows = 0, 0, 1
        for summand in self._sample():
            sizes = [factor.size() for factor in summand.factors]
            degree = max(degree, sum(size.degree for size in sizes))
            bits = max(bits, sum(size.bits for size in sizes))
            rows = max(rows, sum(size.rows - 1 for size in sizes) + 1)
        return Size(degree, bits + 64, rows)

    def rows(self, arithmetic: Arithmetic) -> list[Value]:
        zero = arithmetic.constant(0)
        total = [zero]
        for coefficient, factors, *_ in self.below(arithmetic.precision):
            rows = [arithmetic.constant(1)]
            for i, factor in enumerate(factors):
                rows = (
                    arithmetic.convolve(rows, factor.rows(arithmetic))
                    if i
                    else factor.rows(arithmetic)
                )
            scale = arithmetic.constant(coefficient)
            total = [
                x + arithmetic.times(y, scale) for x, y in zip_longest(total, rows, fillvalue=zero)
            ]
        return total

    def value(self, arithmetic: Arithmetic, t: Value) -> Value:
        total = arithmetic.constant(0)
        for coefficient, factors, *_ in self:
            value = arithmetic.constant(coefficient)
            for factor in factors:
                value = arithmetic.times(value, factor.value(arithmetic, t))
            total = total + value
        return total


class Determinant(Source):
    """Krattenthaler's determinant, for routes in the order of the theorem."""

    def __init__(self, routes: Sequence[tuple[Point, Point]]) -> None:
        self.routes = routes

    def entries(self) -> list[list[Term]]:
        """Return the entries as the paper has them; their powers of ``q`` may be negative."""
        return [
            [
                Term(1, i * (own[0] - start[0]), (Binomial.of_paths(start, end),))
                for start, _ in self.routes
            ]
            for i, (own, end) in enumerate(self.routes, 1)
        ]

    def size(self) -> Size:
        diagonal = [Binomial.of_paths(*route) for route in self.routes]
        scratch = len(diagonal) ** 2 + 6
        return Size(terms.degree(diagonal), terms.bits(diagonal), 1, scratch)

    def rows(self, arithmetic: Arithmetic) -> list[Value]:
        # Conjugating by a diagonal of powers of q makes every exponent nonnegative.
        scale = [0]
        for i, ((left, _), (right, _)) in enumerate(pairwise(self.routes), 1):
            scale.append(scale[-1] + i * (right[0] - left[0]))
        matrix = [
            [
                arithmetic.constant(0)
                if term.is_zero
                else arithmetic.total([term.scaled(1, column - own)])
                for term, column in zip(row, scale)
            ]
            for row, own in zip(self.entries(), scale)
        ]
        return [arithmetic.determinant(matrix)]
