"""The numbers in an asymptotic term, as users see them."""

from fractions import Fraction
from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from .._arguments import integer, natural, positive, sequence
from .._saving import Recipe, recipe
from .loading import flint
from .printing import LatexPrinter, Printer

_DIGITS_SHOWN = 12


class ExactReal(SageObject):
    r"""
    A real algebraic number times a power of `\sqrt{\pi}`: a constant or a growth rate.

    It prints in radicals if they are short. Otherwise it prints its first digits, cut off and not
    rounded, and a question mark. It is a record of the number, with no arithmetic.

    INPUT:

    - ``polynomial`` -- the integer coefficients of an irreducible polynomial, from the constant up
    - ``rank`` -- which of its real roots is meant, counted from 0 in increasing order
    - ``pi_power`` -- the power of `\sqrt{\pi}`

    EXAMPLES::

        sage: from sage_pathcross import ExactReal, MotzkinPaths
        sage: growth = MotzkinPaths(avoiding="UD").asymptotics().term().growth; growth
        (3 + sqrt(5))/2
        sage: float(growth)
        2.618033988749895
        sage: growth == ExactReal([1, -3, 1], 1)
        True
        sage: latex(ExactReal([-27, 0, 4], 1, pi_power=-1))
        \sqrt{\frac{27}{4 \, \pi}}
        sage: ExactReal([-1, -1, 0, 1])
        1.32471795724?
    """

    def __init__(self, polynomial: Any, rank: Any = 0, pi_power: Any = 0) -> None:
        library = flint()
        from .roots import Root, real_roots, refined

        entries = sequence("polynomial", polynomial, "a list of integers")
        factors = library.fmpz_poly([integer("each coefficient", c) for c in entries]).factor()[1]
        if [power for _, power in factors] != [1]:
            raise ValueError(f"the polynomial must be irreducible, but it is {polynomial!r}")
        self._root = Root(tuple(map(int, factors[0][0].coeffs())), natural("rank", rank))
        count = len(refined(lambda: real_roots(factors[0][0])))
        if self._root.rank >= count:
            raise ValueError(f"rank must be less than {count}, the number of real roots")
        self._pi_power = integer("pi_power", pi_power) if self else 0

    def __reduce__(self) -> Recipe:
        return recipe(None, "ExactReal", *self._root, self._pi_power)

    def _key(self) -> Any:
        constant, lead, *others = self._root.coefficients
        return (self._root, self._pi_power) if others or self._pi_power else QQ((-constant, lead))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, ExactReal):
            return (self._root, self._pi_power) == (other._root, other._pi_power)
        if isinstance(other, int | Integer | Rational | Fraction):
            return isinstance(key := self._key(), Rational) and bool(key == QQ(other))
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __bool__(self) -> bool:
        return self._root.coefficients != (0, 1)

    def __float__(self) -> float:
        mantissa, exponent = self._leading_digits(40)
        return float(mantissa * Fraction(10) ** exponent)

    def _leading_digits(self, count: int) -> tuple[int, int]:
        """Cut the number off as ``m 10^e``, where ``m`` has ``count`` digits; return both."""
        from .roots import Imprecise, exactly, refined, sign

        def cut(value: Any) -> tuple[int, int]:
            value = QQ((int(value.numerator), int(value.denominator)))
            exponent = value.numerator().ndigits() - value.denominator().ndigits()
            exponent += (abs(value) >= QQ(10) ** exponent) - count
            return int(value.sign() * (abs(value) / QQ(10) ** exponent).floor()), int(exponent)

        def certain() -> tuple[int, int]:
            ball = self._root.ball() * flint().arb.pi().sqrt() ** self._pi_power
            sign(ball)
            if (digits := cut(exactly(ball.lower()))) != cut(exactly(ball.upper())):
                raise Imprecise
            return digits

        constant, lead, *others = self._root.coefficients
        return refined(certain) if others or self._pi_power else cut(Fraction(-constant, lead))

    def digits(self, count: Any) -> str:
        r"""
        Return the first ``count`` significant digits, cut off and not rounded. All are proved.

        EXAMPLES::

            sage: from sage_pathcross import DyckPaths
            sage: DyckPaths().asymptotics().term().constant.digits(30)
            '0.564189583547756286948079451560'
        """
        text, exponent = self._decimal(positive("count", count))
        return f"{text}e{exponent}" if exponent else text

    def _decimal(self, count: int) -> tuple[str, int]:
        if not self:
            return "0", 0
        mantissa, exponent = self._leading_digits(count)
        sign, digits, point = "-" * (mantissa < 0), str(ZZ(abs(mantissa))), count + exponent
        if -4 <= point <= 0:
            return f"{sign}0.{'0' * -point}{digits}", 0
        point, exponent = (point, 0) if 0 < point <= count else (1, point - 1)
        return f"{sign}{digits[:point]}.{digits[point:]}".rstrip("."), exponent

    def minpoly(self, var: str = "x") -> Any:
        r"""
        Return the monic minimal polynomial over the rationals.

        EXAMPLES::

            sage: from sage_pathcross import SchroederPaths
            sage: term = SchroederPaths().asymptotics().term()
            sage: term.growth.minpoly()
            x^2 - 6*x + 1
            sage: term.constant.minpoly()
            Traceback (most recent call last):
            ...
            ValueError: this number is transcendental; see algebraic_part() and pi_power()
        """
        if self._pi_power:
            raise ValueError("this number is transcendental; see algebraic_part() and pi_power()")
        return PolynomialRing(QQ, var)(list(self._root.coefficients)).monic()

    def algebraic_part(self) -> "ExactReal":
        r"""
        Return this number without its power of `\sqrt{\pi}`.

        EXAMPLES::

            sage: from sage_pathcross import SchroederPaths
            sage: SchroederPaths().asymptotics().term().constant.algebraic_part().minpoly()
            x^4 - 2*x^2 - 1/8
        """
        return ExactReal(*self._root)

    def pi_power(self) -> Integer:
        r"""
        Return the power of `\sqrt{\pi}` in this number.

        EXAMPLES::

            sage: from sage_pathcross import DyckPaths
            sage: constant = DyckPaths().asymptotics().term().constant
            sage: constant, constant.pi_power()
            (1/sqrt(pi), -1)
        """
        return ZZ(self._pi_power)

    def _text(self, printer: Printer) -> str:
        text = printer.in_radicals(*self._root, self._pi_power)
        return text or printer.decimal(*self._decimal(_DIGITS_SHOWN))

    def _power_text(self, printer: Printer) -> str:
        """Write the ``n``-th power of this number, which is positive."""
        constant, *middle, lead = self._root.coefficients
        if middle and not any(middle) and not self._pi_power:
            return printer.power(printer.fraction(QQ((-constant, lead))), f"n/{len(middle) + 1}")
        return printer.power(self._text(printer), "n")

    def _repr_(self) -> str:
        return self._text(Printer())

    def _latex_(self) -> str:
        return self._text(LatexPrinter())
