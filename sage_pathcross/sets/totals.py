"""The totals of some statistics over the paths of each size."""

from sage.structure.sage_object import SageObject


class Totals(SageObject):
    """The totals of some statistics over the paths of each size."""
