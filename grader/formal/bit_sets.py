"""Sets of small numbers, kept as the bits of an integer."""

from collections.abc import Iterator


def members(bits: int) -> Iterator[int]:
    """Yield the numbers in the set, in ascending order."""
    while bits:
        bit = bits & -bits
        yield bit.bit_length() - 1
        bits ^= bit


def lowest(bits: int) -> int:
    """Return the smallest number in a set that is not empty."""
    return (bits & -bits).bit_length() - 1
