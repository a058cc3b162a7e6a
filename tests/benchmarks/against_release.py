"""
Compare the time and the peak memory of this checkout with those of an earlier commit.

    python tests/benchmarks/against_release.py [COMMIT | unchanged]

Each piece of work runs in fresh processes, the two versions in turn, and the best of each counts.
Their answers are compared.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[2]

# For each earlier commit, the work and how many times quicker it is meant to be than there.
WORK = {
    "37af7e7": {
        "T(apart(4, 0), [(14, 14)] * 4).crossing_distribution()": 100,
        "T([(0, 0)] * 4, [(12, 12)] * 4).crossing_distribution()": 10,
        "T(apart(3, 0), apart(3, 30)).crossing_distribution()": 4,
        "T(apart(3, 0), apart(3, 12), crossings=2).generating_function()": 4,
        "T(apart(3, 0), apart(3, 20), crossings=2).first()": 20,
        "W(10**6, min_crossings=3).generating_function(0.5)": 5,
        "W(10**6, min_crossings=3).generating_function(0.99)": 5,
        "W(10**6, min_crossings=3).generating_function(Zmod(10**9 + 7)(2))": 5,
    },
    "fcf51f7": {
        'L(1000, 1000, floor=0).distribution("peaks")': 15,
        'L(1000, 1000, floor=0).distribution("returns")': 10,
        'L(1000, 1000).distribution("steps_above")': 20,
        'L(2000, 2000).mean("peaks")': 50,
        'L(3000, 3000, floor=0, avoiding="UUU").cardinality()': 15,
    },
}

# What ``benchmark.py`` measures against a peer must not get slower by more than a fifth either.
UNCHANGED = [
    *WORK["37af7e7"],
    "[L(96 + i, 4, min_crossings=3).generating_function() for i in range(100)]",
    "L(160, 140, min_crossings=3).generating_function()",
    "T([(0, 0)] * 2, [(100, 100)] * 2, min_crossings=30).generating_function()",
    "L(110, 90).crossing_distribution(q)",
    "L(100, 100, floor=0).generating_function(area=q)",
    'L(3000, 1800, floor="diagonal").cardinality()',
    "[L(10, 10 + i, floor=[1, 0] * 10 + [0] * i).cardinality() for i in range(20)]",
    "sum(1 for _ in L(12, 11, crossings=0))",
    "[L(12 + i, 11, crossings=0).unrank(200000) for i in range(50)]",
    "len(L(500_001, 499_999, min_crossings=10**4).random_element())",
    'L(500, 500).variance("area")',
    'L(40, 40).distribution("area", "returns")',
    '[L(10**5 + i, 10**5, min_crossings=3).variance("major_index") for i in range(9)]',
    "T([(0, 1), (0, 0)], [(50, 51), (50, 50)], min_crossings=5).cardinality('transfer')",
    "T([(0, 1), (0, 0)], [(20, 21), (20, 20)], min_crossings=5).generating_function()",
    "N(apart(8, 0), apart(8, 20)).generating_function()",
    "W(10**4).crossing_distribution()[5] % 10**9",
    "(S := L(1000, 1000, crossings=20)).rank(S[S.cardinality() // 3])",
    "(S := W(2000, crossings=20)).rank(S[S.cardinality() // 3])",
    "(S := T([(0, 1), (0, 0)], [(100, 101), (100, 100)], crossings=5)).rank(S[10**99])",
]

PROGRAM = """
import resource, sys, zlib
from time import perf_counter
from sage_pathcross import PathTuples as T, WalksWithCrossings as W
from sage_pathcross import LatticePathsWithCrossings as L, NonIntersectingPaths as N
from sage.rings.integer_ring import ZZ
q = ZZ["q"].gen()
from sage.rings.finite_rings.integer_mod_ring import Zmod
def apart(k, n):
    return [(i + n, k - 1 - i + n) for i in range(k)]
start = perf_counter()
answer = eval(sys.argv[1])
seconds = perf_counter() - start
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(seconds, peak, zlib.crc32(repr(answer).encode()))
"""


def measured(work, folder):
    command = [sys.executable, "-c", PROGRAM, work]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    seconds, peak, answer = done.stdout.split()
    return float(seconds), int(peak) / 1024, answer


def main(name="fcf51f7"):
    commit = name if name in WORK else "fcf51f7"
    targets = WORK.get(name) or dict.fromkeys(UNCHANGED, 0.8)
    with TemporaryDirectory() as release:
        archive = subprocess.run(
            ["git", "archive", commit], cwd=ROOT, capture_output=True, check=True
        )
        subprocess.run(["tar", "-x", "-C", release], input=archive.stdout, check=True)
        for work, target in targets.items():
            rounds = []
            while len(rounds) < 3 and sum(theirs[0] for _, theirs in rounds) < 10:
                rounds.append((measured(work, ROOT), measured(work, release)))
            assert len({answer for both in rounds for _, _, answer in both}) == 1, work
            ours, theirs = ([min(column) for column in zip(*runs)] for runs in zip(*rounds))
            ratio = theirs[0] / ours[0]
            print(
                f"{work[:80]:80} {ours[0]:7.3f} s {theirs[0]:7.3f} s {ratio:8.1f}x "
                f"({target}x {'met' if ratio >= target else 'MISSED'})  "
                f"peak {ours[1]:.1f} MiB against {theirs[1]:.1f}",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
