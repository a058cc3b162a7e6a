"""The weights that a user gives, read into a value for each statistic."""

from collections.abc import Mapping
from typing import Any

from ..evaluation.values import require_common_ring, ring_element
from ..statistics import named
from ..statistics.rule import Rule
from ..steps.tracks import Tracks
from .functions import resolve


def given(
    tracks: Tracks,
    q: Any = None,
    t: Any = None,
    weights: Any = None,
    keywords: Mapping[str, Any] | None = None,
    owner: str = "",
) -> dict[Rule, Any]:
    """Return the value for each statistic that is weighed; ``owner`` got the ``keywords``."""
    if not isinstance(weights, Mapping | None):
        raise TypeError(f"weights must be a dict from statistics to values, not {weights!r}")
    found = [("q", named.major_index, q), ("t", named.descents, t)]
    found = [(name, statistic, x) for name, statistic, x in found if x is not None]
    for name, x in (keywords or {}).items():
        found.append((name, resolve(f"a keyword of {owner}", name, tracks), x))
    for key, x in (weights or {}).items():
        statistic = resolve("each key of weights", key, tracks)
        found.append((f"weights[{statistic.name}]", statistic, x))
    found = [(name, statistic, ring_element(name, x)) for name, statistic, x in found]
    names: dict[Rule, str] = {}
    for name, statistic, _ in found:
        if statistic in names:
            raise ValueError(f"{names[statistic]} and {name} both weigh {statistic.name}")
        names[statistic] = name
    if len(found) > 1:
        require_common_ring([(name, x) for name, _, x in found])
    return {statistic: x for _, statistic, x in found}
