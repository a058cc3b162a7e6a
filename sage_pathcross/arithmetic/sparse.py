"""Polynomials in further variables, whose coefficients are the values of an arithmetic."""

from operator import add

from .base import Arithmetic, Value

# The exponents of the further variables.
Key = tuple[int, ...]


class Rows(dict[Key, Value]):
    """A value for each monomial in the further variables; a missing one is zero."""

    def __add__(self, other: "Rows") -> "Rows":
        total = Rows(self)
        for key, value in other.items():
            total[key] = total[key] + value if key in total else value
        return total

    def __sub__(self, other: "Rows") -> "Rows":
        total = Rows(self)
        for key, value in other.items():
            total[key] = (total[key] if key in total else value - value) - value
        return total


def product(arithmetic: Arithmetic, one: Rows, other: Rows) -> Rows:
    if min(len(one), len(other)) > 1 and len(next(iter(one))) == 1:
        zero, lows, lists = arithmetic.constant(0), 0, []
        for rows in one, other:
            (low,), (high,) = min(rows), max(rows)
            lows += low
            lists.append([rows.get((n,), zero) for n in range(low, high + 1)])
        return Rows(((n,), value) for n, value in enumerate(arithmetic.convolve(*lists), lows))
    found = Rows()
    for key, x in one.items():
        for more, y in other.items():
            both, value = tuple(map(add, key, more)), arithmetic.times(x, y)
            found[both] = found[both] + value if both in found else value
    return found
