"""Closed forms as users see them."""

from typing import Any

from sage.structure.sage_object import SageObject

from .._limits import reserve
from .._saving import Recipe, recipe
from ..arithmetic.terms import Binomial, Product, Term
from ..forms.sums import ClosedSum, Determinant
from .evaluation import Evaluation, ring_element


def _power(exponent: int, latex: bool) -> str:
    if exponent in (0, 1):
        return "q" if exponent else ""
    return f"q^{{{exponent}}}" if latex else f"q^{exponent}" if exponent > 0 else f"q^({exponent})"


def _binomial(factor: Binomial, times: int, latex: bool) -> str:
    n, k, base = factor
    if latex:
        text = rf"\genfrac{{[}}{{]}}{{0pt}}{{}}{{{n}}}{{{k}}}_{{{_power(base, latex)}}}"
        return text if times == 1 else f"{text}^{{{times}}}"
    text = f"[{n} choose {k}]_" + ("q" if base == 1 else f"(q^{base})")
    return text if times == 1 else f"{text}^{times}"


def _term(term: Term, latex: bool) -> str:
    """Return the term without its sign."""
    factors = [str(abs(term.coefficient))] * (abs(term.coefficient) != 1)
    factors += filter(None, [_power(term.power, latex)])
    for factor in dict.fromkeys(term.binomials):
        factors.append(_binomial(factor, term.binomials.count(factor), latex))
    return (" " if latex else "*").join(factors) or "1"


def _collected(source: ClosedSum) -> list[Term]:
    """Return the terms with equal ones merged, each spelled as it first appears."""
    reserve(1000 * source.form.length(), "this formula")
    found: dict[tuple[int, Product], Term] = {}
    for term in source.form:
        key = term.power, tuple(sorted(Binomial(n, min(k, n - k), b) for n, k, b in term.binomials))
        known = found.setdefault(key, term.scaled(0))
        found[key] = known._replace(coefficient=known.coefficient + term.coefficient)
    return [term for term in found.values() if term.coefficient]


class Formula(SageObject):
    r"""
    A closed form, as the method ``formula()`` of a set returns it.

    It prints unexpanded, with ``[n choose k]_q`` for a Gaussian binomial. Call it to
    expand it or to evaluate it.

    EXAMPLES::

        sage: from sage_pathcross import LatticePathsWithCrossings
        sage: F = LatticePathsWithCrossings(4, 3, crossings=1).formula(); F
        q*[7 choose 5]_q - q^3*[7 choose 6]_q
        sage: latex(F)
        q \genfrac{[}{]}{0pt}{}{7}{5}_{q} - q^{3} \genfrac{[}{]}{0pt}{}{7}{6}_{q}
        sage: F(1)
        14
    """

    def __init__(
        self, source: ClosedSum | Determinant, evaluation: Evaluation, origin: Any, **keywords: Any
    ) -> None:
        self._evaluation, self._origin, self._keywords = evaluation, origin, keywords
        self._is_determinant = isinstance(source, Determinant)
        rows = source.entries() if isinstance(source, Determinant) else [_collected(source)]
        self._rows = tuple(map(tuple, rows))

    def _text(self, latex: bool) -> str:
        if not self._is_determinant:
            signed = (f"{'+-'[t.coefficient < 0]} {_term(t, latex)}" for t in self._rows[0])
            text = " ".join(signed) or "+ 0"
            return text[2:] if text[0] == "+" else "-" + text[2:]
        cells = [["0" if t.is_zero else _term(t, latex) for t in row] for row in self._rows]
        if latex:
            body = r" \\ ".join(" & ".join(row) for row in cells)
            return rf"\det\begin{{pmatrix}} {body} \end{{pmatrix}}"
        return "det([" + ",\n     ".join(f"[{', '.join(row)}]" for row in cells) + "])"

    def _repr_(self) -> str:
        return self._text(latex=False)

    def _latex_(self) -> str:
        return self._text(latex=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self._text(False) == other._text(False)

    def __hash__(self) -> int:
        return hash(self._text(False))

    def __reduce__(self) -> Recipe:
        return recipe(self._origin, "formula", **self._keywords)

    def __call__(self, q: Any = None) -> Any:
        r"""
        Return the value at ``q``, by default the polynomial in ``ZZ['q']``.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: F = LatticePathsWithCrossings(2, 2).formula()
            sage: F(), F(1/2)
            (q^4 + q^3 + 2*q^2 + q + 1, 35/16)
        """
        return self._evaluation.value(None if q is None else ring_element("q", q), None)

    def expand(self) -> Any:
        r"""
        Return the polynomial in ``ZZ['q']``.

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: LatticePathsWithCrossings(3, 2, min_crossings=1).formula().expand()
            q^5 + q^4 + q^3 + q^2 + q
        """
        return self()
