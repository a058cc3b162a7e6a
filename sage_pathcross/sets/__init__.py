"""Internal: the parents. Import them from ``sage_pathcross``."""
