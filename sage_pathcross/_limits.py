"""Internal: the package's options, and refusing work that would not fit in memory."""

from math import log10
from numbers import Real
from typing import Any, ClassVar

from sage.rings.infinity import Infinity
from sage.structure.global_options import GlobalOptions

_GIB = 2**30


class options(GlobalOptions):
    r"""
    The options of ``sage_pathcross``.

    @OPTIONS@

    EXAMPLES::

        sage: from sage_pathcross import options
        sage: options.memory_limit
        2147483648
        sage: options.memory_limit = 8 * 2^30
        sage: options.progress = False
        sage: options
        Current options for sage_pathcross
          - memory_limit: 8589934592
          - progress:     False
        sage: options._reset()
    """

    NAME = "sage_pathcross"
    module = "sage_pathcross"
    memory_limit: ClassVar[Any] = {
        "default": 2 * _GIB,
        "description": "the most bytes that one computation may be estimated to need",
        "checker": lambda value: (
            (isinstance(value, Real) or value is Infinity) and float(value) > 0
        ),
    }
    progress: ClassVar[Any] = {
        "default": True,
        "description": "whether long runs show a progress bar, where tqdm is installed",
        "checker": lambda value: isinstance(value, bool),
    }


class MemoryLimitError(ValueError):
    r"""
    The error raised, before the work begins, when it would need too much memory.

    GMP ends the whole process when memory runs out, so sizes are estimated first.

    EXAMPLES::

        sage: from sage_pathcross import LatticePathsWithCrossings, MemoryLimitError
        sage: try:
        ....:     LatticePathsWithCrossings(10^4, 10^4).generating_function()
        ....: except MemoryLimitError as error:
        ....:     print(error)
        this polynomial would need about ... GiB of memory, over the limit of 2 GiB;
        to raise it, set sage_pathcross.options.memory_limit to a number of bytes
    """


def _amount(size: int) -> str:
    if size > 10**15 * _GIB:
        return f"10^{log10(size) - log10(_GIB):.0f} GiB"
    unit, name = (_GIB, "GiB") if size >= _GIB else (2**20, "MiB")
    return f"{size // unit} {name}" if size >= 100 * unit else f"{size / unit:.3g} {name}"


def reserve(size: int, what: str) -> None:
    """Refuse ``what`` if its estimated ``size`` in bytes is over the limit."""
    limit = options.memory_limit()
    if size > limit:
        raise MemoryLimitError(
            f"{what} would need about {_amount(size)} of memory, over the limit of "
            f"{_amount(int(limit))}; to raise it, set sage_pathcross.options.memory_limit "
            "to a number of bytes"
        )
