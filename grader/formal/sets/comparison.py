"""Whether a set and a grammar, or two sets, have the same words."""

from contextlib import suppress
from typing import TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.comparison import Comparison, compare
from grader.formal.grammar import Grammar
from grader.formal.numbered import number
from grader.formal.sets.listing import SetTable
from grader.formal.sets.syntax import SetLanguage
from grader.formal.sets.to_grammar import grammar_of_set
from grader.formal.word_sets.diagrams import Diagrams
from grader.formal.word_sets.word_table import WordTable

SetOrGrammar: TypeAlias = SetLanguage | Grammar

# The stages of the word-by-word comparison after the required length: a length, and the total work up to it.
_REQUIRED_WORK = 6_000_000
_DEEPER = ((24, 1_500_000), (64, 400_000))


def compare_languages(
    reference: SetOrGrammar, answer: SetOrGrammar, length: int = 8, *, ignore_empty_word: bool = False
) -> Comparison:
    """Compare two languages: as grammars if both have one, and otherwise word by word.

    `equal` is True only with a proof, or after all words up to at least `length` were compared.
    """
    one, other = (side if isinstance(side, Grammar) else grammar_of_set(side) for side in (reference, answer))
    if one and other:
        return compare(one, other, length, ignore_empty_word=ignore_empty_word)
    return _word_by_word(one or reference, other or answer, length, ignore_empty_word)


def alphabet_of(language: SetOrGrammar) -> tuple[str, ...]:
    return language.terminals if isinstance(language, Grammar) else language.alphabet


def table_of(language: SetOrGrammar, store: Diagrams) -> WordTable | SetTable:
    """Return the language's words by length. Raises BudgetSpentError."""
    if isinstance(language, Grammar):
        return WordTable(number(language), store)
    return SetTable(language, store)


def _word_by_word(
    reference: SetOrGrammar, answer: SetOrGrammar, required: int, ignore_empty_word: bool
) -> Comparison:
    store = Diagrams((*alphabet_of(reference), *alphabet_of(answer)), Budget(_REQUIRED_WORK))
    agreed, spent = -1, 0
    with suppress(BudgetSpentError):
        wanted, found = table_of(reference, store), table_of(answer, store)
        for longest, work in ((required, _REQUIRED_WORK), *_DEEPER):
            store.budget = Budget(granted := max(0, work - spent))
            for length in range(agreed + 1, longest + 1):
                one, other = wanted.words(length), found.words(length)
                if one != other and (length or not ignore_empty_word):
                    budget = Budget(_REQUIRED_WORK)
                    missing = store.first_word_outside(one, other, budget)
                    return Comparison(
                        False, True, length, missing, store.first_word_outside(other, one, budget)
                    )
                agreed = length
            spent += granted - store.budget.left
    return Comparison(True if agreed >= required else None, False, agreed if agreed >= 0 else None)
