"""
Print the CPU time of some patterns, beside that of the best rule that one can write by hand.

    python tests/benchmarks/patterns.py

Each time is the least of three runs, each in a process of its own, after a small case has loaded
everything. A ratio over 1 means that the pattern is quicker.
"""

import subprocess
import sys
from time import process_time

from sage_pathcross import DyckPaths, MotzkinPaths, Pattern, Statistic

# isort: split
from sage.rings.finite_rings.integer_mod import Mod


def even_peaks(memory, step):
    rose, is_odd = memory
    return (step.is_up, not is_odd), rose and not step.is_up and not is_odd


def runs_of_three(run, step):
    return (min(run + 1, 4), 0) if step.is_up else (0, run == 3)


def humps(rose, step):
    return step.rise > 0 or (rose and not step.rise), rose and step.rise < 0


EVEN_PEAKS = Pattern("UD", top=Mod(0, 2))

# The family, the size, the pattern and its rival.
CASES = {
    "even peaks": (DyckPaths, 200, EVEN_PEAKS, Statistic(even_peaks, (False, False), reads=())),
    "runs of 3": (DyckPaths, 200, Pattern("U+", length=3), Statistic(runs_of_three, 0, reads=())),
    "humps": (MotzkinPaths, 200, Pattern("UF*D"), Statistic(humps, False, reads=())),
    "even peaks, against peaks": (DyckPaths, 1000, EVEN_PEAKS, "peaks"),
}


def run(name, side, algorithm):
    family, size, *statistics = CASES[name]
    DyckPaths(3).distribution("UUD", algorithm="recurrence")
    start = process_time()
    law = family(size).distribution(statistics[int(side)], algorithm=algorithm or None)
    print(process_time() - start, hash(tuple(law.items())))


def best(*arguments):
    command = [sys.executable, __file__, *arguments]
    runs = [subprocess.check_output(command, text=True).split() for _ in range(3)]
    return min(float(seconds) for seconds, _ in runs), runs[0][1]


if __name__ == "__main__" and sys.argv[1:]:
    run(*sys.argv[1:])
elif __name__ == "__main__":
    for name, (_, size, _, rival) in CASES.items():
        is_named = isinstance(rival, str)
        for algorithm in "", "recurrence" if is_named else "transfer":
            (ours, law), (theirs, other) = (best(name, side, algorithm) for side in "01")
            assert is_named or law == other, name
            print(
                f"{name:26} {size:5} {algorithm or 'default':11} pattern {ours:7.3f} s   "
                f"rival {theirs:7.3f} s   ratio {theirs / ours:5.2f}",
                flush=True,
            )
