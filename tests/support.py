"""Comparing a set of the package with a list from brute force."""

import subprocess
import sys
from importlib.util import find_spec

import pytest

import sage_pathcross

# isort: split
import brute
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

R = ZZ["q"]
R2 = ZZ["q", "t"]


def needs(module):
    try:
        missing = find_spec(module) is None
    except ModuleNotFoundError:
        missing = True
    return pytest.mark.skipif(missing, reason=f"needs {module}")


def plain(x):
    """An element as brute force writes it."""
    if isinstance(x, sage_pathcross.LatticePath):
        return x.steps()
    if isinstance(x, sage_pathcross.Tagged):
        return x[0], plain(x[1])
    return tuple((path.steps(), path.start_point()) for path in x)


def element(paths):
    return sage_pathcross.PathTuple([word for word, _ in paths], [start for _, start in paths])


def conditions(most):
    yield {}
    for r in range(most + 1):
        yield {"min_crossings": r + 1}
        yield {"crossings": r}
    yield {"max_crossings": 1}
    yield {"min_crossings": 1, "max_crossings": 2}
    yield {"min_crossings": 2, "max_crossings": 1}


def check_listing(S, expected):
    """Count, order, ranks and slices."""
    assert isinstance(S.cardinality(), Integer)
    assert S.cardinality() == len(expected), S
    assert [plain(x) for x in S] == expected, S
    assert S.is_empty() == (not expected), S
    if expected:
        i = 2 * len(expected) // 3
        x = S.unrank(i)
        assert (plain(x), S.rank(x)) == (expected[i], i), S


def check_polynomials(S, expected, algorithms=(None,), valleys=True):
    for algorithm in algorithms:
        found = S.generating_function(algorithm=algorithm)
        assert found.parent() is R
        assert found == R(brute.by_maj(expected)), (S, algorithm)
        assert S.generating_function(1, algorithm=algorithm) == len(expected), (S, algorithm)
        if valleys:
            found = S.generating_function(*R2.gens(), algorithm=algorithm)
            assert found == R2(brute.by_maj_and_valleys(expected)), (S, algorithm)


def check_distribution(S, expected, crossings, algorithms=(None,)):
    most = max(map(crossings, expected), default=-1)
    rows = [[x for x in expected if crossings(x) == r] for r in range(most + 1)]
    for algorithm in algorithms:
        assert S.crossing_distribution(algorithm=algorithm) == list(map(len, rows)), (S, algorithm)
        found = S.crossing_distribution(R.gen(), algorithm=algorithm)
        assert found == [R(brute.by_maj(row)) for row in rows], (S, algorithm)


def run_python(code, timeout=120):
    """Run code in a fresh interpreter, and return what it printed."""
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, timeout=timeout
    )
    assert done.returncode == 0, done.stderr
    return done
