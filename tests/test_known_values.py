"""Values from the paper's figures, from the OEIS, and where the theorems stop."""

import pytest
from support import R

from sage_pathcross import LatticePath, PathPairs, PathTuple
from sage_pathcross import LatticePathsWithCrossings as L

q = R.gen()


def test_statistics():
    P = LatticePath("DUDUUUDUDDUUUD")
    assert (P.major_index(), P.crossings(1)) == (21, [5, 9, 11])


@pytest.mark.parametrize(
    "line, path, before, image, after",
    [
        (1, "DUDUUUDUDDUUUD", 21, "UUDUDUUUDUUUUD", 17),
        (0, "UDDDUDUUUUDDUDDUUUD", 37, "DUUUDDUUUDUUUDUUUUD", 31),
    ],
)
def test_bijections(line, path, before, image, after):
    S = L(path.count("U"), path.count("D"), line, min_crossings=3)
    found = S.bijection_to_free()(path)
    assert (S(path).major_index(), found.steps(), found.major_index()) == (before, image, after)


def test_corner_flips():
    assert LatticePath("EENNNEENE").valleys_to_peaks() == LatticePath("ENEENNNEN", (1, -1))
    assert LatticePath("NEENENEEENN").peaks_to_valleys() == LatticePath("ENEENENNEEE", (-1, 1))
    assert LatticePath("UDUUUDDUUUDDUD").reflect_valleys() == LatticePath("DDUUDDDUUDDDUD")
    assert LatticePath("UDDDUDUU").reflect_peaks() == LatticePath("UDUUUDDU")


def test_flip_at_a_point():
    pair = PathTuple(["ENEENENN", "NNNEEEN"], [(0, 1), (1, 0)])
    assert pair.flip_at((3, 3)) == PathTuple(["ENNNNENN", "EENEEEN"], [(2, -1), (-1, 2)])


def test_flips_of_a_pair():
    pair = PathTuple(["NNEEENNNNEENENEE", "NNNNENEENNEENNNNE"], [(0, 1), (1, 0)])
    assert (pair.crossings(), pair.major_index()) == ([(1, 3), (3, 5), (6, 8)], 54)
    once = PathTuple(["NENNEEEENNEENNNNE", "NNNNNENNNEENENEE"], [(-1, 2), (2, -1)])
    twice = PathTuple(["ENNENNEEEENEENEE", "NNNNNNEENNNENNNNE"], [(-2, 3), (3, -2)])
    assert (pair.flip_at_crossing(2), once.major_index()) == (once, 52)
    assert (once.flip_at_crossing(1), twice.major_index()) == (twice, 48)
    f = PathPairs([(0, 1), (1, 0)], [(8, 9), (7, 11)], min_crossings=2).bijection_to_free()
    assert f.trace(pair) == [("theta_2", once), ("theta_1", twice)]
    assert (~f).trace(twice) == [("theta_1", once), ("theta_2", pair)]


@pytest.mark.parametrize(
    "n, counts",
    [
        (3, [10, 8, 2]),
        (6, [264, 330, 220, 88, 20, 2]),
        (10, [33592, 50388, 46512, 31008, 15504, 5814, 1596, 304, 36, 2]),
    ],
)
def test_oeis_a118920(n, counts):
    assert L(n, n).crossing_distribution() == counts
    assert [L(n, n, crossings=r).cardinality() for r in range(n)] == counts


def test_the_empty_path_is_counted():
    assert (L(0, 0).generating_function(), L(0, 0).list()) == (1, [LatticePath("")])


def test_starts_in_one_column_never_get_the_formula():
    assert PathPairs([(0, 1), (0, 0)], [(1, 1), (0, 2)], min_crossings=1).cardinality() == 0


def test_starts_off_one_antidiagonal_never_get_the_polynomial():
    S = PathPairs([(0, 2), (1, 0)], [(2, 4), (2, 4)], min_crossings=1)
    assert S.generating_function() == q**6 + q**4 + q**3 + q**2


def test_a_path_that_ends_on_another_does_not_cross_it():
    assert PathTuple(["EE", "NEN"], [(0, 1), (1, 0)]).crossings() == []
    assert PathTuple(["EEE", "NEN"], [(0, 1), (1, 0)]).crossings() == [(1, 1)]
