"""
Arithmetic at one value of ``q``, without the polynomial.

A closed form, a determinant or a transfer matrix is written once against :class:`Arithmetic`.
Values add with ``+`` and ``-``; everything else goes through the arithmetic, which may reduce.
"""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from itertools import groupby
from operator import add, attrgetter
from typing import Any

from .large_integers import by_squaring
from .terms import Binomial, Term

Value = Any


class Arithmetic(ABC):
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
    def square(self) -> "Arithmetic":
        """Return the arithmetic at ``q^2``, with values of the same kind."""

    @abstractmethod
    def value_bits(self, degree: int, bits: int) -> int:
        """Estimate the size of a value, given the degree and the size of the count."""

    def times(self, x: Value, y: Value) -> Value:
        return x * y

    def shift(self, x: Value, exponent: int) -> Value:
        return self.times(x, self.power(exponent)) if exponent else x

    def raised(self, x: Value, exponent: int) -> Value:
        return by_squaring(self.times, self.constant(1), x, exponent)

    @cached_property
    def squared(self) -> "Arithmetic":
        return self.square()

    def gaussian(self, factor: Binomial) -> Value:
        return (self if factor.base == 1 else self.squared).binomial(factor.n, factor.k)

    def _product(self, term: Term) -> Value:
        factors = [self.gaussian(factor) for factor in term.binomials]
        if term.coefficient != 1 or not factors:
            factors.append(self.constant(term.coefficient))
        return reduce(self.times, factors)

    def total(self, terms: Iterable[Term], t: Value = None) -> Value:
        """Return the sum of nonzero terms, at ``t`` if any has a power of it."""
        total = self.constant(0)
        reached, weight = 0, self.constant(1)
        for (power, valleys), run in groupby(terms, attrgetter("power", "valleys")):
            value = self.shift(reduce(add, map(self._product, run)), power)
            if valleys:
                if valleys == reached + 1:
                    weight = self.times(weight, t)
                elif valleys != reached:
                    weight = self.raised(t, valleys)
                reached = valleys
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


class ProductArithmetic(Arithmetic):
    """Arithmetic that finds ``[n, k]`` as a product of ratios, from a recent neighbour if it can."""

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
        for m, j, known in reversed(self._recent):
            if m == n and abs(j - k) < distance:
                distance, start, state = abs(j - k), j, known
                if distance <= 1:
                    break
        while state is not None and start != k:
            if start < k:
                state, start = self._step(state, n - start, start + 1), start + 1
            else:
                state, start = self._step(state, start, n - start + 1), start - 1
        if state is None:
            state = self._fresh(n, k)
        self._recent.append((n, k, state))
        return self._finish(state, n, k)
