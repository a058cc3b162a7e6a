"""Redraw the pictures of the manual and the README. This needs the extra [plot]."""

from pathlib import Path

from sage_pathcross import LatticePathsWithCrossings, NonIntersectingPaths, PathPairs

# isort: split
from sage.misc.randstate import set_random_seed

paths = LatticePathsWithCrossings(8, 6, line=1, min_crossings=3)
path = paths("DUDUUUDUDDUUUD")
pairs = PathPairs([(0, 1), (1, 0)], [(8, 9), (7, 11)], min_crossings=2)
pair = pairs(["NNEEENNNNEENENEE", "NNNNENEENNEENNNNE"])
bounded = LatticePathsWithCrossings(12, 8, floor="diagonal", ceiling=lambda x: 3 + x / 5)
watermelons = NonIntersectingPaths(
    [(-i, i) for i in range(5)], [(30 - i, 30 + i) for i in range(5)], floor=0
)
set_random_seed(0)

for name, graphics in {
    "path": path.plot(),
    "distribution": paths.plot_distribution(figsize=(6, 2.6)),
    "bijection": paths.bijection_to_free().plot(path),
    "pair": pairs.bijection_to_free().plot(pair),
    "heat_map": paths.plot_distribution("area", "returns", figsize=(6, 3)),
    "gallery": bounded.subset(avoiding="DDD", max_peaks=6).plot(count=6, columns=3),
    "watermelon": watermelons.random_element().plot(valleys=False, linestyle="-"),
}.items():
    graphics.save(str(Path(__file__).with_name("pictures") / f"{name}.png"))
