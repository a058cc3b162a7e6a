"""Internal: the automaton of several paths, whose states are integers, and its sweep."""
