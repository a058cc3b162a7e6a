"""
Compare the time and the peak memory of this checkout with those of an earlier commit.

    python tests/benchmarks/against_release.py [COMMIT]

Each piece of work runs in fresh processes, the two versions in turn, and the best of each counts.
Their answers are compared.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[2]

# The work, and how many times quicker it is meant to be than in 37af7e7.
WORK = {
    "T(apart(4, 0), [(14, 14)] * 4).crossing_distribution()": 100,
    "T([(0, 0)] * 4, [(12, 12)] * 4).crossing_distribution()": 10,
    "T(apart(3, 0), apart(3, 30)).crossing_distribution()": 4,
    "T(apart(3, 0), apart(3, 12), crossings=2).generating_function()": 4,
    "T(apart(3, 0), apart(3, 20), crossings=2).first()": 20,
    "W(10**6, min_crossings=3).generating_function(0.5)": 5,
    "W(10**6, min_crossings=3).generating_function(0.99)": 5,
    "W(10**6, min_crossings=3).generating_function(Zmod(10**9 + 7)(2))": 5,
}

PROGRAM = """
import resource, sys, zlib
from time import perf_counter
from sage_pathcross import PathTuples as T, WalksWithCrossings as W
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


def main(commit="37af7e7"):
    with TemporaryDirectory() as release:
        archive = subprocess.run(
            ["git", "archive", commit], cwd=ROOT, capture_output=True, check=True
        )
        subprocess.run(["tar", "-x", "-C", release], input=archive.stdout, check=True)
        for work, target in WORK.items():
            rounds = [(measured(work, ROOT), measured(work, release)) for _ in range(3)]
            assert len({answer for both in rounds for _, _, answer in both}) == 1, work
            ours, theirs = ([min(column) for column in zip(*runs)] for runs in zip(*rounds))
            ratio = theirs[0] / ours[0]
            print(
                f"{work:66} {ours[0]:7.3f} s {theirs[0]:7.3f} s {ratio:8.1f}x "
                f"({target}x {'met' if ratio >= target else 'MISSED'})  "
                f"peak {ours[1]:.1f} MiB against {theirs[1]:.1f}",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
