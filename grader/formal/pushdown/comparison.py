"""Whether a pushdown automaton accepts the words of a grammar. It is compared through its own grammar."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.bounded import BoundedComparison
from grader.formal.comparing.comparison import Comparison, compare
from grader.formal.comparing.references import prepared
from grader.formal.grammar import Grammar
from grader.formal.numbered import number
from grader.formal.pushdown.automata import Pda
from grader.formal.pushdown.runs import accepts
from grader.formal.pushdown.tidying import tidy, with_endings_moved_out
from grader.formal.pushdown.to_grammar import grammar_of

_BUILDING_WORK, _TIDYING_WORK, _RESHAPING_WORK, _CONFIRMING_WORK = 200_000, 600_000, 60_000, 100_000
_GLANCE = (10, 60_000)
_PROOF_EFFORT = 0.04
# In rules. For a larger grammar, preparing each further shape would cost more than it is worth.
_LARGEST_RESHAPED = 400


def tidy_grammar_of(pda: Pda, effort: float = 1) -> Grammar | None:
    """Return a small grammar for the automaton's language, or None if it has too many rules to build."""
    try:
        grammar = grammar_of(pda, Budget(int(_BUILDING_WORK * effort)))
    except BudgetSpentError:
        return None
    return tidy(grammar, Budget(int(_TIDYING_WORK * effort)))


def compare_in_any_shape(reference: Grammar, answer: Grammar, length: int, effort: float = 1) -> Comparison:
    """Like `compare`, but first look for a quick proof between other shapes of the two grammars."""
    spent = 0
    if len(answer.rules) <= _LARGEST_RESHAPED and _agree_at_a_glance(reference, answer):
        for one, other in dict.fromkeys(_shapes(reference, answer)):
            found = compare(one, other, length, effort=_PROOF_EFFORT * effort)
            spent += found.work
            if found.proved and found.equal:
                return replace(found, work=spent)
    found = compare(reference, answer, length, effort=effort)
    return replace(found, work=spent + found.work)


def confirm(pda: Pda, comparison: Comparison) -> None:
    """Run the automaton itself on the counterexamples, unless that is too costly.

    Raises RuntimeError if one is false, since no grade is better than one that comes from our own bug.
    """
    with suppress(BudgetSpentError):
        for word, is_accepted in ((comparison.missing, False), (comparison.extra, True)):
            if word is not None and accepts(pda, word, Budget(_CONFIRMING_WORK)) != is_accepted:
                raise RuntimeError(f"A run does not confirm the counterexample {word}")


def _agree_at_a_glance(reference: Grammar, answer: Grammar) -> bool:
    try:
        sides = BoundedComparison(prepared(reference), number(answer), ignore_empty_word=False)
    except BudgetSpentError:
        return False
    return sides.advance(*_GLANCE) is None


def _shapes(reference: Grammar, answer: Grammar) -> Iterator[tuple[Grammar, Grammar]]:
    reshaped = with_endings_moved_out(answer, Budget(_RESHAPING_WORK))
    yield reference, reshaped
    yield reference, answer
    if len(reference.rules) <= _LARGEST_RESHAPED:
        yield with_endings_moved_out(reference, Budget(_RESHAPING_WORK)), reshaped
