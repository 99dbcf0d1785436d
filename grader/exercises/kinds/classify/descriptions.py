"""Marks the evidence that a language is in a class: an expression, an automaton or a grammar for it."""

from contextlib import suppress

from grader.exercises import credit
from grader.exercises.automata.automaton_answers import AutomatonAnswers
from grader.exercises.automata.demands import Demands
from grader.exercises.automata.regex_answers import RegexAnswers
from grader.exercises.given_language import GivenLanguage
from grader.exercises.grammars.marking import mark_grammar
from grader.exercises.grammars.set_standard import standard_for_set
from grader.exercises.kinds.classify.evidence import Description
from grader.exercises.kinds.classify.known_class import KnownClass
from grader.exercises.questions.marks import incorrect
from grader.exercises.regular_reference import held_to_the_set
from grader.exercises.report import LanguageReport, Report
from grader.exercises.wording import spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Word
from grader.formal.pumping.game import Game
from grader.formal.pumping.scale import scale_of
from grader.formal.pumping.witnesses import telling_words
from grader.notation.grammars.reading import read_grammar
from grader.notation.pumping.classifications import LanguageClass

_LONG_WORDS_WORK = 3_000_000


def mark_description(known: KnownClass, answer: Description, claim: LanguageClass) -> Report:
    """Mark it as the kinds `language` and `regular` would."""
    return _mark_regular(known, answer) if claim == "regular" else _mark_grammar(known, answer)


def _mark_grammar(known: KnownClass, answer: Description) -> Report:
    standard = standard_for_set(known.language, strictness=known.strictness)
    report = mark_grammar(read_grammar(answer.text, known.language.alphabet), standard)
    if report.verdict != "correct" or known.given.grammar or not report.language:
        return report
    # The set has no grammar that we know of, so agreement on short words is weak evidence.
    if refuted := _refuted(known, answer.language, "context-free"):
        return refuted
    is_far_enough = (report.language.checked_length or 0) >= scale_of(known.language).horizon("regular")
    return report if is_far_enough else _undecided(answer.language)


def _mark_regular(known: KnownClass, answer: Description) -> Report:
    own, alphabet = answer.language, known.language.alphabet
    if known.as_regular is None:  # The language is probably not regular, so only a counterexample counts.
        assert own.automaton is not None
        if refuted := _refuted(known, own, "regular"):
            return refuted
        found = known.given.compare(own.automaton)
        word = found.extra if found.missing is None else found.missing
        return _undecided(own) if word is None else _wrong_on(own, word, found.missing is not None)
    if own.key == "grammar":
        return _mark_grammar(known, answer)
    reference, checked_length = known.as_regular
    shared = (reference, reference, alphabet, True, known.strictness)
    if own.key == "regex":
        report = RegexAnswers(*shared, "union").mark(answer.text)
    else:
        demands = Demands("transition-graph", alphabet, word_edges=True, complete=False, minimal=False)
        report = AutomatonAnswers(*shared, demands).mark(answer.text)
    return report if checked_length is None else held_to_the_set(report, known.given, checked_length)


def _refuted(known: KnownClass, own: GivenLanguage, claim: LanguageClass) -> Report | None:
    """Find a word that the answer gets wrong, from a pumping argument that no such answer exists."""
    against, budget = known.arguments_against(claim), Budget(_LONG_WORDS_WORK)
    if against.model is None:
        return None
    with suppress(BudgetSpentError):
        for word, is_member in telling_words(Game(known.language, against.lemma), against.model, budget):
            if own.contains(word, budget) != is_member:
                return _wrong_on(own, word, is_member)
    return None


def _wrong_on(own: GivenLanguage, word: Word, is_member: bool) -> Report:
    verb, place = ("leaves out", "in") if is_member else ("gives", "not in")
    summary = f"Your {_noun(own)} {verb} {spelled(word)}, which is {place} the language."
    missing, extra = (list(word), None) if is_member else (None, list(word))
    language = LanguageReport(equal=False, proved=True, checked_length=None, missing=missing, extra=extra)
    return incorrect(summary, credit.for_guess("has another language"), []).model_copy(
        update={"language": language}
    )


def _undecided(own: GivenLanguage) -> Report:
    summary = (
        f"Your {_noun(own)} could not be compared with the set far enough. Your instructor will look at it."
    )
    return Report(verdict="undecided", score=0, summary=summary)


def _noun(own: GivenLanguage) -> str:
    return "expression" if own.key == "regex" else own.key
