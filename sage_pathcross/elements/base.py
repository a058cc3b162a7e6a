"""What a path and a tuple of paths share: comparison by value, and their pictures."""

from typing import Any

from sage.misc.latex import latex
from sage.structure.element import Element
from sage.typeset.ascii_art import AsciiArt
from sage.typeset.unicode_art import UnicodeArt

from ..drawing import text, tikz
from ..drawing.picture import Picture


class PathElement(Element):
    """An element that is equal to any other of its kind with the same ``_key``."""

    def _key(self) -> tuple[Any, ...]:
        """Return the kind of element, and then data that order its like with U before D."""
        raise NotImplementedError

    def _picture(self) -> Picture:
        raise NotImplementedError

    def __hash__(self) -> int:
        return hash(self._key())

    # Sage's comparison would first look for a common parent, which these do not need.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, PathElement) and self._key() == other._key()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __lt__(self, other: object) -> bool:
        return self._key() < other._key() if isinstance(other, PathElement) else NotImplemented

    def __le__(self, other: object) -> bool:
        return self._key() <= other._key() if isinstance(other, PathElement) else NotImplemented

    def __gt__(self, other: object) -> bool:
        return self._key() > other._key() if isinstance(other, PathElement) else NotImplemented

    def __ge__(self, other: object) -> bool:
        return self._key() >= other._key() if isinstance(other, PathElement) else NotImplemented

    def _latex_(self) -> str:
        latex.add_package_to_preamble_if_available("tikz")
        return tikz.render(self._picture())

    def _ascii_art_(self) -> AsciiArt:
        return AsciiArt(text.render(self._picture(), text.ASCII), baseline=0)

    def _unicode_art_(self) -> UnicodeArt:
        return UnicodeArt(text.render(self._picture(), text.UNICODE), baseline=0)
