"""Internal: start Sage, whose modules import each other in only one order that works."""

import sys
from importlib import import_module
from importlib.util import find_spec

if "sage.all" not in sys.modules:
    _modular = "sage.all__sagemath_combinat"
    import_module(_modular if find_spec(_modular) else "sage.all")
