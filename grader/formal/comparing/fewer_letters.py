"""Shortening a long counterexample by searching over a few of its letters.

Over one, two or three letters, all words can be compared to a much greater length.
"""

from collections.abc import Collection
from contextlib import suppress
from itertools import chain, combinations, islice

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.bounded import BoundedComparison
from grader.formal.comparing.prepared_grammar import PreparedGrammar
from grader.formal.comparing.references import Reference
from grader.formal.grammar import Grammar, Terminal, Variable, Word
from grader.formal.word_sets.diagrams import MAX_LENGTH

_MOST_ALPHABETS = 16
_SHARES = 6  # One alphabet may take a sixth of the work that is left. Most need far less.
# Preparing a grammar for each alphabet is not counted as work, so large ones are left alone.
_MOST_SYMBOLS = 2_000


def plainer_word(source: PreparedGrammar, other: PreparedGrammar, word: Word, budget: Budget) -> Word:
    """Look for a shorter or alphabetically earlier word that, like `word`, is in `source` and not in `other`.

    Returns `word` itself if none is found.
    """
    letters = sorted(set(word))
    if source.symbols + other.symbols > _MOST_SYMBOLS:
        return word
    subsets = chain.from_iterable(combinations(letters, size) for size in (1, 2, 3) if size < len(letters))
    for alphabet in islice(subsets, _MOST_ALPHABETS):
        with suppress(BudgetSpentError):
            inside = Reference(_restricted(source.grammar, alphabet))
            outside = PreparedGrammar(_restricted(other.grammar, alphabet))
            sides = BoundedComparison(inside, outside.numbered, ignore_empty_word=True)
            found, _ = sides.advance(min(len(word), MAX_LENGTH), budget.left // _SHARES) or (None, None)
            budget.spend(sides.work)
            if found and (len(found), found) < (len(word), word):
                word = found
    return word


def _restricted(grammar: Grammar, alphabet: Collection[Terminal]) -> Grammar:
    """Return a grammar for those of the language's words that use only this alphabet."""
    rules = (
        rule
        for rule in grammar.rules
        if all(isinstance(symbol, Variable) or symbol in alphabet for symbol in rule.right)
    )
    return Grammar(grammar.start, tuple(rules))
