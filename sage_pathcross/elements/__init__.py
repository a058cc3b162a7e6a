"""Internal: the element classes. Import them from ``sage_pathcross``."""
