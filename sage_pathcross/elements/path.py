r"""
One lattice path.

The path in the first figure of the paper has four valleys, and crosses `y = 1` three times::

    sage: from sage_pathcross import LatticePath
    sage: P = LatticePath("DUDUUUDUDDUUUD")
    sage: P.valleys(), P.major_index()
    ([1, 3, 7, 10], 21)
    sage: P.crossings(1)
    [5, 9, 11]
"""

from collections.abc import Iterator, Sequence
from dataclasses import astuple
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any

from sage.categories.sets_cat import Sets
from sage.combinat.combinatorial_map import combinatorial_map
from sage.combinat.partition import Partition
from sage.combinat.words.word import Word
from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import _arguments
from .._arguments import brief, brief_point, plural
from .._saving import Recipe, recipe
from ..drawing import graphics, picture
from ..statistics import named
from ..steps import flips, reading, spelling, words
from ..steps.boundaries import AXIS, Boundary, Curve, Line, simplest
from ..steps.parsing import step_set
from ..steps.step_set import CLASSICAL, UP_DOWN, StepSet, is_classical
from ..steps.tracks import Track, Tracks
from ..steps.words import Point
from .heights import Heights

ORIGIN = (0, 0)


class LatticePath(Heights, metaclass=InheritComparisonClasscallMetaclass):
    r"""
    A path with steps `U = (1, 1)` and `D = (1, -1)`, or `N = (0, 1)` and `E = (1, 0)`.

    The elements of :class:`DirectedPaths` and :class:`GridPaths` are of this class too, with their
    own steps. The flips, and the other methods that need two unit steps, then raise an error.

    INPUT:

    - ``steps`` -- any of these:

      - a string of letters in either case, of digits or of brackets, with any spaces or commas,
        and with powers: ``"UUDD"``, ``"1100"``, ``"(())"``, ``"U^2 D^2"``, ``"(UD)^3"``
      - a list, tuple, array or iterator of letters; of integers as ``DyckWord`` has them, 1 for
        up and 0 or -1 for down; of step vectors; or of the points of the path
      - a finite ``Word``, a ``DyckWord`` or a ``NuDyckWord``
      - a path, or its ``repr``; a path of Sage's ``WordPaths``, or a ``path_tableaux.DyckPath``

    - ``start`` -- a point (default: the one that ``steps`` gives, or else the origin)

    .. WARNING::

        The paper's binary words are the other way round: there 0 is U and 1 is D.

    Two paths with the same steps and start are equal, whichever sets they came from.
    In the statistics and maps, N plays the part of U and E that of D.

    ``P[i]`` is a letter, ``P[i:j]`` is that part of the path where it lies, and ``P + Q`` is
    ``P`` followed by the steps of ``Q``. These keep the line of ``P``.

    EXAMPLES::

        sage: from sage_pathcross import LatticePath
        sage: P = LatticePath("u u d, d d u"); P
        UUDDDU
        sage: P == LatticePath([1, 1, 0, 0, 0, 1]) == LatticePath(Word("UUDDDU"))
        True
        sage: LatticePath("NNE", start=(0, 1))
        NNE from (0, 1)
        sage: P[0], P[2:5], P + LatticePath("(UD)^2")
        ('U', DDD from (2, 2), UUDDDUUDUD)
        sage: ascii_art(P)
              *
             / \
            *   *
           /     \
        - * - - - O - * -
                   \ /
                    v

    TESTS::

        sage: TestSuite(P).run()
        sage: TestSuite(LatticePath("")).run()
        sage: LatticePath("UDN")
        Traceback (most recent call last):
        ...
        ValueError: steps must consist of U and D, or of N and E, not a mixture
    """

    @staticmethod
    @_arguments.constructor
    def __classcall_private__(cls: type, steps: Any, start: Any = None) -> "LatticePath":
        return AllLatticePaths()(steps, start=start)

    def __init__(
        self, parent: Any, word: str, start: Point = ORIGIN, alphabet: StepSet = UP_DOWN
    ) -> None:
        self._set_parent(parent)
        self._word = word
        self._start = start
        self._alphabet = alphabet

    # How a set makes its elements.

    @classmethod
    def _from_interleaved(cls, parent: Any, prefix: str, tails: list[str]) -> list["LatticePath"]:
        (track,), steps = parent._tracks, parent._tracks.steps
        start = steps.point((track.begins, track.height))
        return [cls(parent, prefix + tail, start, steps) for tail in tails]

    @classmethod
    def _from_words(cls, parent: Any, spelled: Sequence[str]) -> "LatticePath":
        return cls._from_interleaved(parent, spelled[0], [""])[0]

    @classmethod
    def _on_tracks(cls, parent: Any, x: Any) -> "LatticePath":
        (track,), steps = parent._tracks, parent._tracks.steps
        start = steps.point((track.begins, track.height))
        path = cls(
            parent, reading.word_from("the path", steps, x, start, track.length), start, steps
        )
        position, height = steps.vertex(path.end_point())
        if position == track.ends and track.last in (None, height):
            return path
        if track.last is None:
            has = plural(len(path), "step") if steps.widest == 1 else f"the width {brief(position)}"
            raise ValueError(f"the path has {has}, needs {brief(track.length)}")
        if steps == UP_DOWN and not parent._tracks.are_unreachable:
            ups, downs = (plural(path._word.count(letter), "step") for letter in "UD")
            needs = f"{brief(track.most_ups)} and {brief(track.most_downs)}"
            raise ValueError(f"the path has {ups} U and {downs} D, needs {needs}")
        end = brief_point(steps.point((track.ends, track.last)))
        raise ValueError(f"the path ends at {brief_point(path.end_point())}, needs to end at {end}")

    def _key(self) -> tuple[Any, ...]:
        return self.steps(), self._start, *sorted(self._alphabet_used().items())

    def _sort_key(self) -> tuple[Any, ...]:
        ranks = {ord(code): rank for code, rank in self._alphabet.ranks.items()}
        return 0, self._start, self._word.translate(ranks), self._key()

    def __hash__(self) -> int:
        return hash((self.steps(), self._start))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, LatticePath) and self._alphabet is other._alphabet:
            return self._word == other._word and self._start == other._start
        return super().__eq__(other)

    def _words(self) -> tuple[str]:
        return (self._word,)

    def _data(self) -> str:
        return self._word

    @staticmethod
    def _words_of(data: str) -> list[str]:
        return [data]

    def _reading(self) -> spelling.Reading | None:
        letters = self._alphabet.letters
        return (
            spelling.Reading(self._word, letters, self._start)
            if is_classical(self._alphabet)
            else None
        )

    def _vectors(self) -> list[Point]:
        return [self._alphabet.vectors[code] for code in self._word]

    def _alphabet_used(self) -> dict[str, Point]:
        steps = self._alphabet
        return {
            steps.by_code[code].letter: v for code, v in steps.vectors.items() if code in self._word
        }

    def _line(self, line: Any = None) -> Boundary:
        return (
            self.parent()._tracks.line if line is None else Line(_arguments.integer("line", line))
        )

    def _tracks(self, line: Any = None) -> Tracks:
        steps = self._alphabet
        track = Track.between(self._start, self.end_point(), steps)._replace(last=None)
        return Tracks((track,), self._line(line), steps)

    def _from(self, steps: str) -> str:
        return steps if self._start == ORIGIN else f"{steps} from {brief_point(self._start)}"

    def _repr_(self) -> str:
        return self._from(self.steps() or "empty path")

    def _brief(self) -> str:
        if len(self) <= 80:
            return repr(self)
        ends = "...".join(map(self._alphabet.spell, (self._word[:40], self._word[-20:])))
        return self._from(f"{ends} ({len(self)} steps)")

    def __reduce__(self) -> Recipe:
        if not isinstance(self.parent(), AllLatticePaths):
            return recipe(self.parent(), "__call__", self.steps())
        steps = self._alphabet
        extra = (
            {"letters": steps.letters}
            if is_classical(steps)
            else {"letters": steps.argument(), "on_grid": steps.on_grid}
        )
        return recipe(self.parent(), "__call__", self.steps(), start=self._start, **extra)

    def __len__(self) -> int:
        return len(self._word)

    def __iter__(self) -> Iterator[str]:
        return iter(self.steps())

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, slice):
            i = _arguments.integer("the index", index)
            if not -len(self) <= i < len(self):
                raise IndexError(
                    f"the index {brief(i)} is out of range for {plural(len(self), 'step')}"
                )
            return self._alphabet.spell(self._word[i])
        first, _, step = index.indices(len(self))
        if step != 1:
            raise ValueError(
                f"a part of a path is consecutive steps, so a slice cannot have the step {step}; "
                "slice steps() for the letters"
            )
        start = self._alphabet.end(self._word[:first], self._start)
        return free_path(self._word[index], start, self._alphabet, self._line())

    def __add__(self, other: Any) -> "LatticePath":
        name, steps = "what is added to a path", self._alphabet
        if isinstance(other, LatticePath) and not self._word:
            steps = other._alphabet
        elif is_classical(steps) and not self._word:
            steps = CLASSICAL[spelling.read(name, other := _kept(other)).letters or steps.letters]
        word, _ = reading.read(name, steps, other)
        return free_path(self._word + word, self._start, steps, self._line())

    def _require_two_steps(self, what: str) -> None:
        if not self._alphabet.is_binary:
            raise ValueError(
                f"{what} needs two unit steps, such as U and D, but this path has the steps "
                f"{self._alphabet.describe()}"
            )

    def _image(self, word: str, north_east_start: Point) -> "LatticePath":
        """Return a path on the same steps; a directed one is moved to the start of this one."""
        start = north_east_start if self._alphabet.on_grid else self._start
        return free_path(word, start, self._alphabet)

    def _line_above_start(self, line: Any = None) -> int:
        tracks = self._tracks(line)
        if tracks.level is None:
            described = self._line().describe(self._alphabet)
            raise ValueError(
                f"a flip needs a horizontal line at an integer height, not {described}"
            )
        return tracks.level - tracks[0].height

    def _require_last(self, code: str) -> None:
        self._require_two_steps("a flip")
        if not self._word.endswith(code):
            fact = f"ends in {self.steps()[-1]}" if self._word else "has no steps"
            raise ValueError(f"the path must end in {self._alphabet.spell(code)}, but it {fact}")

    def steps(self) -> str:
        r"""
        Return the steps as a string of letters.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath([1, -1, -1]).steps()
            'UDD'
        """
        return self._alphabet.spell(self._word)

    def start_point(self) -> Point:
        r"""
        Return the first vertex.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("NE", start=[2, 3]).start_point()
            (2, 3)
        """
        return self._start

    def end_point(self) -> Point:
        r"""
        Return the last vertex.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UUD").end_point(), LatticePath("NNE").end_point()
            ((3, 1), (1, 2))
        """
        return self._alphabet.end(self._word, self._start)

    def points(self) -> list[Point]:
        r"""
        Return all the vertices, in order.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UDD").points()
            [(0, 0), (1, 1), (2, 0), (3, -1)]
        """
        return self._alphabet.points(self._word, self._start)

    def valleys(self) -> list[int]:
        r"""
        Return the positions of the vertices where it falls and at once rises. The start is 0.

        ``DyckWord.valleys`` numbers the steps instead, so its positions are one less.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UDUDDU").valleys()
            [2, 5]
        """
        return self._positions(named.valleys, self._tracks())

    def peaks(self) -> list[int]:
        r"""
        Return the positions of the vertices where it rises and at once falls. The start is 0.

        ``DyckWord.peaks`` numbers the steps instead, so its positions are one less.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UDUDDU").peaks()
            [1, 3]
        """
        return self._positions(named.peaks, self._tracks())

    def major_index(self) -> Integer:
        r"""
        Return the sum of the places where a letter is followed by an earlier one.

        On the steps U and D, or N and E, these are the positions of the valleys.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UDUDDU").major_index()
            7
        """
        return self.statistic("major_index")

    def crossings(self, line: Any = None) -> list[int]:
        r"""
        Return the positions at which the path crosses `y =` ``line``, from left to right.

        A crossing is a change of side, and its position is that of the vertex that the step to the
        new side leaves; on U and D, a vertex on the line between two equal steps. The line
        defaults to that of the parent, which is 0 for a path on its own. On the grid it is the
        diagonal `y - x =` ``line``.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath, LatticePathsWithCrossings
            sage: LatticePath("UUDDDU").crossings(), LatticePath("UUDDDU").crossings(1)
            ([4], [1, 3])
            sage: LatticePathsWithCrossings(3, 3, line=1)("UUDDDU").crossings()
            [1, 3]
        """
        return self._positions(named.crossings, self._tracks(line))

    def number_of_crossings(self, line: Any = None) -> Integer:
        r"""
        Return the number of :meth:`crossings`.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UUDDDU").number_of_crossings(line=1)
            2
        """
        return Integer(len(self.crossings(line)))

    @combinatorial_map(order=2, name="reflect")
    def reflect(self) -> "LatticePath":
        r"""
        Return the path with its two kinds of step exchanged: the paper's `\rho`.

        A path in N and E is reflected in `y = x`. A path in U and D keeps its start,
        here and in the other maps, since the paper identifies it with its translates.

        The result has the line 0, whatever the line of this path was. Pass ``line`` to
        :meth:`crossings`, or put the result into ``AllLatticePaths(line)``, to use another.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UUD").reflect()
            DDU
            sage: LatticePath("NNE", start=(2, 1)).reflect()
            EEN from (1, 2)
        """
        self._require_two_steps("reflect()")
        x, y = self._start
        return self._image(words.mirror(self._word), (y, x))

    @combinatorial_map(name="valleys to peaks")
    def valleys_to_peaks(self) -> "LatticePath":
        r"""
        Return the path whose peaks are the valleys of this one: the paper's `\bar\tau`.

        The path must end in E (or D). The image has the same end and starts one unit
        to the south-east. Its line is 0, as for :meth:`reflect`.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("EENNNEENE").valleys_to_peaks()
            ENEENNNEN from (1, -1)
            sage: LatticePath("EN").valleys_to_peaks()
            Traceback (most recent call last):
            ...
            ValueError: the path must end in E, but it ends in N
        """
        self._require_last("D")
        x, y = self._start
        return self._image(flips.turn_corners(self._word), (x + 1, y - 1))

    @combinatorial_map(name="peaks to valleys")
    def peaks_to_valleys(self) -> "LatticePath":
        r"""
        Return the path whose valleys are the peaks of this one: the paper's `\bar\sigma`.

        The path must end in N (or U). This is the inverse of :meth:`valleys_to_peaks`. The
        image has the line 0, as for :meth:`reflect`.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("NEENENEEENN").peaks_to_valleys()
            ENEENENNEEE from (-1, 1)
        """
        self._require_last("U")
        x, y = self._start
        return self._image(flips.turn_corners(self._word), (x - 1, y + 1))

    @combinatorial_map(order=2, name="reflect valleys")
    def reflect_valleys(self) -> "LatticePath":
        r"""
        Return the path whose valleys mirror those of this one: `\tau = \rho \circ \bar\tau`.

        The path must end in D (or E). The major index stays the same. The image has the
        line 0, as for :meth:`reflect`; :meth:`flip_at_crossing` moves the line along instead.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: P = LatticePath("UDUUUDDUUUDDUD")
            sage: P.reflect_valleys()
            DDUUDDDUUDDDUD
            sage: _.major_index() == P.major_index()
            True
        """
        return self.valleys_to_peaks().reflect()

    @combinatorial_map(order=2, name="reflect peaks")
    def reflect_peaks(self) -> "LatticePath":
        r"""
        Return the path whose peaks mirror those of this one: `\sigma = \rho \circ \bar\sigma`.

        The path must end in U (or N). The image has the line 0, as for :meth:`reflect`.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: LatticePath("UDDDUDUU").reflect_peaks()
            UDUUUDDU
        """
        return self.peaks_to_valleys().reflect()

    def _flipped_at(self, position: int, line: Any = None) -> "LatticePath":
        """Return the path flipped at a vertex on the line, in a parent with the moved line."""
        moved = flips.line_after_flip(self._line_above_start(line), self._word[position - 1])
        word = flips.flip_prefixes(self._word, [position])
        return free_path(
            word, self._start, self._alphabet, Line(moved + self._alphabet.vertex(self._start)[1])
        )

    def flip_at_crossing(self, r: Any, line: Any = None) -> "LatticePath":
        r"""
        Return the path flipped up to its ``r``-th crossing from the right.

        This is the paper's `\tau_r` at a downward crossing and `\sigma_r` at an upward one.
        The image keeps the start, so the line moves; its parent knows where to, and flips
        can be chained.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: Q = LatticePath("DUDUUUDUDDUUUD").flip_at_crossing(2, line=1); Q
            DUDUDDDUDDUUUD
            sage: Q.parent()
            Lattice paths, with the line y = -3
            sage: Q.flip_at_crossing(1)
            UUDUDUUUDUUUUD
            sage: Q.flip_at_crossing(3)
            Traceback (most recent call last):
            ...
            ValueError: r must be between 1 and the number of crossings, which is 2, not 3
        """
        self._require_two_steps("a flip")
        r, crossings = _arguments.integer("r", r), self.crossings(line)
        if not 1 <= r <= len(crossings):
            raise ValueError(
                f"r must be between 1 and the number of crossings, which is {len(crossings)}, "
                f"not {_arguments.brief(r)}"
            )
        return self._flipped_at(crossings[-r], line)

    @combinatorial_map(name="to word")
    def to_word(self) -> Any:
        r"""
        Return the steps as a ``Word`` over its letters in their order, with the same major index.

        ``LatticePath(w)`` is the way back.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: w = LatticePath("UDUDDU").to_word(); w, w.major_index()
            (word: UDUDDU, 7)
            sage: LatticePath(w)
            UDUDDU
        """
        return Word(self.steps(), alphabet=list(self._alphabet.letters))

    @combinatorial_map(name="to Dyck word")
    def to_dyck_word(self) -> Any:
        r"""
        Return the path as a ``DyckWord``. It must never go below its start.

        If it ends level with its start, the Dyck word is complete and has the same
        ``major_index()``; Sage defines none for the others. ``LatticePath(d)`` is the way back.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: d = LatticePath("UDUUDD").to_dyck_word(); d, d.major_index()
            ([1, 0, 1, 1, 0, 0], 2)
            sage: LatticePath(d)
            UDUUDD
            sage: LatticePath("UDDU").to_dyck_word()
            Traceback (most recent call last):
            ...
            ValueError: a Dyck word never goes below its start, but this path does at position 3
        """
        from sage.combinat.dyck_word import DyckWord

        self._require_two_steps("a Dyck word")
        bits = [int(letter == "U") for letter in self._word]
        for position, height in enumerate(accumulate(2 * bit - 1 for bit in bits), 1):
            if height < 0:
                raise ValueError(
                    "a Dyck word never goes below its start, but this path does at "
                    f"position {position}"
                )
        return DyckWord(bits)

    def to_nu_dyck_word(self, nu: Any = None) -> Any:
        r"""
        Return the path as a ``NuDyckWord``. ``LatticePath(w)`` is the way back.

        INPUT:

        - ``nu`` -- a path with the same ends that is nowhere above this one (default: the
          lowest path that the floors of the parent allow)

        EXAMPLES::

            sage: from sage_pathcross import LatticePathsWithCrossings
            sage: S = LatticePathsWithCrossings(2, 3, floor="ENEEN")
            sage: w = S("NENEE").to_nu_dyck_word(); w, w.parent()    # optional - sage.modules
            ([1, 0, 1, 0, 0], [0, 1, 0, 0, 1] Dyck words)
            sage: S(w)                                               # optional - sage.modules
            UDUDD
        """
        self._require_two_steps("a NuDyckWord")
        try:
            from sage.combinat.nu_dyck_word import NuDyckWords
        except ImportError as error:
            raise ImportError(
                "NuDyckWord needs SageMath 9.6 or later, or the extra [fast] of sage_pathcross: "
                "pip install passagemath-modules"
            ) from error
        lowest = (
            self._lowest_word()
            if nu is None
            else reading.read("nu", self._alphabet, nu, length=len(self))[0]
        )
        if sorted(lowest) != sorted(self._word):
            raise ValueError("nu must have the same ends as the path")
        gaps = zip(words.heights(self._word, 0), words.heights(lowest, 0))
        if position := next((i for i, (own, least) in enumerate(gaps) if own < least), 0):
            raise ValueError(f"nu must be nowhere above the path, but it is at position {position}")
        path, below = ([int(letter == "U") for letter in word] for word in (self._word, lowest))
        return NuDyckWords(below)(path)

    def _lowest_word(self) -> str:
        """Return the lowest path with these ends that no floor of the parent is above."""
        (track,), floors = self._tracks(), self._region().floors
        track, least = track._replace(last=self.heights()[-1]), []
        for taken in range(len(self) + 1):
            bounds = (floor.rounded(track.begins + taken) for floor in floors)
            low = max([track.heights(UP_DOWN, taken)[0], *(up for _, up in filter(None, bounds))])
            least.append(low + (low - track.height - taken) % 2)
        # A vertex also holds up its neighbours, on either side.
        for _ in range(2):
            least = [*accumulate(least, lambda before, low: max(before - 1, low))][::-1]
        return "".join("U" if after > before else "D" for before, after in pairwise(least))

    @combinatorial_map(name="valley partition")
    def valley_partition(self) -> Any:
        r"""
        Return the partition whose Frobenius coordinates are the valleys.

        A valley after `c` steps D and `d` steps U gives the arm `c - 1` and the leg `d`, so
        the size of the partition is the major index.
        :meth:`LatticePathsWithCrossings.from_valley_partition` is the way back. It is not
        ``DyckWord.to_partition``, so ``S(d.to_partition())`` is not ``d``.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: p = LatticePath("DUDUUUDUDDUUUD").valley_partition(); p, p.size()
            ([5, 4, 4, 4, 2, 2], 21)
        """
        self._require_two_steps("the valley partition")
        arms, legs, downs, done = [], [], 0, 0
        for position in self.valleys():
            downs, done = downs + self._word.count("D", done, position), position
            arms.append(downs - 1)
            legs.append(position - downs)
        return Partition(frobenius_coordinates=(arms[::-1], legs[::-1]))

    def _is_lone_on_grid(self) -> bool:
        return self._alphabet.on_grid and isinstance(self.parent(), AllLatticePaths)

    def _picture(self, line: Any = None) -> picture.Picture:
        steps, is_lone = self._alphabet, self._is_lone_on_grid()
        drawn = picture.of_path(
            self._word, self._start, steps, None if is_lone and line is None else self._line(line)
        )
        drawn = drawn.on_its_grid() if steps.on_grid and not is_lone else drawn
        return drawn.within(self._region(), steps)

    def _outline(self) -> picture.Picture:
        line = None if self._is_lone_on_grid() else self._line()
        drawn = picture.outline([(self._word, self._start)], self._alphabet, line)
        return drawn.within(self._region(), self._alphabet)

    def plot(
        self, line: Any = None, crossings: bool = True, valleys: bool = True, **options: Any
    ) -> Any:
        r"""
        Return the path as ``Graphics``: the line dashed, crossings circled, valleys in diamonds.

        INPUT:

        - ``line`` -- as in :meth:`crossings`; a path in N and E has none unless it is given
        - ``crossings``, ``valleys`` -- whether to mark them
        - ``options`` -- those of Sage's ``line`` and ``show``, such as ``color``,
          ``thickness``, ``figsize`` and ``axes``

        The parent's boundaries are pale bands, what it blocks is red, and the points that it must
        visit are in squares. A path of a set on the grid is drawn on that grid.

        ``latex``, ``ascii_art`` and ``unicode_art`` give the same picture as TikZ and as text, and
        a notebook shows it as SVG.

        EXAMPLES::

            sage: from sage_pathcross import LatticePath
            sage: P = LatticePath("DUDUUUDUDDUUUD")
            sage: P.plot(line=1, color="blue")                  # optional - sage.plot
            Graphics object consisting of 5 graphics primitives
            sage: latex(LatticePath("UD"))
            \begin{tikzpicture}[x=0.5cm, y=0.5cm]
              \draw[dashed, gray] (0,0) -- (4,0);
              \draw[very thick, ...] (1,0) -- (2,1) -- (3,0);
              ...
            \end{tikzpicture}
        """
        return graphics.render(self._picture(line).marked(crossings, valleys), options)


def _kept(x: Any) -> Any:
    """Return a spelling that can be read twice."""
    return spelling.entries_of("steps", x) if spelling.is_iterator(x) else x


def free_path(word: str, start: Point, steps: StepSet, line: Boundary = AXIS) -> LatticePath:
    parent = AllLatticePaths(line)
    return parent.element_class(parent, word, start, steps)


def _fraction(name: str, x: Any) -> Fraction | int:
    if isinstance(x, Fraction) or getattr(x, "parent", bool)() is QQ:
        return simplest(Fraction(str(x)) if not isinstance(x, Fraction) else x)
    return _arguments.integer(name, x)


def _own_line(line: Any) -> Boundary:
    """Return a line that needs no endpoints to be read."""
    if isinstance(line, Line | Curve):
        return line
    if isinstance(line, dict):
        heights = (
            (_arguments.integer("each position of line", x), _fraction("line", y))
            for x, y in line.items()
        )
        return Curve(tuple(sorted(heights)))
    if isinstance(line, tuple) and len(line) == 2:
        return Line(*(_fraction("each entry of line", x) for x in line))
    return Line(_fraction("line", line))


class AllLatticePaths(UniqueRepresentation, Parent):
    r"""
    The set of all lattice paths: the parent of those that come from no other set.

    INPUT:

    - ``line`` -- the line of its elements: a height (default: 0), a pair ``(intercept, slope)``, or
      a ``dict`` from positions to heights

    A path on other steps is made with ``letters``, a ``dict`` as for :class:`DirectedPaths`, or
    with ``on_grid=True`` as for :class:`GridPaths`.

    EXAMPLES::

        sage: from sage_pathcross import AllLatticePaths, LatticePath
        sage: LatticePath("UD").parent() is AllLatticePaths()
        True
        sage: AllLatticePaths(line=1)("UUDD").crossings()
        [1, 3]
        sage: AllLatticePaths()("UFD", letters={"U": 1, "F": 0, "D": -1}).heights()
        (0, 1, 1, 0)
        sage: TestSuite(AllLatticePaths()).run()
    """

    Element = LatticePath

    @staticmethod
    @_arguments.constructor
    def __classcall_private__(cls: type, line: Any = 0) -> "AllLatticePaths":
        return UniqueRepresentation.__classcall__(cls, _own_line(line))

    def __init__(self, line: Boundary = AXIS) -> None:
        self._tracks = Tracks((), line, UP_DOWN)
        Parent.__init__(self, category=Sets().Infinite())

    def _repr_(self) -> str:
        line = self._tracks.line or AXIS
        if isinstance(line, Line) and line.slope:
            return (
                f"Lattice paths, with the line y = {brief(line.intercept)} + {brief(line.slope)}*x"
            )
        return "Lattice paths" + (
            f", with the line {line.describe(UP_DOWN)}" if line != AXIS else ""
        )

    def __reduce__(self) -> Recipe:
        line = self._tracks.line or AXIS
        slopes = isinstance(line, Line) and line.slope
        return recipe(None, "AllLatticePaths", astuple(line) if slopes else line.argument())

    def _an_element_(self) -> LatticePath:
        return self("UDDU")

    def __contains__(self, x: Any) -> bool:
        return isinstance(x, LatticePath)

    def _element_constructor_(
        self, steps: Any, start: Any = None, letters: Any = "UD", on_grid: bool = False
    ) -> LatticePath:
        """Return a path; ``letters`` is for steps whose spelling does not say."""
        start = None if start is None else _arguments.point("start", start)
        if isinstance(letters, dict):
            alphabet = step_set(letters, _arguments.flag("on_grid", on_grid), "letters")
            word, own = reading.read("steps", alphabet, steps, start)
        elif isinstance(steps, LatticePath):
            word, own, alphabet = steps._word, steps._start, steps._alphabet
        else:
            _arguments.choice("letters", letters, tuple(CLASSICAL))
            word, spelled, own = spelling.read("steps", steps, start)
            alphabet = CLASSICAL[spelled or letters]
        return self.element_class(self, word, start or own or ORIGIN, alphabet)
