"""
Arithmetic at one value of ``q``, without the polynomial.

A closed form, a determinant or a transfer matrix is written once against :class:`Point`.
Values add with ``+`` and ``-``; everything else goes through the point, which may reduce.
"""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from .terms import Binomial, Term

Value = Any


class Point(ABC):
    """A value of ``q`` and the arithmetic that goes with it."""

    # Powers of q from here on are zero.
    precision: int | None = None

    @abstractmethod
    def constant(self, n: int) -> Value: ...

    @abstractmethod
    def power(self, exponent: int) -> Value: ...

    @abstractmethod
    def binomial(self, n: int, k: int) -> Value:
        """Return ``[n, k]``, for ``0 <= k <= n``."""

    @abstractmethod
    def square(self) -> "Point":
        """Return the point ``q^2``, with values of the same kind."""

    @abstractmethod
    def value_bits(self, degree: int, bits: int) -> int:
        """Estimate the size of a value, given the degree and the size of the count."""

    def times(self, x: Value, y: Value) -> Value:
        return x * y

    def shift(self, x: Value, exponent: int) -> Value:
        return self.times(x, self.power(exponent)) if exponent else x

    def raised(self, x: Value, exponent: int) -> Value:
        result = self.constant(1)
        for bit in bin(exponent)[2:]:
            result = self.times(result, result)
            if bit == "1":
                result = self.times(result, x)
        return result

    @cached_property
    def squared(self) -> "Point":
        return self.square()

    def gaussian(self, factor: Binomial) -> Value:
        return (self if factor.base == 1 else self.squared).binomial(factor.n, factor.k)

    def term(self, term: Term) -> Value:
        """Return a nonzero term, without its power of ``t``."""
        if self.precision is not None and term.power >= self.precision:
            return self.constant(0)
        value = self.constant(term.coefficient)
        for factor in term.binomials:
            value = self.times(value, self.gaussian(factor))
        return self.shift(value, term.power)

    def total(self, terms: Iterable[Term], t: Value = None) -> Value:
        """Return the sum of nonzero terms, at ``t`` if any has a power of it."""
        total = self.constant(0)
        valleys, weight = 0, self.constant(1)
        for term in terms:
            value = self.term(term)
            if term.valleys:
                if term.valleys == valleys + 1:
                    weight = self.times(weight, t)
                elif term.valleys != valleys:
                    weight = self.raised(t, term.valleys)
                valleys = term.valleys
                value = self.times(value, weight)
            total = total + value
        return total

    def convolve(self, xs: Sequence[Value], ys: Sequence[Value]) -> list[Value]:
        """Return the product of two nonempty lists of counts, as polynomials in ``t``."""
        result = [self.constant(0)] * (len(xs) + len(ys) - 1)
        for i, x in enumerate(xs):
            for j, y in enumerate(ys):
                result[i + j] = result[i + j] + self.times(x, y)
        return result

    def determinant(self, matrix: list[list[Value]]) -> Value:
        """Return the determinant by Bird's algorithm: ``k^4`` products and no division."""
        size, zero = len(matrix), self.constant(0)
        if not size:
            return self.constant(1)
        current = matrix
        for _ in range(size - 1):
            rows, trace = [], zero
            for i in reversed(range(size)):
                weights = [zero - trace, *current[i][i + 1 :]]
                trace = trace + current[i][i]
                columns = zip(*matrix[i:])
                rows.append([sum(map(self.times, weights, column), zero) for column in columns])
            current = rows[::-1]
        return current[0][0] if size % 2 else zero - current[0][0]


class ProductPoint(Point):
    """A point that finds ``[n, k]`` as a product of ratios, from a recent neighbour if it can."""

    # How far a neighbour may be, where a step costs more than a factor of a fresh product.
    reach: int | None = None

    def __init__(self) -> None:
        self._recent: deque[tuple[int, int, Any]] = deque(maxlen=8)

    @abstractmethod
    def _fresh(self, n: int, k: int) -> Any:
        """Return the working form of ``[n, k]``, for ``k <= n - k``."""

    @abstractmethod
    def _step(self, state: Any, a: int, b: int) -> Any:
        """Multiply a working form by ``(1 - q^a) / (1 - q^b)``; ``None`` if that divides by 0."""

    def _finish(self, state: Any, n: int, k: int) -> Value:
        return state

    def binomial(self, n: int, k: int) -> Value:
        k = min(k, n - k)
        distance, start, state = k if self.reach is None else min(k, self.reach), 0, None
        for m, j, known in self._recent:
            if m == n and abs(j - k) < distance:
                distance, start, state = abs(j - k), j, known
        while state is not None and start != k:
            if start < k:
                state, start = self._step(state, n - start, start + 1), start + 1
            else:
                state, start = self._step(state, start, n - start + 1), start - 1
        if state is None:
            state = self._fresh(n, k)
        self._recent.append((n, k, state))
        return self._finish(state, n, k)
