"""Redraw the pictures of the manual and the README. This needs the extra [plot]."""

from pathlib import Path

from sage_pathcross import LatticePathsWithCrossings, PathPairs

paths = LatticePathsWithCrossings(8, 6, line=1, min_crossings=3)
path = paths("DUDUUUDUDDUUUD")
pairs = PathPairs([(0, 1), (1, 0)], [(8, 9), (7, 11)], min_crossings=2)
pair = pairs(["NNEEENNNNEENENEE", "NNNNENEENNEENNNNE"])

for name, graphics in {
    "path": path.plot(),
    "distribution": paths.plot_distribution(figsize=(6, 2.6)),
    "bijection": paths.bijection_to_free().plot(path),
    "pair": pairs.bijection_to_free().plot(pair),
}.items():
    graphics.save(str(Path(__file__).with_name("pictures") / f"{name}.png"))
