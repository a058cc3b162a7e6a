r"""
A statistic is a rule that reads a path step by step.

Declare it once, and every set can count, weigh and filter by it::

    sage: from sage_pathcross import LatticePathsWithCrossings, Statistic
    sage: hills = Statistic(lambda rose, step: (step.is_up, rose and not step.is_up
    ....:                                       and step.height == 1), False, "hills")
    sage: [LatticePathsWithCrossings(n, n, floor=0, where={hills: 0}).cardinality()
    ....:  for n in range(8)]
    [1, 0, 1, 2, 6, 18, 57, 186]
"""

import operator
from collections import namedtuple
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

from sage.structure.sage_object import SageObject

from .. import _arguments
from .._saving import Recipe, recipe
from ..steps import spelling
from ..steps.words import Placed

Rule = Callable[[Any, Any], tuple[Hashable, int]]

FIELDS = "position", "height"


class Extent(NamedTuple):
    """Bounds on the paths of one track: their steps, and their heights over the line."""

    length: int
    ups: int
    downs: int
    start: int
    lowest: int
    highest: int


@cache
def _step_maker(reads: tuple[str, ...]) -> Callable[[tuple[bool, int, int, int]], Any]:
    """Return what makes a step with these fields only, so that reading another is an error."""
    fields = "is_up", *reads, "line"
    make = namedtuple("Step", fields)._make  # type: ignore[attr-defined]
    pick = operator.itemgetter(*map(("is_up", *FIELDS, "line").index, fields))
    return lambda facts: make(pick(facts))


class Statistic(SageObject):
    r"""
    A statistic of your own, as a rule that reads a path from left to right.

    INPUT:

    - ``rule`` -- a function; ``rule(memory, step)`` returns the next memory, which must be
      hashable, and an integer to add, which may be negative
    - ``memory`` -- the memory before the first step (default: ``None``)
    - ``name`` -- string (default: the name of the function)
    - ``reads`` -- which of ``"position"`` and ``"height"`` the rule looks at (default: both);
      leaving one out makes sweeps quicker

    ``step`` has ``is_up``, the ``position`` and ``height`` of the vertex that it leaves, and
    the height of the set's ``line``. On a tuple the statistic is summed over the paths, each
    with positions from its own start.

    Prefixes that reach one vertex with equal memories are counted together, so remember as
    little as you can. The rule must depend on its arguments alone.

    EXAMPLES::

        sage: from sage_pathcross import LatticePath, LatticePathsWithCrossings, Statistic
        sage: def comajor(rose, step):
        ....:     return step.is_up, step.position if rose and not step.is_up else 0
        sage: s = Statistic(comajor, False); s
        Statistic comajor
        sage: LatticePath("UDUUD").statistic(s)
        5
        sage: LatticePathsWithCrossings(2, 2).distribution(s)
        {0: 1, 1: 1, 2: 2, 3: 1, 4: 1}
        sage: LatticePath("UD").statistic(Statistic(lambda _, step: (None, 1/2), name="half"))
        Traceback (most recent call last):
        ...
        TypeError: the rule of the statistic half must add an integer, not 1/2
    """

    # How many memories there can be, if that is known.
    _memories: int | None = None

    def __init__(
        self, rule: Rule, memory: Any = None, name: str | None = None, *, reads: Any = FIELDS
    ) -> None:
        if not callable(rule):
            raise TypeError(f"rule must be a function of a memory and a step, not {rule!r}")
        if not isinstance(name, str | None):
            raise TypeError(f"name must be a string, not {name!r}")
        reads = [reads] if isinstance(reads, str) else _arguments.sequence("reads", reads, "a list")
        for field in reads:
            _arguments.choice("each entry of reads", field, FIELDS)
        self._rule, self._memory = rule, memory
        self._name: str = name or str(getattr(rule, "__name__", rule))
        self._reads = tuple(field for field in FIELDS if field in reads)
        self._step = _step_maker(self._reads)
        self._require_hashable(memory)
        # Once it is saved as a table: what marks its copies, and the numbers of its memories.
        self._token = ""
        self._numbers: dict[Any, int] = {}

    @staticmethod
    def pattern(steps: Any) -> "Statistic":
        r"""
        Return the number of times that some consecutive steps occur, overlaps included.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath, LatticePathsWithCrossings, Statistic
            sage: LatticePath("UDUDUU").statistic(Statistic.pattern("UDU"))
            2
            sage: LatticePathsWithCrossings(5, 5, floor=0).distribution(Statistic.pattern("UDU"))
            {0: 9, 1: 16, 2: 12, 3: 4, 4: 1}
        """
        return Pattern(pattern_word("the pattern", steps))

    def name(self) -> str:
        r"""
        Return the name, as messages and charts show it.

        EXAMPLES::

            sage: from sage_pathcross import Statistic
            sage: Statistic.pattern("U^2 D").name()
            'UUD'
        """
        return self._name

    def _repr_(self) -> str:
        return f"Statistic {self._name}"

    def _key(self) -> tuple[Any, ...]:
        return self._name, self._memory, self._reads, self._rule

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Statistic) and self._key() == other._key())

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._name)

    def __reduce__(self) -> Recipe:
        return recipe(None, "Statistic", self._rule, self._memory, self._name, reads=self._reads)

    def _most(self, extent: Extent) -> int | None:
        """Bound the value on one path. Only a statistic that never subtracts has a bound."""
        return None

    def _require_hashable(self, memory: Any) -> None:
        try:
            hash(memory)
        except TypeError:
            raise TypeError(
                f"the memory of the statistic {self._name} must be hashable, not {memory!r}"
            ) from None

    def _advance(self, memory: Any, facts: tuple[bool, int, int, int]) -> tuple[Any, int]:
        """Apply the rule to a step's direction, position, height and line, and check it."""
        try:
            outcome = self._rule(memory, self._step(facts))
        except Exception as error:
            error.add_note(f"in the rule of the statistic {self._name}, at position {facts[1]}")
            raise
        if not isinstance(outcome, tuple | list) or len(outcome) != 2:
            raise TypeError(
                f"the rule of the statistic {self._name} must return a memory and an integer, "
                f"not {outcome!r}"
            )
        memory, amount = outcome
        self._require_hashable(memory)
        try:
            return memory, int(operator.index(amount))
        except TypeError:
            raise TypeError(
                f"the rule of the statistic {self._name} must add an integer, not {amount!r}"
            ) from None

    def _amounts(self, path: Placed, line: int) -> Iterable[int]:
        """Yield what each step adds."""
        memory, height = self._memory, path.height
        for position, letter in enumerate(path.word):
            memory, amount = self._advance(memory, (letter == "U", position, height, line))
            height += 1 if letter == "U" else -1
            yield amount

    def _value(self, paths: Sequence[Placed], line: int) -> int:
        return sum(sum(self._amounts(path, line)) for path in paths)


def pattern_word(name: str, steps: Any) -> str:
    word = spelling.read(name, steps).word
    if not word:
        raise ValueError(f"{name} must have at least one step")
    return word


class Pattern(Statistic):
    """The occurrences of a word. The memory is how much of it the path ends in."""

    def __init__(self, word: str) -> None:
        super().__init__(self._match, 0, word, reads=())
        self.word, self._memories = word, len(word) + 1
        # Knuth, Morris and Pratt's table: for each length matched, the next after D and after U.
        self._next: list[list[int]] = []
        border = 0
        for matched, letter in enumerate(word + " "):
            self._next.append(list(self._next[border]) if matched else [0, 0])
            if letter != " ":
                border = self._next[matched][letter == "U"]
                self._next[matched][letter == "U"] = matched + 1

    def _match(self, matched: int, step: Any) -> tuple[int, int]:
        matched = self._next[matched][step.is_up]
        return matched, matched == len(self.word)

    def _key(self) -> tuple[Any, ...]:
        return (self.word,)

    def __reduce__(self) -> Recipe:
        return recipe(None, "Statistic.pattern", self.word)

    def _most(self, extent: Extent) -> int:
        ups, downs = self.word.count("U"), self.word.count("D")
        if ups > extent.ups or downs > extent.downs:
            return 0
        if abs(ups - downs) > extent.highest - extent.lowest:
            return 0
        return max(extent.length - ups - downs + 1, 0)
