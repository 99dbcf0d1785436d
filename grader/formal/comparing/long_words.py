"""Looking for a difference beyond the lengths that were compared in full."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from random import Random

from grader.formal.bit_sets import lowest, members
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.lengths import LONGEST_WORD, Lengths
from grader.formal.comparing.prepared_grammar import PreparedGrammar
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


def long_word_outside(
    source: PreparedGrammar, other: PreparedGrammar, checked: int, budget: Budget
) -> Word | None:
    """Search for a word of `source` that `other` lacks, given that they agree up to the length `checked`.

    First look for a length that only `source` has. Then three searches share the budget: words for rules that
    no short word uses, small changes to such words, and random words. The random seed is fixed, so the same
    grammars always get the same words.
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


def must_have_word_outside(source: PreparedGrammar, other: PreparedGrammar) -> bool:
    """Whether lengths or terminals alone show that `source` has a word that `other` lacks."""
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
    """Return the first word that passes the test. Skip any that costs over its share of the budget."""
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
    """Yield random words: several from the length `suspect` if it is unchecked, then ever longer ones."""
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
    """Yield a shortest word for each rule that no word up to the length `checked` uses, longest first.

    Each word comes in three parts, and the rule derives the middle one.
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


def _near_misses(counting: NumberedGrammar, model: NumberedGrammar, checked: int) -> Iterator[Word]:
    """Yield the late uses of the rules of `counting`, each with a short word from `model` put in.

    A grammar may count up to some length in order to leave out a word there. The rules that it uses last are
    then next to the gap, so a small change to their words can hit the missing word.
    """
    budget = Budget(_DRAWING_WORK)
    rights = (right for _, _, right in model.first_uses if model.shortest_of(right) <= _LONGEST_PIECE)
    pieces: list[Word] = [(letter,) for letter in model.terminals]
    pieces += [_shortest_word(model, right, budget) for right in islice(rights, _MOST_PIECES)]
    for before, middle, after in _late_uses(counting, checked - _LONGEST_PIECE):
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
