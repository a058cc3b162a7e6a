"""Counts by the total of one statistic, packed into an integer instead of kept in the state."""

from typing import NamedTuple

from gmpy2 import f_mod_2exp, mpz

from ..arithmetic import packing
from ..arithmetic.base import Scaling
from ..arithmetic.large_integers import ONE, ZERO
from ..statistics.conditions import Conditions, Range
from ..statistics.statistic import Statistic
from ..steps.tracks import Tracks
from . import estimates

# Up to this many totals cost less in the state, where those that fail are dropped.
FEW = 4


class Window(NamedTuple):
    """Slots of ``width`` bytes for the totals below ``cap``. If it ``gathers``, one more."""

    statistic: Statistic
    allowed: Range
    width: int
    cap: int
    gathers: bool
    # Whether no total reaches the cap.
    is_whole: bool

    @staticmethod
    def of(
        tracks: Tracks, statistic: Statistic, allowed: Range, most: int, exact: bool
    ) -> "Window":
        """Return the window for a statistic that never subtracts; ``exact`` gathers nothing."""
        allowed = allowed._replace(low=max(allowed.low, 0))
        gathers = allowed.high is None and not (allowed.odd or exact)
        cap = allowed.low if gathers else (most if allowed.high is None else allowed.high) + 1
        width = packing.width_for(estimates.count_bits(tracks))
        return Window(statistic, allowed, width, max(min(cap, most + 1), 0), gathers, cap > most)

    @staticmethod
    def widest(tracks: Tracks, conditions: Conditions) -> "Window | None":
        """Return the window that takes the most from the state, if one is worth it."""
        found = []
        for statistic, allowed in conditions.sorted_ranges():
            if allowed.odd or (allowed.low if allowed.high is None else allowed.high + 1) > FEW:
                lift, most = estimates.bounds(tracks, conditions, statistic)
                window = Window.of(tracks, statistic, allowed, most, exact=False)
                if not lift and estimates.is_dense(tracks, conditions, statistic, window.cap):
                    found.append(window)
        return max(found, key=lambda window: window.cap, default=None)

    @property
    def bytes(self) -> int:
        return self.width * (self.cap + 1)

    def _sum(self, packed: mpz) -> mpz:
        return packed % ((ONE << 8 * self.width) - 1)

    def shifter(self, amount: int) -> Scaling:
        shift, top = 8 * self.width * min(amount, self.cap), 8 * self.width * self.cap

        def gathered(x: mpz) -> mpz:
            x <<= shift
            return f_mod_2exp(x, top) | self._sum(x >> top) << top if x.bit_length() > top else x

        if not amount:
            return None
        if self.is_whole:
            return mpz(shift).__rlshift__
        return gathered if self.gathers else lambda x: f_mod_2exp(x << shift, top)

    def selected(self, packed: mpz, done: int = 0) -> mpz:
        """Return the slots that are allowed once ``done`` is added, and zero in the others."""
        low, high, odd = self.allowed
        if high is not None:
            packed = packing.truncated(packed, self.width, max(min(high + 1 - done, self.cap), 0))
        if odd:
            even = packing.repeated(256**self.width - 1, 2 * self.width, self.cap // 2 + 1)
            packed &= even if done % 2 else ~even
        if low - done > self.cap:
            return ZERO
        return packed - packing.truncated(packed, self.width, max(low - done, 0))

    def count(self, packed: mpz, done: int = 0) -> mpz:
        return self._sum(self.selected(packed, done))
