"""Which steps a path has after it is mirrored, or joined to another."""

from collections.abc import Sequence

from .._arguments import brief_point
from .parsing import step_set
from .step_set import Step, StepSet


def mirror(steps: StepSet, step: Step) -> str:
    """Return the letter of a step's mirror image in a vertical line."""
    if not step.rise:
        return step.letter
    same, images = (
        [other.letter for other in steps.steps if other[1:] == (step.width, rise)]
        for rise in (step.rise, -step.rise)
    )
    if not images:
        raise ValueError(
            f"the mirror image of the step {step.letter} is none of {steps.describe()}"
        )
    if len(colours := max(same, images, key=len)) > 1:
        raise ValueError(
            f"the mirror image of the step {step.letter} is ambiguous, since the letters "
            f"{' and '.join(colours)} are one step"
        )
    return images[0]


def union(first: StepSet, used: Sequence[Step], second: StepSet, added: Sequence[Step]) -> StepSet:
    """Return steps that hold those ``used`` of the first, and those ``added`` of the second."""
    if first.on_grid != second.on_grid:
        raise ValueError("a path on the grid cannot be added to a directed one, nor one to it")
    meant = {step.letter: step for step in added}
    for step in used:
        if meant.get(letter := step.letter, step) != step:
            one, other = (brief_point(steps.argument()[letter]) for steps in (first, second))
            raise ValueError(
                f"the paths cannot be added, since {letter} is the step {one} in the first and "
                f"{other} in the second"
            )
    if {*used} <= {*second.steps}:
        return second
    found = [step for step in first.steps if meant.get(step.letter, step) == step]
    for step in added:
        if step not in found:
            # It goes before the letters that it was before, so that its descents stay.
            later = second.letters.partition(step.letter)[2]
            place = next((i for i, s in enumerate(found) if s.letter in later), len(found))
            found.insert(place, step)
    vectors = {step.letter: first.point((step.width, step.rise)) for step in found}
    return step_set(vectors, first.on_grid, "a sum of paths")
