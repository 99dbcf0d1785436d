"""The fewest corrections found that give a set the words of a grammar."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.comparison import Comparison
from grader.formal.grammar import Grammar, Word
from grader.formal.sets import syntax as s
from grader.formal.sets.comparison import table_of
from grader.formal.sets.edits import SetEdit, edits_of
from grader.formal.sets.membership import Membership
from grader.formal.word_sets.diagrams import Diagrams

MOST_CORRECTIONS = 3
_BEAM, _MOST_CONFIRMED = 6, 4
_LONGEST, _WORDS_OF_A_LENGTH, _MOST_WORDS = 12, 3, 16
_WORK_PER_SET, _WORK_PER_NODE = 40_000, 25


def sample_words(grammar: Grammar, budget: Budget) -> dict[Word, bool]:
    """Return some short words of the grammar and their neighbours, each with whether it is derived."""
    store = Diagrams(grammar.terminals, budget)
    table = table_of(grammar, store)
    inside = (islice(store.words(table.words(n)), _WORDS_OF_A_LENGTH) for n in range(_LONGEST + 1))
    words: list[Word] = [(), *islice((word for some in inside for word in some), _MOST_WORDS)]
    for word in words.copy():
        words += [word[1:], word[:-1], word[::-1]]
        words += [near for letter in grammar.terminals[:3] for near in ((letter, *word), (*word, letter))]
    return {word: store.contains(table.words(len(word)), word) for word in sorted(words, key=len)}


def repair_set(
    answer: s.SetLanguage,
    reference: Grammar,
    difference: Comparison,
    confirm: Callable[[s.SetLanguage], Comparison],
    budget: Budget,
) -> tuple[SetEdit, ...] | None:
    """Search in a beam. Sample words rank the edits, and `confirm` checks one that gets them all right."""
    with suppress(BudgetSpentError):
        sample = dict(_counterexamples(difference)) | sample_words(reference, budget)
        beam: list[tuple[SetEdit, ...]] = [()]
        seen, confirmed = {answer.expression}, 0
        for _ in range(MOST_CORRECTIONS):
            ranked: list[tuple[int, tuple[SetEdit, ...]]] = []
            for plan in beam:
                for edit in edits_of(plan[-1].result if plan else answer.expression, reference.terminals):
                    budget.spend(_WORK_PER_NODE * sum(1 for _ in edit.result.walk()))
                    if edit.result in seen:
                        continue
                    seen.add(edit.result)
                    language = s.SetLanguage(edit.result, answer.alphabet)
                    limit = ranked[-1][0] if len(ranked) == _BEAM else len(sample)
                    errors = _errors(language, sample, max(limit, 1), budget)
                    if not errors and (confirmed := confirmed + 1) <= _MOST_CONFIRMED:
                        if (comparison := confirm(language)).equal:
                            return (*plan, edit)
                        sample = dict(_counterexamples(comparison)) | sample
                    ranked = sorted([*ranked, (errors, (*plan, edit))], key=lambda pair: pair[0])[:_BEAM]
            beam = [plan for _, plan in ranked]
    return None


def _counterexamples(comparison: Comparison) -> Iterator[tuple[Word, bool]]:
    sides = ((comparison.missing, True), (comparison.extra, False))
    return ((word, belongs) for word, belongs in sides if word is not None)


def _errors(language: s.SetLanguage, sample: dict[Word, bool], limit: int, budget: Budget) -> int:
    """Count the words that the set gets wrong, up to the limit."""
    errors = 0
    with suppress(BudgetSpentError), budget.part(_WORK_PER_SET) as part:
        membership = Membership(language.alphabet, part)
        for word, belongs in sample.items():
            errors += membership.decide(language.expression, word) != belongs
            if errors == limit:
                break
        return errors
    return limit
