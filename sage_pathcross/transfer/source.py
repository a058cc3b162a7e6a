"""A set's sum over some statistics, by a sweep."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial, reduce
from typing import Any

from gmpy2 import mpz

from .._limits import reserve
from ..arithmetic import expansion, packing
from ..arithmetic.base import Arithmetic, Scaling, Value
from ..arithmetic.large_integers import ONE, ZERO, product
from ..arithmetic.power_sums import NearOne, PowerSums
from ..arithmetic.sparse import Key, Rows
from ..forms.base import Size, Source, Total
from ..forms.sums import Block, ProductSum, Summand
from ..statistics import named
from ..statistics.conditions import Conditions
from ..statistics.statistic import Statistic
from ..steps.tracks import Tracks
from . import estimates, half_turn
from .automaton import Automaton
from .estimates import Bounds
from .registers import Amounts
from .sweep import STATE_BYTES, sweep
from .window import Window

# The statistic that q counts, or None, and then those of the further variables.
Variables = tuple[Any, ...]


Bounder = Callable[[Tracks, Conditions, Statistic], Bounds]


def by_sweeps(
    tracks: Tracks, conditions: Conditions, wanted: Sequence[Statistic], for_moments: bool
) -> tuple[Source, Variables]:
    """
    Return the sum: one sweep, or one for each path if they have nothing to do together.

    ``q`` counts the major index, or else the statistic that would add the most states.
    """
    bounds: Bounder = cache(estimates.bounds)
    main = named.major_index if named.major_index in wanted else None
    if main is None and not for_moments:
        most = {s: bounds(tracks, conditions, s).most for s in wanted}
        dense = [s for s in wanted if estimates.is_dense(tracks, conditions, s, most[s])]
        main = max(dense, key=most.__getitem__, default=None)
    variables = main, *(statistic for statistic in wanted if statistic != main)
    if len(tracks) < 2 or conditions.ranges or any(isinstance(s, named.OfPairs) for s in wanted):
        return Transfer(tracks, conditions, variables, bounds), variables
    singles = [Transfer(Tracks((track,)), conditions, variables, bounds) for track in tracks]
    return _Independent(singles), variables


class Transfer(Source):
    """The tuples on some tracks that meet some conditions."""

    def __init__(
        self, tracks: Tracks, conditions: Conditions, variables: Variables, bounds: Bounder
    ) -> None:
        self._tracks, self._conditions, self._bounder = tracks, conditions, bounds
        self._main = [] if variables[0] is None else [variables[0]]
        self._further = list(variables[1:])
        self.rows_rise = self._further == [named.valleys]

    @cached_property
    def _bounds(self) -> list[Bounds]:
        """The bounds of each variable, that of ``q`` first."""
        statistics = self._main + self._further
        found = [self._bounder(self._tracks, self._conditions, s) for s in statistics]
        return found if self._main else [Bounds(0, 0), *found]

    def most(self) -> int:
        return max(most for _, most in self._bounds)

    def lowest(self) -> int:
        return -self._bounds[0].lift * self._tracks.length

    def is_plain(self) -> bool:
        return self.most() > max(2**32, self._tracks.length**2) or any(b.lift for b in self._bounds)

    def _states(self, tallied: Sequence[Statistic] = ()) -> int:
        weighed = self._main + self._further
        return max(estimates.layer_sizes(self._tracks, self._conditions, weighed, tallied))

    def size(self) -> Size:
        # Statistics go together, and one with huge values takes few of them.
        spans = (min(most, self._tracks.length**2) + 1 for _, most in self._bounds[1:])
        rows = max(spans, default=1)
        # In the widest layers a weight has about a third of its final size.
        scratch = self._states(self._further) // 3 + 6
        of_value = self._states() // 3 + 6
        return Size(
            self._bounds[0].most, estimates.count_bits(self._tracks), rows, scratch, of_value
        )

    def _sweep(
        self,
        conditions: Conditions,
        weighed: Sequence[Statistic],
        weigh: Callable[[Amounts], Scaling],
        one: Value,
        tallied: Sequence[Statistic] = (),
        lift: int = 0,
    ) -> Rows:
        if conditions.rule_out(self._tracks):
            return Rows()
        return sweep(Automaton(self._tracks, conditions, weighed, weigh, tallied, lift, True), one)

    def _total(self, arithmetic: Arithmetic, weigh: Callable[[Amounts], Scaling]) -> Value:
        """Return the sum of a sweep that weighs every variable and tallies none."""
        weighed, one = self._main + self._further, arithmetic.constant(1)
        rows = self._sweep(self._conditions, weighed, weigh, one)
        return rows.get((), arithmetic.constant(0))

    def rows(self, arithmetic: Arithmetic) -> Rows:
        def weigh(amounts: Amounts) -> Scaling:
            return arithmetic.shifter(sum(amounts))

        one, lift = arithmetic.constant(1), self._bounds[0].lift
        return self._sweep(self._conditions, self._main, weigh, one, self._further, lift)

    def value(self, arithmetic: Arithmetic, weights: Sequence[Value]) -> Value:
        def weigh(amounts: Amounts) -> Scaling:
            exponent, further = amounts[0] if self._main else 0, amounts[len(self._main) :]
            if not any(further):
                return arithmetic.shifter(exponent)
            factor = reduce(arithmetic.times, map(arithmetic.raised, weights, further))
            return partial(arithmetic.times, arithmetic.shift(factor, exponent))

        return self._total(arithmetic, weigh)

    def power_sums(self, order: int, slopes: Sequence[int]) -> PowerSums:
        arithmetic, bits = NearOne(order, 1), estimates.count_bits(self._tracks)
        value = arithmetic.value_bits(self._tracks.length**2, bits) // 8
        reserve(self._states() * (value + STATE_BYTES), "the table for this moment")
        slopes = slopes[not self._main :]

        def weigh(amounts: Amounts) -> Scaling:
            return arithmetic.shifter(sum(slope * a for slope, a in zip(slopes, amounts)))

        return self._total(arithmetic, weigh)

    def _packed(self, window: Window) -> Rows:
        """Return the rows by the window's statistic, whatever its range."""
        rest = self._conditions.without(window.statistic)
        is_alone = not (rest or self._further or window.gathers)
        may_turn = is_alone and window.statistic is named.pair_crossings
        if may_turn and (image := half_turn.images(self._tracks)):
            return Rows({(): half_turn.crossing_counts(self._tracks, image, window)})
        return self._sweep(
            rest, [window.statistic], lambda a: window.shifter(a[0]), ONE, self._further
        )

    def count(self) -> mpz:
        if window := Window.widest(self._tracks, self._conditions):
            rest = self._conditions.without(window.statistic)
            states = max(estimates.layer_sizes(self._tracks, rest, [window.statistic]))
            reserve(states * (2 * STATE_BYTES + window.bytes // 2), "this transfer table")
            return window.count(self._packed(window).get((), ZERO))
        bytes_of_count = estimates.count_bits(self._tracks) // 8
        states = self._states()
        reserve(states * (2 * STATE_BYTES + bytes_of_count), "this transfer table")
        return mpz(self._sweep(self._conditions, [], lambda _: None, ONE).get((), 0))

    def polynomials(self, ring: Any, total: Total) -> dict[Key, Any]:
        lift, most = self._bounds[0]
        if not self._main or lift:
            return super().polynomials(ring, total)
        # The powers of q are the totals of its statistic, so the state need not hold those.
        allowed = self._conditions.range_of(self._main[0])
        window = Window.of(self._tracks, self._main[0], allowed, most, exact=True)
        # A carry moves upwards only, so the paths above the range do no harm. Those below it do.
        if allowed.low <= 0 and not allowed.odd:
            window = window._replace(width=packing.width_for(total.value.bit_length()))
        rows = self._packed(window)
        return {
            key: expansion.polynomial(window.selected(rows.pop(key)), window.width, ring)
            for key in list(rows)
        }


class _Independent(ProductSum):
    """The product of one sweep for each path."""

    def __init__(self, factors: Sequence[Transfer]) -> None:
        super().__init__(Block(range(1), lambda _: [Summand(1, factors)]))
        self._factors = factors

    def size(self) -> Size:
        sizes = [factor.size() for factor in self._factors]
        return super().size()._replace(scratch=max(size.scratch for size in sizes))

    def most(self) -> int:
        return sum(factor.most() for factor in self._factors)

    def lowest(self) -> int:
        return sum(factor.lowest() for factor in self._factors)

    def is_plain(self) -> bool:
        return any(factor.is_plain() for factor in self._factors)

    def count(self) -> mpz:
        return product([factor.count() for factor in self._factors])

    def power_sums(self, order: int, slopes: Sequence[int]) -> PowerSums:
        sums = (factor.power_sums(order, slopes) for factor in self._factors)
        return reduce(NearOne(order, 1).times, sums)
