"""A plainer counterexample: over two or three letters, all words can be compared much further."""

from collections.abc import Collection
from contextlib import suppress
from itertools import chain, combinations, islice

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.bounded import BoundedComparison
from grader.formal.comparing.diagrams import MAX_LENGTH
from grader.formal.comparing.language import Language
from grader.formal.comparing.references import Reference
from grader.formal.grammar import Grammar, Terminal, Variable, Word

_MOST_ALPHABETS = 16
_SHARES = 6  # One alphabet may take this part of the work that is left. Most need next to none.
# Preparing a grammar for each alphabet is not counted as work, so large ones are left alone.
_MOST_SYMBOLS = 2_000


def plainer_word(source: Language, other: Language, word: Word, budget: Budget) -> Word:
    """Given a word that `source` has and `other` lacks: one that is no longer, and no later among equals."""
    letters = sorted(set(word))
    if source.symbols + other.symbols > _MOST_SYMBOLS:
        return word
    subsets = chain.from_iterable(combinations(letters, size) for size in (1, 2, 3) if size < len(letters))
    for alphabet in islice(subsets, _MOST_ALPHABETS):
        with suppress(BudgetSpentError):
            inside, outside = Reference(_over(source, alphabet)), Language(_over(other, alphabet))
            sides = BoundedComparison(inside, outside.numbered, ignore_empty_word=True)
            found, _ = sides.advance(min(len(word), MAX_LENGTH), budget.left // _SHARES) or (None, None)
            budget.spend(sides.work)
            if found and (len(found), found) < (len(word), word):
                word = found
    return word


def _over(language: Language, alphabet: Collection[Terminal]) -> Grammar:
    """A grammar for the words that have no other letters."""
    rules = (
        rule
        for rule in language.grammar.rules
        if all(isinstance(symbol, Variable) or symbol in alphabet for symbol in rule.right)
    )
    return Grammar(language.grammar.start, tuple(rules))
