"""Internal: the automaton of a set and its statistics, and sweeping weights through it."""
