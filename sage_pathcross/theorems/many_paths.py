"""Any number of paths with a common end or a common start: this project's theorem."""

from collections.abc import Sequence
from itertools import pairwise

from ..steps.tracks import Track
from ..steps.words import is_northwest
from .hypotheses import ADVICE, HypothesisError


def ordered(tracks: Sequence[Track]) -> list[Track]:
    """Return the tracks in the order of the theorem, or raise the hypothesis that fails."""
    starts, ends = {track.start for track in tracks}, {track.end for track in tracks}
    if (len(starts) > 1) == (len(ends) > 1):
        raise HypothesisError(
            f"the paper's theorems on crossings are for two paths, not {len(tracks)}, and the "
            "formula for more needs either a common start or a common end, but these have "
            f"{'neither' if len(starts) > 1 else 'both'}; {ADVICE}"
        )
    name, free = ("starts", "start") if len(ends) == 1 else ("ends", "end")
    found = sorted(tracks, key=lambda track: getattr(track, free))
    for one, other in pairwise(getattr(track, free) for track in found):
        if not is_northwest(one, other):
            raise HypothesisError(
                f"the formula for crossings needs the {name} to run strictly from north-west to "
                f"south-east, in some order, but {one} and {other} do not; {ADVICE}"
            )
    return found if len(ends) == 1 else found[::-1]
