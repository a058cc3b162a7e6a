"""Finding python-flint, which is imported on first use."""

import sys
from importlib import import_module
from importlib.util import find_spec
from typing import Any


def is_available() -> bool:
    if "flint" in sys.modules:
        return sys.modules["flint"] is not None
    return find_spec("flint") is not None


def flint() -> Any:
    try:
        return import_module("flint")
    except ImportError as error:
        raise ImportError(
            "equations, recurrences and asymptotics need python-flint; to get it, run "
            "'pip install python-flint', or 'sage -pip install python-flint'"
        ) from error
