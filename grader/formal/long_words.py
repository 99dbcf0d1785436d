"""Looking for a difference beyond the lengths that were compared in full."""

from collections.abc import Iterator
from contextlib import suppress
from random import Random

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.cyk import derives
from grader.formal.grammar import Grammar, Terminal, Word
from grader.formal.language import Language
from grader.formal.lengths import LONGEST_WORD, Lengths
from grader.formal.numbered import NumberedGrammar, Right

_DRAWING_WORK = 300_000
_PARSING_WORK = 200_000
_PARSING_WORK_PER_WORD = 25_000
_WORDS_PER_LENGTH = 3
_SEED = 1956


def long_word_outside(source: Language, other: Language, checked: int) -> Word | None:
    """A word of `source` that `other` lacks, longer than `checked`. The same grammars get the same words."""
    if lacking := source.lengths.present & other.lengths.absent:
        with suppress(BudgetSpentError):
            return source.lengths.draw(_lowest(lacking), Random(_SEED), Budget(_DRAWING_WORK))
    for words in (_word_for_each_rule(source.numbered, checked), _drawn_words(source.lengths, checked)):
        with suppress(BudgetSpentError):
            if word := _first_rejected(words, other.grammar):
                return word
    return None


def must_have_word_outside(source: Language, other: Language) -> bool:
    """Whether `source` has a word that `other` lacks, for a reason that needs no word to be spelled out."""
    return (
        source.lengths.shortest < other.lengths.shortest
        or source.lengths.longest > other.lengths.longest
        or bool(source.lengths.present & other.lengths.absent)
        or not set(source.numbered.terminals) <= set(other.numbered.terminals)
    )


def has_untestable_rule(grammar: NumberedGrammar) -> bool:
    """Whether some rule is used only in words too long to try."""
    return any(length > LONGEST_WORD for length, _, _ in _first_uses(grammar))


def _first_rejected(words: Iterator[Word], grammar: Grammar) -> Word | None:
    total, tried = Budget(_PARSING_WORK), set()
    for word in words:
        if word not in tried:
            tried.add(word)
            share = Budget(_PARSING_WORK_PER_WORD)
            with suppress(BudgetSpentError):
                if not derives(grammar, word, share):
                    return word
            total.spend(_PARSING_WORK_PER_WORD - share.left)
    return None


def _drawn_words(lengths: Lengths, checked: int) -> Iterator[Word]:
    random, budget = Random(_SEED), Budget(_DRAWING_WORK)
    least = checked + 1
    while longer := lengths.present & -1 << least:
        for _ in range(_WORDS_PER_LENGTH):
            yield lengths.draw(_lowest(longer), random, budget)
        least = _lowest(longer) * 5 // 4 + 1


def _first_uses(grammar: NumberedGrammar) -> Iterator[tuple[int, int, Right]]:
    """Each rule, after the length of the shortest word that uses it."""
    for left in grammar.variables:
        for right in grammar.rules[left]:
            yield grammar.context[left] + grammar.shortest_of(right), left, right


def _word_for_each_rule(grammar: NumberedGrammar, checked: int) -> Iterator[Word]:
    """A shortest word for each rule that had no part in the words compared; the longest first."""
    uses = sorted(_first_uses(grammar), reverse=True)
    ways_up: dict[int, tuple[int, Right, Right]] = {}
    for length, left, right in uses:
        for at, child in enumerate(right):
            if grammar.context[child] + grammar.shortest[child] == length:
                ways_up[child] = left, right[:at], right[at + 1 :]
    budget = Budget(_DRAWING_WORK)
    for length, symbol, form in uses:
        if checked < length <= LONGEST_WORD:
            while symbol != grammar.start:
                symbol, before, after = ways_up[symbol]
                form = before + form + after
                budget.spend(2 + len(form) // 32)
            yield _shortest_word(grammar, form, budget)


def _shortest_word(grammar: NumberedGrammar, form: Right, budget: Budget) -> Word:
    word: list[Terminal] = []
    pending = list(reversed(form))
    while pending:
        budget.spend(2)
        if (symbol := pending.pop()) < len(grammar.terminals):
            word.append(grammar.terminals[symbol])
        else:
            pending += reversed(grammar.rules[symbol][0])
    return tuple(word)


def _lowest(lengths: int) -> int:
    return (lengths & -lengths).bit_length() - 1
