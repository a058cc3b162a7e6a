"""The transfer matrix: sweeping weights through the automaton, one letter at a time."""

from collections.abc import Iterator
from itertools import islice, repeat
from sys import getsizeof

from .._limits import reserve
from .._progress import track
from ..arithmetic.base import Value
from ..arithmetic.sparse import Rows
from .automaton import STAY, Automaton, Meeting, Turn

# The weight of the prefixes that lead to each state.
Layer = dict[int, Value]

# What a state costs in a layer, besides its weight.
STATE_BYTES = 150


def draining(layer: Layer) -> Iterator[tuple[int, Value]]:
    """Yield the entries, giving up the memory of each."""
    return map(dict.popitem, repeat(layer, len(layer)))


def _take(layer: Layer, turn: Turn) -> Layer:
    """Return the layer after one turn, and empty the one before."""
    field, mask, ((up_low, up_high, ups), (down_low, down_high, downs)) = turn
    following: Layer = {}
    get = following.get
    # Nearly all the time goes here, so the two letters are written out.
    for state, weight in draining(layer):
        height, pattern = state & field, state & mask
        if up_low <= height <= up_high and (move := ups[pattern]):
            change, scale = move
            known, moved = get(after := state + change), scale(weight) if scale else weight
            following[after] = moved if known is None else known + moved
        if down_low <= height <= down_high and (move := downs[pattern]):
            change, scale = move
            known, moved = get(after := state + change), scale(weight) if scale else weight
            following[after] = moved if known is None else known + moved
    return following


def meet(layer: Layer, meeting: Meeting) -> None:
    """Apply a meeting in place. It leaves alone the many states whose paths are far apart."""
    mask, shift, top, ones, moves = meeting
    moved = [
        (state, move)
        for state in layer
        if (move := moves[(state & mask) + (top - (state >> shift & top)) * ones]) is not STAY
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


def _reserve_next(automaton: Automaton, layer: Layer) -> None:
    """Refuse to go on if the next layer might not fit. Estimates cannot foresee a user's rule."""
    sizes = list(map(getsizeof, islice(layer.values(), 0, None, len(layer) // 8 + 1)))
    needed = len(layer) * (3 * STATE_BYTES + 3 * sum(sizes) // (2 * len(sizes)))
    what = "this transfer table"
    for register in automaton.totals, automaton.memories:
        if len(register.entries) > len(layer) // 16 + 2:
            what = f"the transfer table, with {register.describe()},"
    reserve(needed + automaton.bytes(), what)


def sweep(automaton: Automaton, one: Value) -> Rows:
    """Return the weight of the accepted words, by their tallies. A move's weight scales."""
    length, layer = automaton.tracks.length, {automaton.start(): one}
    for index in track(range(length + 1), lambda: length + 1, "transfer"):
        for meeting in automaton.meetings(index):
            meet(layer, meeting)
        if index == length or not layer:
            break
        if len(layer) > 500 or not index % 16:
            _reserve_next(automaton, layer)
        layer = _take(layer, automaton.turn(index))
    rows = Rows()
    for state, weight in draining(layer):
        if (key := automaton.outcome(state)) is not None:
            rows.add(key, weight)
    return rows
