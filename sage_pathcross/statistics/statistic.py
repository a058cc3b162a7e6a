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
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import fields, is_dataclass
from functools import cache
from math import inf
from typing import Any, NamedTuple

from sage.structure.element import Element
from sage.structure.sage_object import SageObject

from .. import _arguments
from .._saving import Recipe, recipe
from ..steps import notation, reading, spelling
from ..steps.boundaries import AXIS, Height
from ..steps.step_set import StepSet, is_classical
from ..steps.tracks import Track, Tracks

Rule = Callable[[Any, Any], tuple[Hashable, int]]

FIELDS = "position", "height"


class StepAt(NamedTuple):
    """A step, and the vertex that it leaves: all that any rule may read."""

    rank: int
    letter: str
    width: int
    rise: int
    # The width of the path so far, and the position in the plane; they differ by the start's.
    taken: int
    position: int
    height: int
    # The height of the line here, and where the step arrives.
    line: Height
    next_line: Height

    @staticmethod
    def on(tracks: Tracks, track: Track, rank: int, taken: int, height: int) -> "StepAt":
        step, position, line = tracks.steps.steps[rank], track.begins + taken, tracks.line or AXIS
        lines = line.at(position), line.at(position + step.width)
        return StepAt(rank, *step, taken, position, height, *lines)

    def at(self, height: int) -> "StepAt":
        """Return the same step from another height."""
        return tuple.__new__(StepAt, (*self[:6], height, *self[7:]))

    @property
    def before(self) -> Height:
        """How far above the line the step begins."""
        return self.height - self.line

    @property
    def after(self) -> Height:
        """How far above the line the step ends."""
        return self.height + self.rise - self.next_line


@cache
def _step_class(reads: tuple[str, ...], letter: str, width: int, rise: int) -> Any:
    """Return the class of the steps that a user's rule sees. To read another field is an error."""
    unpacked = namedtuple("Step", ["is_up", *reads, "line"])  # type: ignore[misc]
    return type("Step", (unpacked,), {"letter": letter, "width": width, "rise": rise})


def identity(memory: Any) -> Any:
    """Return a key that tells apart what ``==`` merges: ``False`` and 0, or 0 modulo 2 and 4."""
    kind = type(memory)
    if kind is int or kind is str or memory is None:
        return memory
    if isinstance(memory, tuple | frozenset):
        return kind, (tuple if isinstance(memory, tuple) else frozenset)(map(identity, memory))
    if isinstance(memory, Element):
        return kind, memory.parent(), memory
    if is_dataclass(memory):
        return (
            kind,
            memory,
            tuple(identity(getattr(memory, f.name)) for f in fields(memory) if f.compare),
        )
    return kind, repr(memory) if isinstance(memory, float | complex) else memory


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
    - ``heights`` -- a pair ``(low, high)`` (optional); the rule sees any height beyond these as
      the nearer of them, which lets the paths of every length have an equation

    ``step`` unpacks into ``is_up`` (whether it rises), the ``position`` and ``height`` of the
    vertex that it leaves, and the height of the set's ``line`` there. It also has a ``letter``, a
    ``rise`` and a ``width``. Positions count from the path's own start. The numbers are Python
    integers, so ``step.height / 2`` is a float; only a ``line`` between two heights is a
    ``Fraction``. On a tuple the statistic is summed over the paths.

    Prefixes that reach one vertex with equal memories, of one type and parent, are counted
    together, so remember as little as you can. The rule must depend on its arguments alone: after
    changing a global that it reads, make the statistic and its sets anew.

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

    # No value is below this, on any path.
    _least: Any = -inf
    _never_subtracts = False
    _is_users = True

    def __init__(
        self,
        rule: Rule,
        memory: Any = None,
        name: str | None = None,
        *,
        reads: Any = FIELDS,
        heights: Any = None,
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
        self._heights = None if heights is None else _pair_of_heights(heights)
        self._require_hashable(memory)
        # Once it is saved as a table: what marks its copies, and the numbers of its memories.
        self._token = ""
        self._numbers: dict[Any, int] = {}

    @staticmethod
    def pattern(steps: Any) -> "Statistic":
        r"""
        Return the number of times that some consecutive steps occur, overlaps included.

        Wherever a statistic is wanted, a string of the set's letters stands for its pattern.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath, LatticePathsWithCrossings, Statistic
            sage: LatticePath("UDUDUU").statistic(Statistic.pattern("UDU"))
            2
            sage: LatticePathsWithCrossings(5, 5, floor=0).distribution(Statistic.pattern("UDU"))
            {0: 9, 1: 16, 2: 12, 3: 4, 4: 1}
        """
        return Pattern.spelled("the pattern", steps)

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
        return self._name, identity(self._memory), self._reads, self._heights, self._rule

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Statistic) and self._key() == other._key())

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._name)

    def __reduce__(self) -> Recipe:
        keywords = {"reads": self._reads} | ({"heights": self._heights} if self._heights else {})
        return recipe(None, "Statistic", self._rule, self._memory, self._name, **keywords)

    def _offset(self, track: Track) -> int:
        """Return the value before the first step."""
        return 0

    def _memories(self, steps: StepSet) -> int | None:
        """Return how many memories there can be, if that is known. The sweep checks it."""
        return None

    @property
    def _reads_line(self) -> bool:
        return self._is_users or "height" in self._reads

    def _require_hashable(self, memory: Any) -> None:
        try:
            hash(memory)
        except TypeError:
            raise TypeError(
                f"the memory of the statistic {self._name} must be hashable, not {memory!r}"
            ) from None

    def _seen(self, step: StepAt) -> Any:
        """Return a step as the user's rule sees it."""
        facts: list[Any] = [step.rise > 0]
        if "position" in self._reads:
            facts.append(step.taken)
        if "height" in self._reads:
            low, high = self._heights or (step.height, step.height)
            facts.append(min(max(step.height, low), high))
        return _step_class(self._reads, step.letter, step.width, step.rise)(*facts, step.line)

    def _advance(self, memory: Any, step: StepAt) -> tuple[Any, int]:
        """Return the memory after a step, and what the step adds."""
        return self._ask(memory, self._seen(step), step.taken)

    def _ask(self, memory: Any, seen: Any, position: int | None) -> tuple[Any, int]:
        """Call the user's rule, and check its answer."""
        try:
            outcome = self._rule(memory, seen)
        except Exception as error:
            where = "" if position is None else f", at position {position}"
            error.add_note(f"in the rule of the statistic {self._name}{where}")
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

    def _amounts(self, tracks: Tracks, track: Track, word: str) -> Iterator[int]:
        """Yield what each step of a path adds."""
        memory, taken, height, ranks = self._memory, 0, track.height, tracks.steps.ranks
        # A path that was extended may run on beyond its line.
        tracks = tracks if self._reads_line else Tracks(tracks.paths, AXIS, tracks.steps)
        for code in word:
            step = StepAt.on(tracks, track, ranks[code], taken, height)
            memory, amount = self._advance(memory, step)
            taken, height = taken + step.width, height + step.rise
            yield amount

    def _value(self, tracks: Tracks, words: Sequence[str]) -> int:
        paths = zip(tracks, words)
        return sum(self._offset(k) + sum(self._amounts(tracks, k, word)) for k, word in paths)


def _pair_of_heights(heights: Any) -> tuple[int, int]:
    ends = _arguments.sequence("heights", heights, "a pair (low, high)")
    ends = [_arguments.integer("each end of heights", end) for end in ends]
    if len(ends) != 2 or ends[0] > ends[1]:
        raise ValueError(f"heights must be a pair (low, high) with low <= high, not {heights!r}")
    return ends[0], ends[1]


class BuiltIn(Statistic):
    """A statistic of this package. Its rule reads a whole ``StepAt``, and needs no checks."""

    _least: Any = 0
    _never_subtracts, _is_users = True, False

    def _advance(self, memory: Any, step: StepAt) -> tuple[Any, int]:
        return self._rule(memory, step)


class Pattern(BuiltIn):
    """
    The occurrences of a word. The memory is how much of it the path ends in.

    A pattern that a user makes belongs to no step set, and keeps its spelling. Before it is
    counted, ``on`` reads that into the codes of the ``steps`` at hand.
    """

    # Whether it was spelled by numbers or vectors, which were read as U and D.
    _has_no_letters = False

    def __init__(self, word: str, steps: StepSet | None = None, name: str | None = None) -> None:
        super().__init__(self._match, 0, name or word, reads=())
        self.word, self._steps = word, steps
        # Knuth, Morris and Pratt's table: the longest border of each prefix met so far.
        self._borders = [0, 0]

    @staticmethod
    def spelled(name: str, x: Any) -> "Pattern":
        """Return the pattern of some letters, or of any spelling of steps U and D."""
        has_no_letters = False
        if spelling.is_a(x, "FiniteWord_class") and not spelling.own_vectors(name, x):
            x = list(x)
        if hasattr(x, "_vectors"):
            text = x.steps()
        elif isinstance(x, str) and x.strip("(), ") and "-1" not in x:
            text = notation.letters(name, notation.split_start(x)[0])
        elif isinstance(x, list | tuple) and all(isinstance(a, str) and len(a) == 1 for a in x):
            text = "".join(x)
        else:
            text, has_no_letters = spelling.read(name, x).word, True
        if not text:
            raise ValueError(f"{name} must have at least one step")
        try:
            pattern = Pattern(text, None, spelling.read(name, text).word)
        except ValueError:
            pattern = Pattern(text)
        pattern._has_no_letters = has_no_letters
        return pattern

    @staticmethod
    def on(steps: StepSet, name: str, x: Any) -> "Pattern":
        """Return the pattern that ``x`` is or spells, in the codes of some steps."""
        if isinstance(x, Pattern) and x._has_no_letters and not is_classical(steps):
            raise ValueError(
                f"{name} is a pattern of steps up and down that was made without letters; for "
                f"the steps {steps.describe()}, write it in their letters"
            )
        word, _ = reading.read(name, steps, x._letters() if isinstance(x, Pattern) else x)
        if not word:
            raise ValueError(f"{name} must have at least one step")
        return Pattern(word, steps, word if is_classical(steps) else steps.spell(word))

    def _letters(self) -> str:
        return self._steps.spell(self.word) if self._steps else self.word

    def _extended(self, matched: int, code: str) -> int:
        while matched and self.word[matched : matched + 1] != code:
            matched = self._borders[matched]
        return matched + (self.word[matched] == code)

    def _match(self, matched: int, step: StepAt) -> tuple[int, int]:
        assert self._steps
        borders = self._borders
        while (known := len(borders)) <= matched:
            borders[known : known + 1] = [self._extended(borders[known - 1], self.word[known - 1])]
        matched = self._extended(matched, self._steps.codes[step.rank])
        return matched, matched == len(self.word)

    def _memories(self, steps: StepSet) -> int:
        return len(self.word) + 1

    def _key(self) -> tuple[Any, ...]:
        return self.word, self._steps

    def __reduce__(self) -> Recipe:
        spelled: Any = self._letters()
        if self._has_no_letters:
            spelled = [int(letter == "U") for letter in spelled]
        return recipe(None, "Statistic.pattern", list(spelled) if "-" in spelled else spelled)
