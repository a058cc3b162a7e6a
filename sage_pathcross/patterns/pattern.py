"""The occurrences of an expression."""

from sage.structure.sage_object import SageObject


class Pattern(SageObject):
    """The occurrences of an expression."""
