"""
Print how long k paths can be, for their ``crossing_distribution()`` in ten seconds.

    python tests/benchmarks/reach.py

The length grows until a run is too slow or is refused, and the last gap is then halved.
"""

from time import perf_counter

from sage_pathcross import MemoryLimitError, PathTuples

# isort: split
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm

SECONDS = 10


def spread(k, n):
    """Points of one antidiagonal, around (n, n)."""
    return [(n + i - k // 2, n - i + k // 2) for i in range(k)]


ARRANGEMENTS = {
    "one end common": lambda k, n: (spread(k, 0), [(n, n)] * k),
    "both common": lambda k, n: ([(0, 0)] * k, [(n, n)] * k),
    "neither, symmetric": lambda k, n: (spread(k, 0), spread(k, n)),
    "neither": lambda k, n: (spread(k, 0), [*spread(k + 1, n)[:1], *spread(k + 1, n)[2:]]),
}


def seconds_for(starts, ends):
    start = perf_counter()
    try:
        alarm(SECONDS)
        PathTuples(starts, ends).crossing_distribution()
    except (AlarmInterrupt, MemoryLimitError):
        return None
    finally:
        cancel_alarm()
    return perf_counter() - start


def longest(k, arrange):
    reached, missed = 0, None
    while missed is None or missed - reached > max(1, reached // 12):
        n = max(k // 2 + 1, reached * 3 // 2 + 1) if missed is None else (reached + missed) // 2
        if seconds_for(*arrange(k, n)) is None:
            missed = n
        else:
            reached = n
    return 2 * reached


if __name__ == "__main__":
    for name, arrange in ARRANGEMENTS.items():
        print(f"{name:20}", *(f"k = {k}: {longest(k, arrange):4}" for k in range(3, 7)), flush=True)
