"""
Internal: stopping native arithmetic on Ctrl-C without harm to the process.

Sage stops GMP and FLINT by jumping out of them. Under passagemath nothing keeps that jump out of
``malloc``, whose lock then stays taken, and the process hangs. So no heavy work of this package is
left open to the jump: a short step finishes first, and a long one is left behind on a thread.
"""

import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from threading import Thread, current_thread, main_thread
from time import monotonic
from typing import Any, TypeVar

import gmpy2

try:
    from cysignals.pysignals import changesignal
except ImportError:
    # Its Windows wheels have no such module.
    changesignal = None

T = TypeVar("T")

_WITHOUT_GIL = gmpy2.context()
_WITHOUT_GIL.allow_release_gil = True


@contextmanager
def _alarm_put_off() -> Iterator[None]:
    """Stop the clock of ``alarm()``. Its signal would jump too, and cannot be held by a handler."""
    if not hasattr(signal, "SIGALRM"):
        yield
        return
    left, interval = signal.setitimer(signal.ITIMER_REAL, 0)
    due = monotonic() + left
    try:
        yield
    finally:
        if left:
            left = due - monotonic()
            signal.setitimer(signal.ITIMER_REAL, left if left > 1e-4 else interval, interval)
            if left <= 1e-4:
                signal.raise_signal(signal.SIGALRM)


def uninterrupted(step: Callable[..., T], *arguments: Any) -> T:
    """
    Return ``step(*arguments)``, and only then heed Ctrl-C or an alarm. Keep a step to a second.

    If there are other threads, a Ctrl-C in the microseconds that it takes to put Sage's handler
    back can go unnoticed.
    """
    can_hold = changesignal and callable(signal.getsignal(signal.SIGINT))
    if not can_hold or current_thread() is not main_thread():
        return step(*arguments)
    held: list[int] = []
    try:
        with _alarm_put_off(), changesignal(signal.SIGINT, lambda number, _: held.append(number)):
            return step(*arguments)
    finally:
        if held:
            signal.raise_signal(signal.SIGINT)


def abandonable(operation: Callable[[Any, Any], T], x: Any, y: Any) -> T:
    """
    Return ``operation(x, y)``, where Ctrl-C ends the wait and the operation runs out unheeded.

    It must be one in which ``gmpy2`` releases the GIL: ``*``, ``//`` and ``/`` are, while ``**``,
    ``divexact`` and ``comb`` are not.
    """
    outcome: Future[T] = Future()

    def work() -> None:
        try:
            gmpy2.set_context(_WITHOUT_GIL)
            outcome.set_result(operation(x, y))
        except Exception as error:
            outcome.set_exception(error)

    Thread(target=work, daemon=True).start()
    while True:
        try:
            return outcome.result(timeout=0.1)
        except TimeoutError:
            # The signal does not wake this thread if the system hands it to another.
            continue
