"""Internal: from an automaton to its equation, recurrence and asymptotics."""
