"""The transfer matrix: *sweeping* weights through the automaton, one letter at a time."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, repeat
from sys import getsizeof

from ..._limits import reserve
from ..._progress import track
from ...arithmetic.base import Value
from ...arithmetic.sparse import Rows
from ..moves import STAY
from .automaton import TupleAutomaton, Turn
from .meetings import Meeting

# The weight of the prefixes that lead to each state.
Layer = dict[int, Value]

# What a state costs in a layer, besides its weight.
STATE_BYTES = 150


def draining(layer: Layer) -> Iterator[tuple[int, Value]]:
    """Yield the entries, giving up the memory of each."""
    return map(dict.popitem, repeat(layer, len(layer)))


def _take(layer: Layer, turn: Turn, index: int, ahead: defaultdict[int, Layer]) -> None:
    """Empty the layer of an index into those ``ahead``, by one turn."""
    field, mask, letters = turn
    ways = [(low, high, moves, ahead[index + w]) for low, high, moves, w in letters if low <= high]
    # Nearly all the time goes here.
    for state, weight in draining(layer):
        height, situation = state & field, state & mask
        for low, high, moves, following in ways:
            if low <= height <= high and (move := moves[situation]):
                change, scale = move
                known = following.get(after := state + change)
                moved = scale(weight) if scale else weight
                following[after] = moved if known is None else known + moved


def meet(layer: Layer, meeting: Meeting) -> None:
    """Apply a meeting in place. It leaves alone the many states whose paths are far apart."""
    mask, (shift, field), middle, ones, moves = meeting
    # This is ``meeting.move``, written out.
    moved = [
        (state, move)
        for state in layer
        if (move := moves[(state & mask) + (middle - ((state & field) >> shift)) * ones])
        is not STAY
    ]
    weights = [layer.pop(state) for state, _ in moved]
    while moved:
        (state, move), weight = moved.pop(), weights.pop()
        if move:
            change, scale = move
            state += change
            if scale:
                weight = scale(weight)
            layer[state] = layer[state] + weight if state in layer else weight


def _reserve_next(automaton: TupleAutomaton, layer: Layer, waiting: int, growth: int) -> None:
    """Refuse to go on if the next layers might not fit. Estimates cannot foresee a user's rule."""
    sizes = list(map(getsizeof, islice(layer.values(), 0, None, len(layer) // 8 + 1)))
    weight = sum(sizes) // len(sizes)
    needed = len(layer) * (growth + 1) * (STATE_BYTES + weight // 2) + waiting * (
        STATE_BYTES + weight
    )
    what = "this transfer table"
    for register in automaton.totals, automaton.memories:
        if len(register.entries) > len(layer) // 16 + 2:
            what = f"the transfer table, with {register.describe()},"
    reserve(needed + automaton.bytes(), what)


def sweep(automaton: TupleAutomaton, first: Value) -> Rows:
    """
    Return the weight of the accepted words, by their tallies. A move's weight scales.

    ``first`` is the weight at the start, so it must allow for the automaton's ``offsets``.
    """
    tracks, rows = automaton.tracks, Rows()
    ahead: defaultdict[int, Layer] = defaultdict(dict, {0: {automaton.start(): first}})
    indices = iter(lambda: min(ahead, default=None), None)
    before = 1
    for turns, index in enumerate(track(indices, lambda: tracks.length + 1, "transfer")):
        layer = ahead.pop(index)
        for meeting in automaton.meetings.before(index):
            meet(layer, meeting)
        if index == tracks.length:
            for state, weight in draining(layer):
                if (key := automaton.outcome(state)) is not None:
                    rows.add(key, weight)
        elif size := len(layer):
            if size > 500 or not turns % 16:
                growth = max(2, min(size // before, len(tracks.steps)))
                _reserve_next(automaton, layer, sum(map(len, ahead.values())), growth)
            _take(layer, automaton.turn(index), index, ahead)
            before = size
    return rows
