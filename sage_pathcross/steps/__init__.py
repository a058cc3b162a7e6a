"""Internal: statistics and corner flips on plain strings of U and D, without Sage."""
