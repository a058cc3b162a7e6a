"""A series in radicals."""

from sage.structure.sage_object import SageObject


class SeriesFormula(SageObject):
    """A series in radicals."""
