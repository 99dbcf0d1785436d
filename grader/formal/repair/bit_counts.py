"""Counting, for thousands of edits at once, in how many of some sets each one is."""

from collections.abc import Iterable
from typing import TypeAlias

Edits: TypeAlias = int
"""A set of numbered edits, as the bits of an integer."""


class Counts:
    """Each edit's count in binary: `_digits[n]` is the set of edits whose count has bit n."""

    def __init__(self, sets: Iterable[Edits]) -> None:
        self._digits: list[Edits] = []
        for carry in sets:
            for place, digit in enumerate(self._digits):
                if not carry:
                    break
                self._digits[place], carry = digit ^ carry, digit & carry
            if carry:
                self._digits.append(carry)

    def highest(self, among: Edits) -> Edits:
        for digit in reversed(self._digits):
            among = among & digit or among
        return among

    def lowest(self, among: Edits) -> Edits:
        for digit in reversed(self._digits):
            among = among & ~digit or among
        return among


def first(edits: Edits) -> Edits:
    """The set of just the edit with the lowest number."""
    return edits & -edits


def alike(edit: Edits, sets: Iterable[Edits], among: Edits) -> Edits:
    """The edits that are in exactly the same sets as this one."""
    for members in sets:
        among &= members if members & edit else ~members
    return among
