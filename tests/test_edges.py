"""Input that could be taken for something else, and weights from different rings."""

from collections import Counter, deque
from decimal import Decimal, localcontext
from itertools import accumulate, islice, permutations, product

import pytest
from gmpy2 import mpz
from support import needs, run_python

from sage_pathcross import DirectedPaths, DyckPaths, MemoryLimitError, MotzkinPaths, PathPairs
from sage_pathcross import LatticePathsWithCrossings as L

# isort: split
from sage.rings import lazy_series_ring
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod import Mod
from sage.rings.integer_ring import ZZ
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.structure.element import parent

algebraic = needs("sage.rings.real_mpfi")


def motzkin(n):
    """The flat steps and the peaks of each Motzkin path."""
    for word in map("".join, product("UFD", repeat=n)):
        heights = list(accumulate("DFU".index(c) - 1 for c in word))
        if min(heights) >= 0 and not heights[-1]:
            yield word.count("F"), word.count("UD")


def is_refused_as_an_integer(x):
    for call in DyckPaths, lambda n: L(n, 2), DyckPaths(3).unrank, DyckPaths(3).__getitem__:
        with pytest.raises(TypeError, match="must be an integer"):
            call(x)


def test_a_residue_is_no_integer():
    import flint

    for residue in (
        Mod(2, 4),
        Mod(2, 2**70),
        GF(5)(2),
        GF(5)["x"](2),
        GF(5)["x,y"](2),
        GF(5)["x"].fraction_field()(2),
        PowerSeriesRing(GF(5), "x")(2),
        flint.nmod(2, 5),
    ):
        is_refused_as_an_integer(residue)


@needs("sage.rings.padics.padic_capped_relative_element")
def test_nor_is_a_p_adic_or_a_class_of_polynomials():
    from sage.rings.padics.factory import Qp, Zp

    for residue in Zp(5)(2), Qp(5)(2), Zp(5)["x"](2), ZZ["x"].quotient(ZZ["x"]([-2, 1])).gen():
        is_refused_as_an_integer(residue)


def test_an_integer_may_come_in_any_ring_of_numbers():
    for two in 2.0, mpz(2), ZZ(2), QQ(2), RDF(2), QQ["x"](2), ZZ["x,y"](2):
        assert DyckPaths(two) is DyckPaths(2)


RINGS = [
    lambda names: QQ[names],
    lambda names: ZZ[names],
    lambda names: RDF[names],
    lambda names: QQ[names].fraction_field(),
    lambda names: QQ[names]["c"],
    lambda names: QQ[f"c,{names}"],
    lambda names: PowerSeriesRing(QQ, names),
    lambda names: PowerSeriesRing(QQ[names], "c"),
]


def apart_or_refused(first, second):
    a, b = first.gens_dict_recursive()["a"], second.gens_dict_recursive()["b"]
    try:
        found = DirectedPaths([1, -1], 1).generating_function(U=first(a), D=second(b))
    except TypeError as error:
        assert "U and D must" in str(error)
    except ImportError as error:
        assert "the extra [repl]" in str(error)
    else:
        variables = parent(found).gens_dict_recursive()
        assert found == variables["a"] + variables["b"], (first, second)


def test_variables_are_not_matched_by_position():
    for one, other in product(RINGS, repeat=2):
        apart_or_refused(one("a,b"), other("b,a"))


@needs("sage.rings.polynomial.laurent_polynomial_mpair")
def test_nor_are_those_of_laurent_polynomials():
    from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing

    for other in RINGS:
        apart_or_refused(LaurentPolynomialRing(QQ, "a,b"), other("b,a"))
        apart_or_refused(other("a,b"), LaurentPolynomialRing(QQ, "b,a"))


@needs("sage.matrix.matrix_space")
def test_nor_are_those_of_matrices():
    from sage.matrix.constructor import matrix

    a, b = QQ["a,b"].gen(0), QQ["b,a"].gen(0)
    S = DirectedPaths([1, -1], 1)
    assert S.generating_function(U=matrix([[a]]), D=ZZ["b"].gen()) == a + a.parent().gen(1)
    for other in (b, matrix([[b]])) if a == b else ():
        with pytest.raises(TypeError, match="Sage would mistake"):
            S.generating_function(U=matrix([[a]]), D=other)


def test_variables_are_kept_apart_wherever_values_meet():
    a, b, c = QQ["a,b"].gen(0), QQ["b,a"].gen(0), QQ["a,b,c"].gen(2)
    if a != b:
        pytest.skip("this Sage matches variables by name")
    calls = [
        lambda: DirectedPaths([1, -1]).equation(U=a, D=b),
        lambda: DirectedPaths([1, -1]).generating_series(U=a, D=b),
        lambda: DyckPaths(3).distribution("height", weights={"peaks": a, "returns": b}),
        lambda: L(2, 2).formula(valleys=True)(a, b),
        # Each of these lies rightly in the largest ring, but two of them may meet before.
        *(
            lambda x=x: MotzkinPaths(3).generating_function(weights=dict(zip("UFD", x)))
            for x in permutations((a, b, c))
        ),
    ]
    for call in calls:
        with pytest.raises(TypeError, match=r"Sage would mistake (a for b|b for a)"):
            call()


def test_rings_that_agree_on_their_variables_still_mix():
    a, b, c = QQ["b,a,c"].gens()
    S = DirectedPaths([1, -1], 1)
    assert S.generating_function(U=QQ["a,b"].gen(0), D=a) == a + b
    assert S.generating_function(U=ZZ["c"].gen(), D=a) == a + c


def square_roots():
    from sage.rings.qqbar import AA

    yield AA(2).sqrt()
    yield AA["x"](AA(2).sqrt())
    try:
        from sage.symbolic.ring import SR
    except ImportError:
        return
    yield SR(2).sqrt()


def as_float(x):
    return float(x.constant_coefficient() if hasattr(x, "constant_coefficient") else x)


@algebraic
@pytest.mark.parametrize("n", [4, 7])
@pytest.mark.parametrize("y", [0.5, 0.1, 3.3])
def test_irrationals_beside_floats_are_rounded_once(n, y):
    S, counts = MotzkinPaths(n), Counter(motzkin(n))
    with localcontext(prec=80):
        terms = {
            (f, p): c * Decimal(2).sqrt() ** f * Decimal(y) ** p for (f, p), c in counts.items()
        }
        total = sum(terms.values())
        by_flats = {f: sum(x for key, x in terms.items() if key[0] == f) for f, _ in terms}
        mean, square = (sum(x * p**k for (_, p), x in terms.items()) / total for k in (1, 2))
        signed = sum(x * (-1) ** p for (_, p), x in terms.items())
        shares, variance = {f: x / total for f, x in by_flats.items()}, square - mean**2
    for root in square_roots():
        weights = {"F": root, "peaks": y}
        assert as_float(S.generating_function(weights=weights)) == float(total)
        assert as_float(S.generating_function(F=root, peaks=-y)) == float(signed)
        for normalize, expected in (False, by_flats), (True, shares):
            found = S.distribution("F", weights=weights, normalize=normalize)
            assert {f: as_float(x) for f, x in found.items()} == {
                f: float(x) for f, x in expected.items()
            }
        assert S.mean("peaks", weights=weights) == float(mean)
        assert S.variance("peaks", weights=weights) == float(variance)


@algebraic
def test_irrationals_beside_other_floats():
    from sage.rings.complex_mpfr import ComplexField
    from sage.rings.qqbar import AA, QQbar
    from sage.rings.real_mpfr import RealField

    root, S = AA(2).sqrt(), MotzkinPaths(4)
    assert S.distribution("F", weights={"F": root, "peaks": 0.5})[2] == 9
    # The sum is F^4 + 3 F^2 (1 + p) + p + p^2.
    for field in RDF, RealField(20), RealField(300), ComplexField(100):
        found = S.generating_function(F=root, peaks=field(0.5))
        assert found == 13.75 and parent(found) is field
    field = ComplexField(53)
    assert S.generating_function(F=root, peaks=field(1, 1)) == field(17, 9)
    assert S.generating_function(F=QQbar(-2).sqrt(), peaks=field(0.5)) == -4.25
    assert DyckPaths(3).variance("U", weights={"returns": root, "peaks": 0.5}) == 0
    # Rounding the root first would leave no digit of this.
    step = DirectedPaths([1, -1], 1).generating_function(U=root, D=-float(root))
    with localcontext(prec=80):
        assert step == float(Decimal(2).sqrt() - Decimal(float(root)))


@algebraic
def test_irrationals_beside_floats_need_no_polynomial():
    from sage.rings.qqbar import AA
    from sage.rings.real_mpfr import RealField

    S, root = L(2000, 2000), AA(2).sqrt()
    expected = S.generating_function(RealField(200)(0.5), RealField(200)(root))
    assert S.generating_function(0.5, root) == float(expected)


@algebraic
def test_an_interval_is_refused_as_an_interval():
    from sage.rings.real_mpfi import RIF

    with pytest.raises(ValueError, match=r"an exact number or a float .* it is an interval"):
        MotzkinPaths(4).mean("peaks", weights={"F": RIF(2)})


def test_a_weight_that_prints_as_a_number_is_refused_with_its_ring():
    with pytest.raises(ValueError, match="but it is 2, in Ring of integers modulo 5"):
        MotzkinPaths(4).mean("peaks", weights={"F": Mod(2, 5)})


def test_no_builtin_gathers_more_than_the_limit(options):
    options.memory_limit = 2**21
    for S in L(8, 8), PathPairs([(0, 1), (1, 0)], [(4, 5), (5, 4)]):
        for gather in list, tuple, sorted, set, frozenset, dict.fromkeys:
            with pytest.raises(MemoryLimitError, match="this list"):
                gather(S)
        assert len(deque(S, maxlen=2)) == 2
        assert len(tuple(islice(S, 1500))) == 1500
        assert len([x for x, _ in zip(S, range(1500))]) == 1500
    assert len(set(L(7, 6))) == 1716


@pytest.mark.skipif(not hasattr(lazy_series_ring, "LazyPowerSeriesRing"), reason="an old Sage")
def test_a_lazy_series_may_weigh_a_negative_statistic():
    w = lazy_series_ring.LazyPowerSeriesRing(QQ, "w").gen()
    found = DirectedPaths([1, -1], 3).generating_function(end_height=w)
    assert [found[i] for i in range(-4, 5)] == [0, 1, 0, 3, 0, 3, 0, 1, 0]


def test_a_module_that_sage_imports_late_is_named_by_its_package():
    code = """
from gmpy2 import mpc
from sage_pathcross import LatticePathsWithCrossings as L, WalksWithCrossings as W
from sage.rings.finite_rings.integer_mod import Mod
from sage.rings.integer_ring import ZZ
from sage.rings.real_double import RDF
for call in (
    lambda: L(2, 2).generating_function(t=1j),
    lambda: L(2, 2).generating_function(mpc(1, 1)),
    lambda: L(2, 2).generating_function(1j, ZZ["t"].gen()),
    lambda: L(2, 2).formula(valleys=True)(1j, ZZ["t"].gen()),
    lambda: L(2, 2).generating_function(complex("inf"), RDF(0.3)),
    lambda: L(2, 2).generating_function(t=Mod(2, 2**89 - 1)),
    lambda: W(2).distribution("U", weights={"end_height": 1j, "peaks": ZZ["t"].gen()}),
):
    try:
        call()
        print("answered")
    except ImportError as error:
        print(error)
"""
    outcomes = run_python(code).stdout.splitlines()
    assert len(outcomes) == 7
    assert all(line == "answered" or "pip install passagemath-" in line for line in outcomes)
