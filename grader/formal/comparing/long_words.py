"""Looking for a difference beyond the lengths that were compared in full."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from random import Random

from grader.formal.bit_sets import lowest, members
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.language import Language
from grader.formal.comparing.lengths import LONGEST_WORD, Lengths
from grader.formal.grammar import Terminal, Word
from grader.formal.numbered import NumberedGrammar, Right
from grader.formal.parsing.earley import recognises

_DRAWING_WORK = 300_000
_FEWEST_WORDS_PARSED = 4
_WORDS_PER_LENGTH = 3
_SUSPECT_LENGTHS = 3
_WORDS_PER_SUSPECT_LENGTH = 8
_LONGEST_PIECE = 4
_MOST_PIECES = 20
_SEED = 1956


def long_word_outside(source: Language, other: Language, checked: int, budget: Budget) -> Word | None:
    """A word of `source` that `other` lacks, given that they agree up to the length `checked`.

    Three searches share the budget for parsing. The same grammars always get the same words.
    """
    if lacking := source.lengths.present & other.lengths.absent:
        with suppress(BudgetSpentError):
            return source.lengths.draw(lowest(lacking), Random(_SEED), Budget(_DRAWING_WORK))

    def is_rejected(word: Word, share: Budget) -> bool:
        return not recognises(other.numbered, word, share)

    def is_lacking(word: Word, share: Budget) -> bool:
        return recognises(source.numbered, word, share) and is_rejected(word, share)

    searches = (
        ((sum(parts, ()) for parts in _late_uses(source.numbered, checked)), is_rejected),
        (_near_misses(other.numbered, source.numbered, checked), is_lacking),
        (_drawn_words(source.lengths, checked, other.horizon), is_rejected),
    )
    work = budget.left // len(searches)
    for words, test in searches:
        with suppress(BudgetSpentError), budget.part(work) as part:
            if word := _first_that_passes(words, test, part):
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
    return any(length > LONGEST_WORD for length, _, _ in grammar.first_uses)


def _first_that_passes(
    words: Iterator[Word], test: Callable[[Word, Budget], bool], budget: Budget
) -> Word | None:
    work, tried = budget.left // _FEWEST_WORDS_PARSED, set()
    for word in words:
        budget.spend()
        if word not in tried:
            tried.add(word)
            with suppress(BudgetSpentError), budget.part(work) as share:
                if test(word, share):
                    return word
    return None


def _drawn_words(lengths: Lengths, checked: int, suspect: int) -> Iterator[Word]:
    """Some from the suspect length on, if that is not checked, and then a few of ever greater lengths."""
    random, budget = Random(_SEED), Budget(_DRAWING_WORK)
    if checked < suspect <= LONGEST_WORD:
        for length in (
            list(members(lengths.present & -1 << suspect))[:_SUSPECT_LENGTHS] * _WORDS_PER_SUSPECT_LENGTH
        ):
            yield lengths.draw(length, random, budget)
    least = checked + 1
    while longer := lengths.present & -1 << least:
        for _ in range(_WORDS_PER_LENGTH):
            yield lengths.draw(lowest(longer), random, budget)
        least = lowest(longer) * 5 // 4 + 1


def _late_uses(grammar: NumberedGrammar, checked: int) -> Iterator[tuple[Word, Word, Word]]:
    """A shortest word for each rule that is in none up to `checked`, the longest first.

    It comes in three parts, of which the rule derives the middle one.
    """
    uses = sorted(grammar.first_uses, reverse=True)
    ways_up: dict[int, tuple[int, Right, Right]] = {}
    for length, left, right in uses:
        for at, child in enumerate(right):
            if grammar.context[child] + grammar.shortest[child] == length:
                ways_up[child] = left, right[:at], right[at + 1 :]
    budget = Budget(_DRAWING_WORK)
    for length, symbol, right in uses:
        if checked < length <= LONGEST_WORD:
            before: Right = ()
            after: Right = ()
            while symbol != grammar.start:
                symbol, earlier, later = ways_up[symbol]
                before, after = earlier + before, after + later
                budget.spend(2 + length // 32)
            first, middle, last = (_shortest_word(grammar, form, budget) for form in (before, right, after))
            yield first, middle, last


def _near_misses(counter: NumberedGrammar, model: NumberedGrammar, checked: int) -> Iterator[Word]:
    """Words for the latest rules of `counter`, each with a short piece from `model` put in.

    A grammar that counts its way to one place, to leave out a word there, has its latest rules at that place.
    """
    budget = Budget(_DRAWING_WORK)
    rights = (right for _, _, right in model.first_uses if model.shortest_of(right) <= _LONGEST_PIECE)
    pieces: list[Word] = [(letter,) for letter in model.terminals]
    pieces += [_shortest_word(model, right, budget) for right in islice(rights, _MOST_PIECES)]
    for before, middle, after in _late_uses(counter, checked - _LONGEST_PIECE):
        for piece in [(), *pieces]:
            budget.spend(len(before) + len(middle) + len(after))
            yield before + piece + after
            for at in range(min(len(middle), _LONGEST_PIECE) + 1):
                yield before + middle[:at] + piece + middle[at:] + after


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
