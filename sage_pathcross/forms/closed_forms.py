"""The theorems' outcomes, written as sums of terms."""

from collections.abc import Iterator, Sequence

from ..arithmetic.terms import Binomial, Term
from ..steps.words import Point, step_counts
from ..theorems import line as line_theorem
from ..theorems.line import ValleySum
from ..theorems.pairs import Arrangement, Kind
from .sums import Block, ProductSum, Summand, TermSum

Routes = Sequence[tuple[Point, Point]]


def _valley_sum(form: ValleySum, slope: int = 0) -> TermSum:
    """Return the sum, its ``n``th term multiplied by ``q^(slope * n)``."""
    power, first, i, second, j = form

    def term(n: int) -> list[Term]:
        binomials = Binomial(first, n + i), Binomial(second, n + j)
        return [Term(1, n * (n + slope) + power, binomials, n)]

    return TermSum(Block(range(max(0, -i, -j), min(first - i, second - j) + 1), term, rising=True))


def free(routes: Routes) -> TermSum:
    return TermSum.of(Term(1, 0, tuple(Binomial.of_paths(*route) for route in routes)))


def free_with_valleys(routes: Routes) -> ProductSum:
    counts = (step_counts(*route) for route in routes)
    return ProductSum.of(*(_valley_sum(ValleySum(0, a, 0, b, 0)) for a, b in counts))


def line_terms(a: int, b: int, line: int, r: int) -> Iterator[Term]:
    """Yield the terms for the paths with at least ``r`` crossings."""
    doubled = line_theorem.is_doubled(a, b, line, r)
    ups, downs, shift, _ = line_theorem.case(a, b - doubled, line, r)
    binomials = (Binomial(ups + downs, ups),)
    yield Term(1, shift, binomials)
    if doubled:
        yield Term(1, shift + a, binomials)


def line_with_valleys(a: int, b: int, line: int, r: int) -> TermSum:
    if not line_theorem.is_doubled(a, b, line, r):
        return _valley_sum(line_theorem.case(a, b, line, r).valleys)
    # The sum is over [a, n + i] [a, n - i] (1 - q^(a - 2i)) / (1 - q^a). Writing that
    # numerator as (1 - q^(a - n - i)) + q^(a - n - i) (1 - q^(n - i)) removes the division.
    m = r // 2
    i, power = (-m - 1 if r % 2 else m), m * (m + 1)
    return _valley_sum(ValleySum(power, a - 1, i, a, -i)) + _valley_sum(
        ValleySum(power + a - i, a, i, a - 1, -i - 1), slope=-1
    )


def _walk_downs(n: int, line: int, r: int) -> range:
    """Return a range that holds the numbers of steps D of the walks with ``r`` crossings."""
    if r == 0:
        return range(n + 1)
    # Reaching the line takes |line| steps, and each crossing after the first takes two.
    spare = n - abs(line) - 2 * (r - 1)
    return range(max(0, (n - line - spare) // 2), min(n, (n - line + spare) // 2) + 1)


def walks(n: int, line: int, r: int) -> TermSum:
    return TermSum(Block(_walk_downs(n, line, r), lambda b: line_terms(n - b, b, line, r)))


def walks_with_valleys(n: int, line: int, r: int) -> ProductSum:
    def summand(b: int) -> list[Summand]:
        return [Summand(1, [line_with_valleys(n - b, b, line, r)])]

    return ProductSum(Block(_walk_downs(n, line, r), summand))


def _f(pair: Arrangement, j: int) -> Term:
    """Return the paper's ``f_j``."""
    binomials = tuple(map(Binomial.of_paths, *pair.free_set(j)))
    return Term(1, pair.shift(j), binomials)


def _f_with_valleys(pair: Arrangement, j: int) -> list[TermSum]:
    (a1, a2), (b1, b2) = pair.starts, pair.ends
    (north1, east1), (north2, east2) = step_counts(a1, b2), step_counts(a2, b1)
    return [
        _valley_sum(ValleySum(pair.shift(j), east1, 0, north1, j), slope=j),
        _valley_sum(ValleySum(0, east2, 0, north2, -j), slope=-j),
    ]


def _above(pair: Arrangement, r: int) -> range:
    """Return the indices after ``r`` of the nonzero ``f_j``, for a common end."""
    (a1, a2), (b, _) = pair.starts, pair.ends
    return range(r + 1, min(b[1] - a1[1], b[0] - a2[0]) + 1)


def pairs(pair: Arrangement, r: int, common_ends: str | None = None) -> TermSum:
    """Return the form for at least ``r >= 1`` crossings; by default the shorter of two sums."""
    if pair.kind is not Kind.BOTH_COMMON:
        return TermSum.of(_f(pair, pair.kind.flips(r)))

    def term(j: int) -> list[Term]:
        return [_f(pair, j).scaled(2 if (j - r) % 2 == (j > r) else -2)]

    above = _above(pair, r)
    if common_ends == "above" or (common_ends is None and above.stop - above.start <= r + 2):
        return TermSum(Block(above, term, rising=True))
    sign, (paths, _) = (-1) ** (r % 2), _f(pair, 0).binomials
    ends = Term(sign, 0, (paths, paths)), Term(-sign, 0, (paths._replace(base=2),))
    return TermSum(Block(range(1, min(r + 1, above.stop)), term, rising=True)) + TermSum.of(*ends)


def pairs_with_valleys(pair: Arrangement, r: int) -> ProductSum:
    if pair.kind is not Kind.BOTH_COMMON:
        return ProductSum.of(*_f_with_valleys(pair, pair.kind.flips(r)))
    return _alternating_with_valleys(pair, r, 2)


def _alternating_with_valleys(pair: Arrangement, r: int, first: int) -> ProductSum:
    """Return the alternating sum of the refined ``f_j`` for ``j > r``, from the sign ``first``."""

    def summand(j: int) -> list[Summand]:
        return [Summand(first if (j - r) % 2 else -first, _f_with_valleys(pair, j), pair.shift(j))]

    return ProductSum(Block(_above(pair, r), summand, rising=True))


def odd_pairs(pair: Arrangement) -> TermSum:
    """Return the form for an odd number of crossings, for distinct starts and a common end."""

    def term(j: int) -> list[Term]:
        return [_f(pair, j).scaled(1 if j % 2 else -1)]

    return TermSum(Block(_above(pair, 0), term, rising=True))


def odd_pairs_with_valleys(pair: Arrangement) -> ProductSum:
    return _alternating_with_valleys(pair, 0, 1)
