"""Do two grammars derive the same words?"""

from dataclasses import dataclass
from typing import Literal

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.diagrams import Diagrams
from grader.formal.grammar import Grammar, Word
from grader.formal.numbered import number
from grader.formal.word_table import WordTable


@dataclass(frozen=True)
class Comparison:
    """`equal` is None when nothing may be concluded; unless `proved`, it holds up to `checked_length` only.

    `missing` and `extra` are the first of the shortest such words if `shortest`, and otherwise only examples.
    A difference too long to spell out is named by `unspelled` alone.
    """

    equal: bool | None
    proved: bool
    checked_length: int | None
    missing: Word | None = None
    extra: Word | None = None
    shortest: bool = True
    unspelled: Literal["missing", "extra"] | None = None


def compare(
    reference: Grammar, answer: Grammar, length: int = 16, *, ignore_empty_word: bool = False
) -> Comparison:
    store = Diagrams(reference.terminals + answer.terminals, Budget(8_000_000))
    expected, given = WordTable(number(reference), store), WordTable(number(answer), store)
    for n in range(ignore_empty_word, length + 1):
        try:
            one, other = expected.words(n), given.words(n)
            if one != other:
                missing, extra = store.first_word_outside(one, other), store.first_word_outside(other, one)
                return Comparison(False, True, n, missing, extra)
        except BudgetSpentError:
            return Comparison(None, False, n - 1)
    return Comparison(True, False, length)


def agreement(
    reference: Grammar, answer: Grammar, length: int = 16, *, ignore_empty_word: bool = False
) -> float:
    """Of the words that either derives, the share that both do, averaged over the lengths."""
    store = Diagrams(reference.terminals + answer.terminals, Budget(2_000_000))
    expected, given = WordTable(number(reference), store), WordTable(number(answer), store)
    shares = []
    for n in range(ignore_empty_word, length + 1):
        try:
            one, other = expected.words(n), given.words(n)
            if either := store.count(store.union(one, other)):
                shares.append((store.count(one) + store.count(other) - either) / either)
        except BudgetSpentError:
            break
    return sum(shares) / len(shares) if shares else 0.0


def reachable_length(reference: Grammar, length: int) -> int:
    table = WordTable(number(reference), Diagrams(reference.terminals, Budget(4_000_000)))
    for n in range(length + 1):
        try:
            table.words(n)
        except BudgetSpentError:
            return n - 1
    return length
