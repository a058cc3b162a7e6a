"""Compute and print a worked example."""

from sage.typeset.ascii_art import ascii_art

from . import LatticePathsWithCrossings


def main() -> None:
    paths = LatticePathsWithCrossings(8, 6, line=1, min_crossings=3)
    bijection = paths.bijection_to_free()
    path = paths("DUDUUUDUDDUUUD")
    image = bijection(path)
    print(paths)
    print(f"formula:    {paths.formula()}")
    print(f"count:      {paths.cardinality()}")
    print(f"polynomial: {paths.generating_function()}")
    print(f"\npath:  {path}, major index {path.major_index()}, crossings at {path.crossings()}")
    print(ascii_art(path))
    print(f"\nimage: {image}, major index {image.major_index()}, in {bijection.codomain()}")
    print(ascii_art(image))


if __name__ == "__main__":
    main()
