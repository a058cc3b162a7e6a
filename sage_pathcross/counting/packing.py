"""
Polynomials packed into one integer: their value at ``q = 256^width``.

Packing is a ring homomorphism, so sums and products need no care about carries between
slots. Only a number that is read back must have coefficients that fit.
"""

from gmpy2 import f_mod_2exp, from_binary, mpz, to_binary, unpack

from .integers import ZERO

# The header of a positive integer in gmpy2's portable format; its bytes follow, lowest first.
_HEADER = b"\x01\x01"

# Reading back goes in pieces of this many bytes: Ctrl-C is seen between them.
_PIECE = 2**22


def width_for(bits: int) -> int:
    """Return the bytes in a slot that holds signed coefficients below ``2^bits``."""
    return bits // 8 + 1


def repeated(value: int, width: int, length: int) -> mpz:
    """Return the packed polynomial whose ``length`` coefficients are all ``value >= 0``."""
    if not (value and length):
        return ZERO
    return from_binary(_HEADER + value.to_bytes(width, "little") * length)


def truncated(packed: mpz, width: int, length: int) -> mpz:
    return f_mod_2exp(packed, 8 * width * length)


def slots(packed: mpz, width: int, length: int) -> list[mpz]:
    """Return the first ``length`` coefficients, which must be nonnegative."""
    if length > 1 and width * length > _PIECE:
        half = length // 2
        low = slots(truncated(packed, width, half), width, half)
        low += slots(packed >> 8 * width * half, width, length - half)
        return low
    found = unpack(truncated(packed, width, length), 8 * width) if length else []
    found += [ZERO] * (length - len(found))
    return found


def joined(coefficients: list[mpz], width: int) -> mpz:
    """Return the packed polynomial, for coefficients of any sign and size."""
    if len(coefficients) < 2:
        return coefficients[0] if coefficients else ZERO
    half = len(coefficients) // 2
    low, high = joined(coefficients[:half], width), joined(coefficients[half:], width)
    return low + (high << 8 * width * half)


def repacked(packed: mpz, length: int, bits: int, old: int, new: int, step: int = 1) -> mpz:
    """
    Move the first ``length`` coefficients, from ``-2^bits`` to below ``2^bits``, to other slots.

    With ``step=-1`` they are laid down in reverse.
    """
    lifted = truncated(packed + repeated(1 << bits, old, length), old, length)
    return _moved(lifted, length, width_for(bits), old, new, step) - repeated(
        1 << bits, new, length
    )


def _moved(packed: mpz, length: int, used: int, old: int, new: int, step: int) -> mpz:
    """Copy the lowest ``used`` bytes of each slot, in pieces that stay in the processor's cache."""
    if length > 1 and length * max(old, new) > _PIECE // 8:
        half = length // 2
        low = _moved(truncated(packed, old, half), half, used, old, new, step)
        high = _moved(packed >> 8 * old * half, length - half, used, old, new, step)
        if step < 0:
            return high | low << 8 * new * (length - half)
        return low | high << 8 * new * half
    raw = to_binary(packed).ljust(2 + old * length, b"\0")
    spread = bytearray(2 + new * length)
    spread[:2] = _HEADER
    for byte in range(used):
        spread[2 + byte :: new] = raw[2 + byte :: old][::step]
    return from_binary(bytes(spread))


def reversed_slots(packed: mpz, width: int, length: int) -> mpz:
    return repacked(packed, length, 8 * width - 1, width, width, -1)


def coefficient_bits(packed: mpz, width: int, length: int) -> int:
    """Return the least ``b`` with ``-2^b <= c < 2^b`` for every coefficient ``c``."""
    signs = repeated(1 << 8 * width - 1, width, length)
    twos_complement = (packed + signs) ^ signs
    # A bit is set where a digit differs from the one above it, so sign extension drops out.
    changes = twos_complement ^ (twos_complement >> 1)
    while length > 1:
        length = (length + 1) // 2
        changes = truncated(changes, width, length) | (changes >> 8 * width * length)
    return f_mod_2exp(changes, 8 * width - 1).bit_length()


def times_factor(packed: mpz, a: int, width: int, length: int) -> mpz:
    """Multiply by ``1 - q^a``; the result is right modulo ``q^length``."""
    if a >= length:
        return packed
    return packed - (truncated(packed, width, length - a) << 8 * width * a)


def over_factor(packed: mpz, a: int, width: int, length: int) -> mpz:
    """Divide by ``1 - q^a``; the result is right modulo ``q^length``."""
    while a < length:
        packed += truncated(packed, width, length - a) << 8 * width * a
        a *= 2
    return packed
