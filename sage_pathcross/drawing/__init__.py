"""Internal: one description of a picture, and its renderings as a plot, TikZ and text."""
