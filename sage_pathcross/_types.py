"""
Internal: names for values whose classes the type checker cannot see.

Sage and gmpy2 ship no usable types, so these are ``Any`` to the checker. They tell the reader.
"""

from typing import Any, TypeAlias

# A Sage parent with sums and products, and an element of one.
Ring: TypeAlias = Any
RingElement: TypeAlias = Any

# An element of a Sage ring of polynomials or Laurent polynomials.
Polynomial: TypeAlias = Any

# An integer, whether Python's, gmpy2's or Sage's.
BigInteger: TypeAlias = Any

# gmpy2's ``mpq``, and its ``mpfr`` or ``mpc``.
Rational: TypeAlias = Any
Float: TypeAlias = Any

# A value in the representation of one ``Arithmetic``, which alone can read it.
Value: TypeAlias = Any

# An integer, or a float that is infinite.
Bound: TypeAlias = Any

# An integer; or, where a closed form is printed, a polynomial in the indices of its sums.
Index: TypeAlias = Any
