"""A pumping argument: a word for each pumping length p, and the counts to pump by."""

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from grader.formal.budget import BudgetSpentError
from grader.formal.grammar import Terminal, Word
from grader.formal.pumping.amounts import Amount, constants_of, unknowns_of, value_of

Lemma: TypeAlias = Literal["regular", "context-free"]

FIRST_P, LARGEST_FIRST_P = 3, 30
LONGEST_WORD = 1_000_000


class Power(NamedTuple):
    """A symbol, or a group in brackets, repeated."""

    base: "Terminal | Pattern"
    exponent: Amount = 1


Pattern: TypeAlias = tuple[Power, ...]


class Argument(NamedTuple):
    """`first_p` may be raised at no loss, since a larger pumping length is a pumping length too."""

    word: Pattern
    counts: tuple[Amount, ...]
    first_p: int = FIRST_P


def exponents_of(pattern: Pattern) -> Iterator[Amount]:
    """Every exponent, in the order of writing."""
    for base, exponent in pattern:
        if not isinstance(base, str):
            yield from exponents_of(base)
        yield exponent


def with_exponents(pattern: Pattern, change: Callable[[Amount], Amount]) -> Pattern:
    """The pattern with every exponent changed, in the order of `exponents_of`."""
    return tuple(
        Power(base if isinstance(base, str) else with_exponents(base, change), change(exponent))
        for base, exponent in pattern
    )


def is_fixed(pattern: Pattern) -> bool:
    return not any(map(unknowns_of, exponents_of(pattern)))


def fixed_length(pattern: Pattern) -> int:
    """About how much of the word does not grow with p: 8 for a^p b^8, and 5 for a^(p+3) (ab)^p."""
    total = 0
    for base, exponent in pattern:
        times = sum(constants_of(exponent))
        if isinstance(base, str):
            total += times
        else:
            total += fixed_length(base) * max(times, 1)
    return total


def repeats_at(pattern: Pattern, p: int, start: int = 0) -> Iterator[tuple[int, int, int]]:
    """The start, the end and the base's length of each power whose exponent uses p."""
    for base, exponent in pattern:
        length = 1 if isinstance(base, str) else length_at(base, p) or 0
        times = value_of(exponent, {"p": p}) or 0
        if unknowns_of(exponent):
            yield start, start + length * times, length
        if not isinstance(base, str):
            for copy in range(min(times, 2)):
                yield from repeats_at(base, p, start + copy * length)
        start += length * times


def length_at(pattern: Pattern, p: int) -> int | None:
    """The length of the word for this p, or None if an exponent is negative or a fraction."""
    total = 0
    for base, exponent in pattern:
        length, times = 1 if isinstance(base, str) else length_at(base, p), value_of(exponent, {"p": p})
        if length is None or times is None:
            return None
        total += length * times
    return total


def word_at(pattern: Pattern, p: int) -> Word:
    """The word for a p at which it has a length. Raises BudgetSpentError if it is too long to write out."""
    if (length_at(pattern, p) or 0) > LONGEST_WORD:
        raise BudgetSpentError
    word: list[Terminal] = []
    for base, exponent in pattern:
        times = value_of(exponent, {"p": p})
        if times and (repeated := (base,) if isinstance(base, str) else word_at(base, p)):
            word += repeated * times
    return tuple(word)
