"""Internal: a progress bar for runs that turn out to be long."""

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from threading import RLock
from time import monotonic
from typing import Any, TypeVar

from ._limits import options

T = TypeVar("T")

DELAY = 2.0


def _someone_is_watching() -> bool:
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return hasattr(shell, "kernel") or (sys.stderr is not None and sys.stderr.isatty())


def track(items: Iterable[T], total: Callable[[], int | None], label: str) -> Iterator[T]:
    """Yield ``items``, with a bar once they have taken ``DELAY``; only then is ``total`` asked."""
    is_shown = options.progress() and _someone_is_watching()
    return _watched(iter(items), total, label) if is_shown else iter(items)


def _watched(rest: Iterator[T], total: Callable[[], int | None], label: str) -> Iterator[T]:
    deadline = monotonic() + DELAY
    for done, item in enumerate(rest, 1):
        yield item
        if monotonic() > deadline:
            yield from _with_bar(rest, done, total(), label)


def _with_bar(rest: Iterator[T], done: int, total: int | None, label: str) -> Iterator[T]:
    try:
        with warnings.catch_warnings():
            # A notebook without widgets gets the text bar, and needs no warning about it.
            warnings.simplefilter("ignore")
            from tqdm.auto import tqdm
    except ImportError:
        yield from rest
        return
    if total is not None and total > sys.maxsize:
        total = None
    # tqdm's own lock would fix the start method of multiprocessing, and its monitor is a thread.
    plain: Any = type("Bar", (tqdm,), {"monitor_interval": 0})
    plain.set_lock(RLock())
    with plain(rest, miniters=1, desc=label, initial=done, total=total, leave=False) as bar:
        yield from bar
