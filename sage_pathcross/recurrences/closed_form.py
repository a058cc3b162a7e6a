"""A closed form in n."""

from sage.structure.sage_object import SageObject


class ClosedForm(SageObject):
    """A closed form in n."""
