"""Names of variables. S1, S_1, S_{1} and S₁ are all the name S1."""

import re

from grader.notation.grammars.patterns import SHORT_NAME


def canonical(spelling: str) -> str:
    """Return the one spelling under which a name is stored: S1 for S_{1}, and T_a for T_{a}."""
    if "_" not in spelling:
        return spelling
    unbraced = re.sub(r"_\{(\w+)\}", r"_\1", spelling)
    return re.sub(r"(?<=[^\W\d_])_(?=[0-9]+(?:'|_|$))", "", unbraced)


def subscripted(name: str) -> tuple[str, ...]:
    """Return the spellings of a canonical name with a subscript: S_1 and S_{1} for S1."""
    parts = re.fullmatch(r"(.+?)_([^\W_]+)('*)", name) or re.fullmatch(r"(.*[^\W\d])([0-9]+)('*)", name)
    if parts is None:
        return ()
    stem, index, primes = parts.groups()
    return f"{stem}_{index}{primes}", f"{stem}_{{{index}}}{primes}"


def is_short(name: str) -> bool:
    """Whether the name is one capital with an optional index and primes, such as A, X12 or S'."""
    return re.fullmatch(SHORT_NAME, name) is not None


def is_new_start_for(name: str, old: str) -> bool:
    """Whether `name` is a usual name for a start variable added above `old`, as S0 and S' are for S."""
    return name in (f"{old}0", f"{old}'", f"{old}_new", f"{old}_start")
