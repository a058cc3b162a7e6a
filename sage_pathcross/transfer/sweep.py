"""The transfer matrix: *sweeping* weights through the automaton, from the start to the end."""

from collections.abc import Sequence
from sys import getsizeof

from .._limits import reserve
from .._progress import track
from .._types import Value
from ..arithmetic.sparse import Rows
from ..statistics.conditions import Conditions
from ..statistics.rule import Rule
from ..steps.tracks import Tracks
from .automaton import Automaton
from .moves import Weigh
from .registers import at_start, what_grows
from .rows import ROW_BYTES, Ahead, Layers, Row, add_into, scaled
from .tuples import sweep as of_tuples
from .tuples.automaton import TupleAutomaton


def _pull(row: Row, stride: int) -> None:
    """Give a row the sums that its links bring, and let go of the rows that they come from."""
    values = row.values
    for _, _, first, size, source, start, weight in row.links:
        more = source.values[start : start + size]
        if not (values or weight):
            values = more
            continue
        arriving, place = scaled(weight, more), (first - row.first) // stride
        add_into(values, place, min(place + size, len(values)), arriving)
        values += arriving
    row.values, row.links = values, []


def _reserve_next(automaton: Automaton, rows: list[Row], ahead: Ahead) -> None:
    """Refuse to go on if the next layer might not fit. Estimates cannot foresee a user's rule."""
    some = rows[:: len(rows) // 4 + 1]
    sizes = [getsizeof(x) for row in some for x in row.values[:: row.size // 4 + 1]]
    states = sum(row.size for row in rows)
    waiting = sum(link[3] for links in ahead.values() for link in links)
    needed = (3 * states // 2 + waiting) * (sum(sizes) // len(sizes) + 16)
    needed += len(rows) * len(automaton.tracks.steps) * ROW_BYTES + automaton.bytes()
    reserve(needed, what_grows(len(rows), automaton.totals, automaton.memories))


def _of_a_path(automaton: Automaton, weigh: Weigh, first: Value) -> Rows:
    layers, length, found = Layers(automaton, weigh), automaton.track.length, Rows()
    (source := Row(0, 0, 1, [])).values.append(first)
    ahead, stride, work = layers.start(source), layers.stride, 0
    for taken, rows in track(layers.until(ahead), lambda: length + 1, "transfer"):
        for row in rows:
            _pull(row, stride)
        if taken == length:
            for row in rows:
                for i, value in enumerate(row.values):
                    if (key := automaton.outcome(row.memory, row.first + i * stride)) is not None:
                        found.add(key, value)
        elif (work := work + len(rows) + rows[0].size // 64) > 24 + len(ahead):
            work = 0
            _reserve_next(automaton, rows, ahead)
    return found


def sweep(
    tracks: Tracks,
    conditions: Conditions,
    weighed: Sequence[Rule],
    weigh: Weigh,
    one: Value,
    tallied: Sequence[Rule] = (),
) -> Rows:
    """
    Return the total weight of the elements, by the values of the ``tallied`` statistics.

    ``weigh(amounts)`` scales a weight by what is added to the ``weighed`` ones: at the start, and
    by each step of a prefix that may yet be finished. No quick look may rule out the conditions.
    """
    scale = weigh(tuple(at_start(statistic, tracks) for statistic in weighed))
    first = scale(one) if scale else one
    if len(tracks) == 1:
        return _of_a_path(Automaton(tracks, conditions, weighed, tallied), weigh, first)
    return of_tuples.sweep(TupleAutomaton(tracks, conditions, weighed, weigh, tallied, True), first)
