"""
Time a function of an element against the user's own loop, and two workers against one.

    python tests/benchmarks/listing.py [loops] [workers]

A listing may cost a fifth more than the loop, in CPU time. On a listing of ten seconds, two workers
must be 1.6 times as quick as one, by the clock; that needs two idle cores.
"""

import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from time import perf_counter, process_time

from sage_pathcross import DyckPaths, LatticePath, MotzkinPaths, PathPairs

# isort: split
from sage.rings.rational_field import QQ


def dinv(P):
    return P.to_dyck_word().dinv()


def starts_flat(P):
    return P.steps()[0] == "F"


def share(P):
    return QQ(hash(P)) / 7


def timed(work, clock=process_time):
    start = clock()
    result = work()
    return clock() - start, result


def loops():
    D, E, M = DyckPaths(11), DyckPaths(8), MotzkinPaths(14)
    T = PathPairs([(0, 1), (1, 0)], [(4, 5), (6, 4)])
    cases = {
        "the cheapest function": (lambda: D.distribution(len), lambda: Counter(map(len, D))),
        "Sage's dinv": (lambda: E.distribution(dinv), lambda: Counter(map(dinv, E))),
        "a function and a name": (
            lambda: D.distribution(len, "peaks"),
            lambda: Counter((len(P), P.number_of_peaks()) for P in D),
        ),
        "pairs": (lambda: T.distribution(len), lambda: Counter(map(len, T))),
        "a total": (lambda: D.total(len), lambda: sum(map(len, D))),
        "a total of distinct integers": (lambda: D.total(hash), lambda: sum(map(hash, D))),
        "a total of distinct fractions": (lambda: D.total(share), lambda: sum(map(share, D))),
        "partitions, which are sorted too": (
            lambda: E.distribution(LatticePath.to_partition),
            lambda: Counter(map(LatticePath.to_partition, E)),
        ),
        "the count of a subset": (
            lambda: M.subset(starts_flat).cardinality(),
            lambda: sum(1 for P in M if starts_flat(P)),
        ),
        "a count with where": (
            lambda: M.subset(where={len: 14}).cardinality(),
            lambda: sum(1 for P in M if len(P) == 14),
        ),
        "iterating a subset": (
            lambda: sum(1 for _ in M.subset(starts_flat)),
            lambda: sum(1 for P in M if starts_flat(P)),
        ),
    }
    for name, both in cases.items():
        ours, own = zip(*([timed(work) for work in both] for _ in range(7)))
        assert ours[0][1] == own[0][1]
        best, loop = (min(seconds for seconds, _ in runs) for runs in (ours, own))
        yield f"{name}: {best:.3f} s, the loop {loop:.3f} s", best / loop, best <= 1.2 * loop


def workers():
    # As many paths as take about ten seconds here.
    pace = timed(lambda: DyckPaths(8).distribution(dinv))[0] / 1430
    sets = (DyckPaths(n, max_peaks=k) for n in range(9, 15) for k in range(4, n + 1))
    S = min(sets, key=lambda S: abs(int(S.cardinality()) * pace - 10))
    runs = []
    for count in 1, 2:
        with ProcessPoolExecutor(count) as pool:
            runs.append(timed(lambda: S.distribution(dinv, executor=pool), perf_counter))
    (one, expected), (two, found) = runs
    assert found == expected
    text = f"dinv on {S.cardinality()} paths: one worker {one:.1f} s, two {two:.1f} s"
    yield text, one / two, one >= 1.6 * two


if __name__ == "__main__":
    misses = 0
    for part in sys.argv[1:] or ["loops", "workers"]:
        for text, ratio, is_met in {"loops": loops, "workers": workers}[part]():
            print(f"{text}; {ratio:.2f}x{'' if is_met else ', which misses the target'}")
            misses += not is_met
    sys.exit(bool(misses))
