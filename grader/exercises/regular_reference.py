"""The automaton that answers are compared with, whichever key gives the language."""

from collections.abc import Sequence
from typing import NamedTuple

from grader.exercises.assignment import AssignmentError
from grader.exercises.given_language import GivenLanguage
from grader.exercises.report import Report
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, Terminal, Word
from grader.formal.regular.automata import Automaton
from grader.formal.regular.linear import is_left_linear, is_right_linear
from grader.notation.grammars.writing import write_rule

_MEMBERSHIP_BUDGET = 3_000_000
_MOST_LEARNT_STATES = 40
_MOST_GUESSES = 8


class RegularReference(NamedTuple):
    automaton: Automaton
    checked_length: int | None = None
    """Set if the automaton was learnt from a set's words, and so is known to be right only up to there."""


def require_regular(given: GivenLanguage) -> None:
    """Raise ValueError for a grammar that is neither right-linear nor left-linear."""
    if isinstance(grammar := given.value, Grammar) and given.automaton is None:
        not_right, not_left = (
            next(rule for rule in grammar.rules if not fits(rule))
            for fits in (is_right_linear, is_left_linear)
        )
        raise ValueError(
            f"grammar: The grammar is not regular: {write_rule(not_right)} is not right-linear, "
            f"and {write_rule(not_left)} is not left-linear."
        )


def reference_for(given: GivenLanguage, alphabet: Sequence[Terminal]) -> RegularReference:
    if given.automaton:
        return RegularReference(given.automaton)
    # Only a set that does not compile needs these, and they would slow every start.
    from grader.formal.comparing.comparison import Comparison
    from grader.formal.pumping.scale import scale_of
    from grader.formal.regular.learning import learn_dfa

    budget, comparisons = Budget(_MEMBERSHIP_BUDGET), list[Comparison]()

    def counterexample(dfa: Automaton) -> Word | None:
        comparisons.append(found := given.compare(dfa))
        if found.equal is None or len(comparisons) > _MOST_GUESSES:
            raise BudgetSpentError
        return found.extra if found.missing is None else found.missing

    try:
        dfa = learn_dfa(
            alphabet, lambda word: given.contains(word, budget), counterexample, _MOST_LEARNT_STATES
        )
    except BudgetSpentError:
        dfa = None
    if dfa and comparisons[-1].proved:
        return RegularReference(dfa)
    # A language that is not regular goes on giving counterexamples, right up to the length that is checked.
    lengths = [comparison.checked_length or 0 for comparison in comparisons]
    is_settled = dfa and 3 * max(lengths[:-1], default=0) <= 2 * lengths[-1]
    # Short words say nothing about a condition such as n ≥ 70.
    horizon = 0 if given.as_set is None else scale_of(given.as_set).horizon("regular")
    if dfa is None or not is_settled or horizon > lengths[-1]:
        raise AssignmentError(
            "set: grader found no automaton for it. If it is regular, give it as regex or automaton, "
            "with hidden = true and the set in the prompt."
        )
    return RegularReference(dfa, lengths[-1])


def held_to_the_set(report: Report, given: GivenLanguage, checked_length: int) -> Report:
    """Correct a report that was made against a learnt automaton, so that it claims only what is known."""
    if not (language := report.language) or language.equal is None:
        return report
    if language.equal:
        summary = (
            f"{report.summary} That was checked on every word up to length {checked_length}, not proved."
        )
        language = language.model_copy(update={"proved": False, "checked_length": checked_length})
        return report.model_copy(update={"summary": summary, "language": language})
    try:
        is_confirmed = all(
            word is None or given.contains(tuple(word), Budget(_MEMBERSHIP_BUDGET)) == is_member
            for word, is_member in ((language.missing, True), (language.extra, False))
        )
    except BudgetSpentError:
        is_confirmed = False
    if not is_confirmed:
        return Report(verdict="undecided", score=0, summary="Your answer could not be compared with the set.")
    caveat = f" The language itself is known here only up to length {checked_length}."
    findings = [
        finding.model_copy(update={"message": finding.message + caveat * (finding.code == "repair")})
        for finding in report.findings
    ]
    return report.model_copy(update={"findings": findings})
