"""Asymptotic terms as users see them."""

from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from .._arguments import brief, integer, sequence
from .._saving import Recipe, recipe
from ..algebra.exact_real import ExactReal
from ..algebra.printing import LatexPrinter, Printer


def _exact(name: str, value: Any) -> ExactReal:
    if isinstance(value, ExactReal):
        return value
    value = _rational(name, value)
    return ExactReal([-value.numerator(), value.denominator()])


def _rational(name: str, value: Any) -> Any:
    if not hasattr(value, "denominator"):
        raise TypeError(f"{name} must be exact, not {value!r}")
    return QQ(value)


class AsymptoticTerm(SageObject):
    r"""
    The term ``constant * growth^n * n^exponent``, as :meth:`Asymptotics.term` returns it.

    EXAMPLES::

        sage: from sage_pathcross import AsymptoticTerm, MotzkinPaths
        sage: term = MotzkinPaths().asymptotics().term(); term
        sqrt(27/(4*pi))*3^n*n^(-3/2)
        sage: latex(term)
        \sqrt{\frac{27}{4 \, \pi}} \cdot 3^{n} \, n^{-3/2}
        sage: AsymptoticTerm(1/2, 1, 1)
        1/2*n
    """

    def __init__(self, constant: Any, growth: Any, exponent: Any) -> None:
        self._fields = (
            _exact("constant", constant),
            _exact("growth", growth),
            _rational("exponent", exponent),
        )
        if self.constant and not (self.growth and self.growth.digits(1)[0] != "-"):
            raise ValueError(f"growth must be positive, not {growth!r}")

    def __reduce__(self) -> Recipe:
        return recipe(None, "AsymptoticTerm", *self._fields)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AsymptoticTerm) and self._fields == other._fields

    def __hash__(self) -> int:
        return hash(self._fields)

    @property
    def constant(self) -> ExactReal:
        r"""
        The constant, an :class:`ExactReal`. If it is 0, so are the other two fields.

        EXAMPLES::

            sage: from sage_pathcross import MotzkinPaths
            sage: float(MotzkinPaths().asymptotics().term().constant)
            1.4658075357087597
        """
        return self._fields[0]

    @property
    def growth(self) -> ExactReal:
        r"""
        The growth rate, an algebraic :class:`ExactReal`.

        EXAMPLES::

            sage: from sage_pathcross import SchroederPaths
            sage: SchroederPaths().asymptotics().term().growth
            3 + 2*sqrt(2)
        """
        return self._fields[1]

    @property
    def exponent(self) -> Any:
        r"""
        The power of `n`, a rational number.

        EXAMPLES::

            sage: from sage_pathcross import DyckPaths
            sage: DyckPaths().asymptotics().term().exponent
            -3/2
        """
        return self._fields[2]

    def _text(self, printer: Printer) -> str:
        constant, growth, exponent = self._fields
        if not constant:
            return "0"
        factors = [growth._power_text(printer)] if growth != 1 else []
        if exponent:
            factors.append("n" if exponent == 1 else printer.power("n", str(exponent)))
        if not factors:
            return constant._text(printer)
        if constant in (1, -1):
            return "-" * (constant == -1) + printer.factors(factors)
        return printer.factors([constant._text(printer), *factors])

    def _repr_(self) -> str:
        return self._text(Printer())

    def _latex_(self) -> str:
        return self._text(LatexPrinter())


class Asymptotics(SageObject):
    r"""
    The leading term of a sequence in each residue class, as ``asymptotics()`` returns it.

    INPUT:

    - ``terms`` -- an :class:`AsymptoticTerm` for each residue modulo some period, or ``None``
      where there is no path to take a mean of

    EXAMPLES::

        sage: from sage_pathcross import DirectedPaths, DyckPaths
        sage: E = DyckPaths().asymptotics(); E
        a(n) ~ 1/sqrt(pi)*4^n*n^(-3/2)
        sage: latex(E)
        a(n) \sim \frac{1}{\sqrt{\pi}} \cdot 4^{n} \, n^{-3/2}
        sage: loads(dumps(E)) == E
        True
        sage: DirectedPaths([1, -1], end=0).asymptotics()
        a(n) ~ sqrt(2/pi)*2^n*n^(-1/2) for n = 0 (mod 2)
        a(n) = 0 for large n = 1 (mod 2)
    """

    def __init__(self, terms: Any) -> None:
        terms = tuple(sequence("terms", terms, "a list of asymptotic terms"))
        if not terms or not all(isinstance(term, AsymptoticTerm | None) for term in terms):
            raise TypeError(f"terms must be a nonempty list of asymptotic terms, not {terms!r}")
        period = next(p for p in range(1, len(terms) + 1) if terms[p:] + terms[:p] == terms)
        self._terms: tuple[AsymptoticTerm | None, ...] = terms[:period]

    def __reduce__(self) -> Recipe:
        return recipe(None, "Asymptotics", self._terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Asymptotics) and self._terms == other._terms

    def __hash__(self) -> int:
        return hash(self._terms)

    def period(self) -> Integer:
        r"""
        Return the least `p` such that each residue class modulo `p` has one leading term.

        EXAMPLES::

            sage: from sage_pathcross import DirectedPaths
            sage: DirectedPaths([2, -3], end=0, floor=0).asymptotics().period()
            5
        """
        return ZZ(len(self._terms))

    def term(self, r: Any = 0) -> AsymptoticTerm:
        r"""
        Return the leading term for the `n` that are ``r`` modulo the period.

        Its constant is 0 if the sequence is 0 from some such `n` on, or if there is no path to
        take a mean of.

        EXAMPLES::

            sage: from sage_pathcross import DirectedPaths
            sage: E = DirectedPaths([1, -1], end=0).asymptotics()
            sage: E.term(), E.term(1)
            (sqrt(2/pi)*2^n*n^(-1/2), 0)
            sage: E.term(2)
            Traceback (most recent call last):
            ...
            ValueError: r must be at least 0 and less than the period 2, not 2
        """
        r, period = integer("r", r), len(self._terms)
        if not 0 <= r < period:
            raise ValueError(
                f"r must be at least 0 and less than the period {period}, not {brief(r)}"
            )
        return self._terms[r] or AsymptoticTerm(0, 0, 0)

    def _cases(self) -> list[tuple[AsymptoticTerm | None, list[int]]]:
        """Return each term with its residues, the classes without a path last."""
        terms = sorted(
            dict.fromkeys(self._terms), key=lambda t: (t is None, not (t and t.constant))
        )
        return [(term, [r for r, t in enumerate(self._terms) if t == term]) for term in terms]

    def _repr_(self) -> str:
        period, lines = len(self._terms), []
        for term, residues in self._cases():
            where = f" = {', '.join(map(str, residues))} (mod {period})" * (period > 1)
            if term and term.constant:
                lines.append(f"a(n) ~ {term}" + f" for n{where}" * (period > 1))
            else:
                lines.append(f"{'a(n) = 0' if term else 'no path'} for large n{where}")
        return "\n".join(lines)

    def _latex_(self) -> str:
        period, cases = len(self._terms), []
        for term, residues in self._cases():
            text = term._latex_() if term else r"\text{no path}"
            where = rf" & n \equiv {', '.join(map(str, residues))} \pmod{{{period}}}"
            cases.append(text + where * (period > 1))
        body = r" \\ ".join(cases)
        return r"a(n) \sim " + (rf"\begin{{cases}} {body} \end{{cases}}" if period > 1 else body)
