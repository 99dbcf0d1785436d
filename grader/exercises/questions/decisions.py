"""Membership, emptiness and finiteness, each decided with a witness."""

from typing import NamedTuple

from grader.exercises.assignment import WorkedStep
from grader.exercises.exhibits import Exhibit, GrammarExhibit, TableExhibit
from grader.exercises.questions.cyk_working import table_exhibit
from grader.exercises.questions.derivations import derivation_steps
from grader.exercises.questions.shown import derivation_exhibit
from grader.exercises.questions.variable_sets import explain_generating, explain_nullable
from grader.exercises.working import worked_steps
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.cyk import cyk_table, derives
from grader.formal.evidence import why_infinite
from grader.formal.examples import first_words_inside
from grader.formal.finiteness import is_empty, is_finite
from grader.formal.grammar import Grammar, Word
from grader.formal.symbols import generating_rounds, useless
from grader.formal.trace import Marked
from grader.formal.useless import remove_useless
from grader.notation.writing import write_form, write_symbol, write_word

_LONGEST_WORD_TABLED = 16
_MOST_WORDS_LISTED = 12
_LISTING_BUDGET = 100_000


class Decision(NamedTuple):
    answer: bool
    steps: list[WorkedStep]


def membership(grammar: Grammar, word: Word) -> Decision:
    written = write_word(word)
    if derives(grammar, word):
        derived = WorkedStep(title="The word is derived", explanation=f"The grammar derives {written}.")
        return Decision(True, [derived, *derivation_steps(grammar, word, "leftmost")])
    exhibits: list[Exhibit] = []
    if foreign := [terminal for terminal in word if terminal not in grammar.terminals]:
        reason = f"No rule writes {foreign[0]}."
    elif not word:
        reason = explain_nullable(grammar, grammar.start).message
    else:
        reason = (
            "Finding the variables that derive each substring, shortest first, does not put "
            f"{write_symbol(grammar.start)} in the cell of the whole word."
        )
        if len(word) <= _LONGEST_WORD_TABLED:
            exhibits.append(table_exhibit(grammar, word, cyk_table(grammar, word)))
    explanation = f"The grammar does not derive {written}. {reason}"
    return Decision(
        False, [WorkedStep(title="The word is not derived", explanation=explanation, exhibits=exhibits)]
    )


def emptiness(grammar: Grammar) -> Decision:
    answer = is_empty(grammar)
    claim = "The language is empty" if answer else "The language is not empty"
    reason = explain_generating(grammar, grammar.start)
    result = WorkedStep(title=claim, explanation=f"{reason.message} {claim}.", exhibits=list(reason.exhibits))
    rounds = worked_steps([Marked("generating", grammar, generating_rounds(grammar))])
    return Decision(answer, [*rounds, result])


def finiteness(grammar: Grammar) -> Decision:
    answer = is_finite(grammar)
    return Decision(answer, [_why_finite(grammar) if answer else _why_infinite(grammar)])


def _why_finite(grammar: Grammar) -> WorkedStep:
    title = "The language is finite"
    if is_empty(grammar):
        return WorkedStep(title=title, explanation="The language is empty, and so it is finite.")
    explanation = "No useful variable derives itself with a terminal beside it, so the language is finite."
    exhibits: list[Exhibit] = []
    if useless(grammar):
        exhibits.append(
            GrammarExhibit.of(remove_useless(grammar), "Without useless variables", before=grammar)
        )
    if words := _first_words(grammar):
        explanation += f" Its shortest words: {', '.join(map(write_word, words))}."
    return WorkedStep(title=title, explanation=explanation, exhibits=exhibits)


def _first_words(grammar: Grammar) -> list[Word]:
    try:
        return first_words_inside(grammar, _MOST_WORDS_LISTED, _LONGEST_WORD_TABLED, Budget(_LISTING_BUDGET))
    except BudgetSpentError:
        return []


def _why_infinite(grammar: Grammar) -> WorkedStep:
    title = "The language is infinite"
    try:
        pump = why_infinite(grammar)
    except BudgetSpentError:
        explanation = (
            "A useful variable derives itself with terminals beside it, so the language is infinite."
        )
        return WorkedStep(title=title, explanation=explanation)
    name = write_symbol(pump.variable)
    parts = {f"Reach {name}": pump.approach, "The loop": pump.loop, "Leave the loop": pump.ending}
    words = [[str(times), write_word(pump.word(times))] for times in range(4)]
    return WorkedStep(
        title=title,
        explanation=f"{name} derives {write_form(pump.loop[-1])}. Each turn of this loop adds terminals, "
        "so the language is infinite.",
        exhibits=[
            *(derivation_exhibit(forms, caption) for caption, forms in parts.items() if len(forms) > 1),
            TableExhibit(header=["Turns", "Word"], rows=words),
        ],
    )
