"""Internal: closed forms and transfer matrices, and their counts, polynomials and values."""
