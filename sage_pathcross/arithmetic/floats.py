"""
Floating-point values that are right to rounding, whatever cancels.

A float is an exact binary fraction. The computation runs at a higher precision and carries
the size that each value would have if nothing cancelled, which bounds its error. The
precision doubles until the error is below the last place of the answer.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import frexp, isfinite, ldexp
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpc, mpfr, mpq
from sage.rings import abc
from sage.rings.rational_field import QQ

from .base import Arithmetic, ProductArithmetic
from .exact import AtRootOfUnity

Exact = tuple[mpq, mpq]

# Scaling down by more than this leaves nothing at any precision in use.
_VANISHES = 2**29


class Approximation:
    """The number ``mantissa * 2^exponent``; ``size * 2^exponent`` bounds what went into it."""

    __slots__ = ("exponent", "mantissa", "size")

    def __init__(self, mantissa: Any, size: float, exponent: int) -> None:
        # MPFR's own exponents are too short for q^(10^12), so the scale is kept apart.
        self.size, excess = frexp(size)
        self.mantissa = _scaled(mantissa, -excess)
        self.exponent = exponent + excess

    @staticmethod
    def of(number: Any, exponent: int = 0) -> "Approximation":
        scale, size = gmpy2.frexp(abs(number))
        return Approximation(_scaled(number, -scale), float(size), exponent + scale)

    def __add__(self, other: "Approximation") -> "Approximation":
        if not (self.size and other.size):
            return self if self.size else other
        high, low = (self, other) if self.exponent >= other.exponent else (other, self)
        gap = max(low.exponent - high.exponent, -_VANISHES)
        mantissa = high.mantissa + _scaled(low.mantissa, gap)
        return Approximation(mantissa, high.size + ldexp(low.size, gap), high.exponent)

    def __sub__(self, other: "Approximation") -> "Approximation":
        return self + Approximation(-other.mantissa, other.size, other.exponent)

    def __mul__(self, other: "Approximation") -> "Approximation":
        mantissa = self.mantissa * other.mantissa
        return Approximation(mantissa, self.size * other.size, self.exponent + other.exponent)


def _scaled(number: Any, exponent: int) -> Any:
    if exponent < 0:
        return gmpy2.div_2exp(number, -exponent)
    return gmpy2.mul_2exp(number, exponent) if exponent else number


def _rounded(number: Exact) -> Any:
    return mpc(mpfr(number[0]), mpfr(number[1])) if number[1] else mpfr(number[0])


class AtFloat(ProductArithmetic):
    """A nonzero float. If it has modulus 1, this serves only under :class:`AtRootOfUnity`."""

    def __init__(self, q: Any) -> None:
        super().__init__()
        self._q = q
        self._log = gmpy2.log2(abs(q))
        self._phase = gmpy2.phase(q) if isinstance(q, type(mpc())) else None
        # A Gaussian binomial is palindromic, so outside the unit circle it is read backwards.
        self._inside = q if self._log <= 0 else 1 / q
        # From here on, a factor 1 - q^i differs from 1 by less than the working precision.
        negligible = gmpy2.get_context().precision + 64
        self._cutoff = int(negligible / abs(self._log)) + 2 if self._log else 4

    def constant(self, n: int) -> Approximation:
        return Approximation.of(mpfr(n))

    def power(self, exponent: int) -> Approximation:
        if exponent < 8:
            return self.raised(Approximation.of(self._q), exponent)
        log = self._log * exponent
        whole = int(gmpy2.floor(log))
        modulus = gmpy2.exp2(log - whole)
        if self._phase is not None:
            sine, cosine = gmpy2.sin_cos(self._phase * exponent)
            return Approximation.of(mpc(modulus * cosine, modulus * sine), whole)
        return Approximation.of(-modulus if self._q < 0 and exponent % 2 else modulus, whole)

    def square(self) -> Arithmetic:
        return AtFloat(self._q * self._q)

    def value_bits(self, degree: int, bits: int) -> int:
        return 2048

    def _inside_power(self, exponent: int) -> Any:
        if exponent > self._cutoff:
            return mpfr(0)
        if self._phase is None:
            return self._inside**exponent
        power = self.power(exponent)
        if self._log > 0:
            return _scaled(1 / power.mantissa, -power.exponent)
        return _scaled(power.mantissa, power.exponent)

    def _fresh(self, n: int, k: int) -> Any:
        value = low = mpfr(1)
        high, q = self._inside_power(n - k), self._inside
        for _ in range(min(k, self._cutoff)):
            low, high = low * q, high * q
            value *= (1 - high) / (1 - low)
        return value

    def _step(self, state: Any, a: int, b: int) -> Any:
        return state * (1 - self._inside_power(a)) / (1 - self._inside_power(b))

    def _finish(self, state: Any, n: int, k: int) -> Approximation:
        value = Approximation.of(state)
        return self.shift(value, k * (n - k)) if self._log > 0 else value


class Format(NamedTuple):
    """A parent of floats: Python's, or Sage's real or complex fields."""

    parent: Any
    precision: int
    is_complex: bool

    @staticmethod
    def of(parent: Any) -> "Format | None":
        if isinstance(parent, type):
            is_float = issubclass(parent, float | complex)
            return Format(parent, 53, issubclass(parent, complex)) if is_float else None
        is_complex = isinstance(parent, abc.ComplexField | abc.ComplexDoubleField)
        if is_complex or isinstance(parent, abc.RealField | abc.RealDoubleField):
            return Format(parent, int(parent.precision()), is_complex)
        return None

    @property
    def _is_double(self) -> bool:
        return not isinstance(self.parent, abc.RealField | abc.ComplexField)

    def exact(self, number: Any) -> Exact | None:
        """Return the real and imaginary parts as fractions, unless one is not finite."""
        if self._is_double:
            z = complex(number)
            finite = isfinite(z.real) and isfinite(z.imag)
            return (mpq(z.real), mpq(z.imag)) if finite else None
        z = self.parent(number)
        parts = z.real(), z.imag() if self.is_complex else z.parent().zero()
        if any(part.is_NaN() or part.is_infinity() for part in parts):
            return None
        return mpq(parts[0].exact_rational()), mpq(parts[1].exact_rational())

    def _real(self, mantissa: mpfr, exponent: int) -> Any:
        if self._is_double:
            return float(_scaled(mantissa, max(-_VANISHES, min(exponent, _VANISHES))))
        field = self.parent(0).real().parent()
        return field(QQ(mpq(mantissa))) * field(2) ** exponent if mantissa else field.zero()

    def element(self, parts: list[mpfr], exponent: int) -> Any:
        real, imaginary = (self._real(part, exponent) for part in parts)
        return self.parent(real, imaginary) if self.is_complex else self.parent(real)


@contextmanager
def _working_precision(bits: int) -> Iterator[None]:
    previous = gmpy2.get_context()
    try:
        gmpy2.set_context(gmpy2.context(precision=bits, trap_overflow=True))
        yield
    finally:
        gmpy2.set_context(previous)


def _fraction_bits(number: Exact | None) -> int:
    return max(part.denominator.bit_length() - 1 for part in number) if number else 0


def at_float(q: Exact) -> Arithmetic:
    """Return the arithmetic at ``q`` at the current working precision."""
    arithmetic = AtFloat(_rounded(q))
    order = {(1, 0): 1, (-1, 0): 2, (0, 1): 4, (0, -1): 4}.get(q)
    return AtRootOfUnity(arithmetic, order) if order else arithmetic


def to_rounding(
    compute: Callable[[Arithmetic, Approximation | None], list[Approximation]],
    form: Format,
    q: Exact,
    t: Exact | None,
    degree: int,
    steps: int,
) -> list[Any]:
    """
    Return ``compute(q, t)``, each value correct to the last place of its modulus.

    The values are integer polynomials of at most that ``degree`` in ``q``, and at most
    ``steps`` in ``t``.
    """
    # 1 - q^a is never smaller than the distance from q to the unit circle.
    nearness = abs(q[0] ** 2 + q[1] ** 2 - 1) or mpq(1)
    cancelled = max(0, nearness.denominator.bit_length() - nearness.numerator.bit_length())
    guard = 48 + cancelled + 2 * (degree + steps).bit_length()
    # Such a polynomial is zero if it is smaller than this power of two.
    least = -degree * _fraction_bits(q) - steps * _fraction_bits(t)
    if form._is_double:
        least = max(least, -1100)

    accuracy = form.precision + 32
    while True:
        with _working_precision(accuracy + guard):
            values = compute(at_float(q), t and Approximation.of(_rounded(t)))
            noise = _scaled(mpfr(1), -accuracy)
            enough = _scaled(noise, form.precision + 8)
            if all(
                not value.size
                or abs(value.mantissa) > enough
                or value.exponent - accuracy + form.precision + 10 < least
                for value in values
            ):
                return [
                    form.element(
                        [x if abs(x) > noise else mpfr(0) for x in _parts(value.mantissa)],
                        value.exponent,
                    )
                    for value in values
                ]
        accuracy *= 2


def _parts(number: Any) -> tuple[mpfr, mpfr]:
    return number.real, number.imag
