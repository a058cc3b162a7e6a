"""
Time each named statistic's count, distribution and mean, and a sample, on the common sets.

    python tests/benchmarks/cliffs.py [STEPS ...]

A count is of the paths on which the statistic is at most its value on a random path, and so is
the sample beside it. Work is stopped after some seconds, and is then shown as ">".
"""

import sys
from time import perf_counter

from sage_pathcross import DyckPaths, MemoryLimitError, MotzkinPaths, WalksWithCrossings, options
from sage_pathcross import LatticePathsWithCrossings as L
from sage_pathcross.statistics.named import OF_PATHS

# isort: split
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.misc.randstate import set_random_seed

SECONDS = 3
SETS = {
    "free": lambda n: L(n // 2, n // 2),
    "Dyck": lambda n: DyckPaths(n // 2),
    "walks": WalksWithCrossings,
    "Motzkin": MotzkinPaths,
}


def timed(work, *arguments):
    start = perf_counter()
    try:
        alarm(SECONDS)
        work(*arguments)
    except AlarmInterrupt:
        return ">"
    except MemoryLimitError:
        return "refused"
    finally:
        cancel_alarm()
    return f"{perf_counter() - start:.2f}"


def main(*lengths):
    options.progress = False
    set_random_seed(0)
    for n in map(int, lengths or (200, 2000)):
        print(f"{n} steps: seconds for the distribution, the mean, a count and a sample")
        for name, make in SETS.items():
            S = make(n)
            print(f"{name}: a sample of the whole set takes {timed(S.random_element)}")
            for statistic in (s for s in OF_PATHS if (s, name) != ("area", "Motzkin")):
                T = S.subset(where={statistic: (None, S.random_element().statistic(statistic))})
                times = [timed(S.distribution, statistic), timed(S.mean, statistic)]
                times += timed(T.cardinality), timed(T.random_element)
                print(f"  {statistic:16}", *(f"{x:>8}" for x in times), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
