"""Internal: the case analysis of the paper, from parameters to free set, shift and flips."""
