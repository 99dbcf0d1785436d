"""Finding a set for the given language: guess, and keep the first guess that is graded correct."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from grader.exercises.assignment import WorkedStep
from grader.exercises.exhibits import TextExhibit
from grader.exercises.given_language import set_exhibit
from grader.exercises.kinds.describe.marking import SetMarker
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar
from grader.formal.regular.linear import grammar_of_automaton
from grader.formal.regular.regex import Regex
from grader.formal.regular.state_elimination import eliminate_states
from grader.formal.sets import syntax as s
from grader.formal.sets.compiling.automata import DfaBuilder
from grader.formal.sets.guessing import by_conditions, by_exponents, by_variables, set_of_regex
from grader.notation.errors import NotationError
from grader.notation.grammars.writing import write_word
from grader.notation.sets.reading import read_set
from grader.notation.sets.writing import write_set

_GUESSING_WORK, _LISTING_WORK = 1_000_000, 100_000
_MOST_GUESSES, _LISTED_WORDS, _LONGEST_LISTED = 4, 12, 20


class ModelSet(NamedTuple):
    language: s.SetLanguage
    idea: str
    """How it is found, in a sentence. It is empty for the instructor's own answer."""


def find_model_set(marker: SetMarker) -> ModelSet | None:
    for expression, idea in _guesses(marker):
        with suppress(NotationError):
            alphabet = marker.given.alphabet
            language = read_set(write_set(s.SetLanguage(expression, alphabet)), alphabet)
            if not marker.is_restated_by(language) and marker.given.compare(language, marker.length).equal:
                return ModelSet(language, idea)
    return None


def _guesses(marker: SetMarker) -> Iterator[tuple[s.SetExpression, str]]:
    with suppress(BudgetSpentError):
        if marker.given.key == "grammar" and (found := by_exponents(marker.reference, Budget(_LISTING_WORK))):
            yield found, "Each rule that repeats its own variable gets an exponent, which counts its uses."
    with suppress(BudgetSpentError):
        for found in islice(by_conditions(marker.reference, Budget(_GUESSING_WORK)), _MOST_GUESSES):
            yield found, "Look for what all of these words have, and the other words lack."
    with suppress(BudgetSpentError, RecursionError):
        if isinstance(given := marker.given.value, Regex) and (
            found := by_variables(given, marker.given.alphabet)
        ):
            yield found, "Each starred word gets an exponent, and each choice among words a variable."
        if marker.given.automaton:
            dfa_rules = _smallest(marker)
            if found := by_exponents(dfa_rules, Budget(_LISTING_WORK)):
                yield found, "Each loop gets an exponent, which counts its rounds."
            regex = eliminate_states(marker.given.automaton, Budget(_LISTING_WORK)).regex
            yield set_of_regex(regex), "Eliminating states gives an expression, which is written with sets."


def _smallest(marker: SetMarker) -> Grammar:
    """Return the grammar of the minimal DFA."""
    assert marker.given.automaton is not None
    return grammar_of_automaton(
        DfaBuilder(marker.given.alphabet, Budget(_LISTING_WORK)).minimal(marker.given.automaton)
    )[0]


def steps_to(model: ModelSet, marker: SetMarker) -> list[WorkedStep]:
    words = []
    with suppress(BudgetSpentError):
        lengths = islice(marker.given.by_length(Budget(_LISTING_WORK)), _LONGEST_LISTED)
        for word in islice(chain.from_iterable(lengths), _LISTED_WORDS):
            words.append(write_word(word))
    comparison = marker.given.compare(model.language, marker.length)
    extent = (
        "proved for every length"
        if comparison.proved
        else f"checked up to length {comparison.checked_length}"
    )
    check = f"It has the same words as the {marker.noun}: this is {extent}." if comparison.equal else ""
    return [
        WorkedStep(title="List the shortest words", exhibits=[TextExhibit(text=", ".join(words) or "None")]),
        WorkedStep(
            title="Find the pattern" if model.idea else "The instructor's answer",
            explanation=f"{model.idea} {check}".strip(),
            exhibits=[set_exhibit(model.language)],
        ),
    ]
