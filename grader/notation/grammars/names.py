"""One name for a variable, however its index is written: S1, S_1, S_{1} and S₁ are all S1."""

import re

from grader.notation.grammars.patterns import SHORT_NAME


def canonical(spelling: str) -> str:
    if "_" not in spelling:
        return spelling
    unbraced = re.sub(r"_\{(\w+)\}", r"_\1", spelling)
    return re.sub(r"(?<=[^\W\d_])_(?=[0-9]+(?:'|_|$))", "", unbraced)


def subscripted(name: str) -> tuple[str, ...]:
    """The ways to write a canonical name with its index marked as a subscript."""
    parts = re.fullmatch(r"(.+?)_([^\W_]+)('*)", name) or re.fullmatch(r"(.*[^\W\d])([0-9]+)('*)", name)
    if parts is None:
        return ()
    stem, index, primes = parts.groups()
    return f"{stem}_{index}{primes}", f"{stem}_{{{index}}}{primes}"


def is_short(name: str) -> bool:
    return re.fullmatch(SHORT_NAME, name) is not None


def is_new_start_for(name: str, old: str) -> bool:
    """Whether this is how textbooks name the start variable that they add above an old one."""
    return name in (f"{old}0", f"{old}'", f"{old}_new", f"{old}_start")
