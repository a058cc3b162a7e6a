"""
The extreme values of every statistic, which random cases seldom reach.

Each value that occurs, and one past each end, is taken as an exact, a lower and an upper condition.
"""

from collections import Counter
from math import comb

import brute
import pytest
from spaces import CASES as STEP_CASES
from support import disjoint, names_of, odd_pairs, paths, plain, tuples, walks

from sage_pathcross import LatticePathsWithCrossings as L
from sage_pathcross import PathPairs, WalksWithCrossings
from sage_pathcross.arithmetic import packing

# Most have over 256 elements, so that a subset's counts need fewer bytes than the set's.
CASES = [
    (paths(7, 6), {}),
    (paths(7, 7), {"floor": 0}),
    (paths(6, 6, 6), {"floor": 0}),
    (paths(7, 5, 1), {"floor": -1, "ceiling": 4}),
    (paths(4, 7, -2), {"ceiling": 1}),
    (paths(1, 3, -1), {}),
    (paths(0, 4, -1), {}),
    (walks(10), {}),
    (walks(4, -4), {"ceiling": 0}),
    (walks(9, 1), {"floor": -2}),
    (tuples([(0, 0)] * 2, [(4, 4)] * 2), {"floor": 0}),
    (tuples([(0, 1), (1, 0)], [(3, 4), (4, 3)]), {}),
    (tuples([(0, 0), (1, 1)], [(4, 2), (2, 5)]), {"ceiling": 3}),
    (tuples([(0, 2), (1, 1), (2, 0)], [(3, 3)] * 3), {}),
    (tuples([(0, 1), (1, 0)], [(2, 1), (1, 2)]), {}),
    (disjoint([(0, 1), (1, 0)], [(3, 5), (5, 3)]), {"floor": -3}),
    (odd_pairs([(0, 1), (1, 0)], (4, 4)), {}),
]


def check_tails(S, elements, values, others, name, other, spell=plain):
    """``values`` and ``others`` are two statistics of the ``elements`` of ``S``, in order."""
    for v in sorted({*values, min(values) - 1, max(values) + 1}):
        for low, high in (v, v), (v, None), (None, v):
            T = S.subset(where={name: (low, high)})
            kept = [
                i
                for i, x in enumerate(values)
                if (low is None or x >= v) and (high is None or x <= v)
            ]
            assert T.cardinality() == len(kept), T
            assert T.distribution(name) == Counter(values[i] for i in kept), T
            assert T.distribution(other) == Counter(others[i] for i in kept), T
            assert T.is_empty() == (not kept), T
            if kept:
                assert spell(T.first()) == elements[kept[0]], T
                assert spell(T.last()) == elements[kept[-1]], T


@pytest.mark.parametrize("family, boundaries", CASES, ids=str)
def test_every_value_as_a_condition(family, boundaries):
    elements = [x for x in family.elements if brute.meets(x, family.line, boundaries)]
    names = names_of(family)
    columns = [[brute.statistic(s, x, family.line) for x in elements] for s in names]
    for i, name in enumerate(names):
        S = family.make(**boundaries)
        check_tails(S, elements, columns[i], columns[i - 3], name, names[i - 3])


def test_the_counts_that_were_wrong():
    assert L(9, 9, floor=0, peaks=8).distribution("peaks") == {8: 36}
    assert L(8, 8, min_peaks=7).distribution("peaks") == {7: 64, 8: 1}
    assert L(9, 7, line=1, steps_above=2).distribution("steps_above") == {}
    S = PathPairs([(0, 0)] * 2, [(5, 5)] * 2, floor=0, crossings=2)
    assert S.crossing_distribution() == [0, 0, 70]
    assert L(6, 6, line=6, floor=0, min_area=29).cardinality() == 6
    assert L(6, 6, line=6, floor=0, max_area=28).cardinality() == 126
    assert WalksWithCrossings(4, line=-4, ceiling=0, area=6).cardinality() == 1


def test_upper_tails_of_narayana_numbers():
    for n in range(8, 26):
        for k in n - 2, n - 1, n:
            expected = {j: comb(n, j) * comb(n, j - 1) // n for j in range(k, n + 1)}
            assert L(n, n, floor=0, min_peaks=k).distribution("peaks") == expected


def test_a_carry_between_slots_is_noticed(monkeypatch):
    S = L(9, 9, avoiding="UUUU")
    assert S.cardinality() > 2**14
    monkeypatch.setattr(packing, "width_for", lambda bits: 1)
    with pytest.raises(RuntimeError, match="please report it"):
        S.distribution("area")


@pytest.mark.parametrize("made", STEP_CASES, ids=repr)
@pytest.mark.parametrize("has_boundaries", [False, True])
def test_every_value_on_any_steps(made, has_boundaries):
    space, start = made.space, made.space.start[1]
    boundaries = {"floor": start - 1, "ceiling": start + 3} if has_boundaries else {}
    words, names = made.select(boundaries), space.names
    columns = [[space.value(name, word) for word in words] for name in names]
    for i, name in enumerate(names if words else []):
        check_tails(made.make(**boundaries), words, columns[i], columns[i - 3], name, names[i - 3])
