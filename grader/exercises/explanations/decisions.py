"""Membership, emptiness and finiteness, each decided with a witness."""

from contextlib import suppress
from typing import NamedTuple

from grader.exercises.assignment import WorkedStep
from grader.exercises.exhibits import Exhibit, GrammarExhibit, TableExhibit, TreeExhibit
from grader.exercises.explanations.conversions import worked_steps
from grader.exercises.explanations.cyk_tables import table_exhibit
from grader.exercises.explanations.derivations import derivation_exhibit, short_tree
from grader.exercises.explanations.variables import Explanation, explain_generating, explain_nullable
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.examples import first_words_inside
from grader.formal.finiteness import is_empty, is_finite
from grader.formal.grammar import Grammar, Word
from grader.formal.parsing.cyk import cyk_table, derives, leftmost_derivation
from grader.formal.parsing.evidence import why_infinite
from grader.formal.parsing.prefixes import longest_viable_prefix
from grader.formal.symbols import generating_rounds, useless
from grader.formal.transformations.trace import Marked
from grader.formal.transformations.useless import remove_useless
from grader.notation.grammars.writing import write_form, write_symbol, write_word

_LONGEST_WORD_TABLED = 16
_MOST_WORDS_LISTED = 12
_LISTING_BUDGET = 100_000
_PREFIX_BUDGET = 500_000


class Decision(NamedTuple):
    answer: bool
    steps: list[WorkedStep]


def membership(grammar: Grammar, word: Word) -> Decision:
    answer = derives(grammar, word)
    message, exhibits = why_derived(grammar, word) if answer else why_not_derived(grammar, word)
    title, verb = (
        ("The word is derived", "derives") if answer else ("The word is not derived", "does not derive")
    )
    explanation = f"The grammar {verb} {write_word(word)}. {message}".strip()
    return Decision(answer, [WorkedStep(title=title, explanation=explanation, exhibits=list(exhibits))])


def why_derived(grammar: Grammar, word: Word) -> Explanation:
    tree = short_tree(grammar, word)
    if tree is None:
        return Explanation("Its derivation is too long to show.")
    derivation = derivation_exhibit(leftmost_derivation(tree), "A leftmost derivation")
    return Explanation("", [TreeExhibit.of(tree, "A parse tree"), derivation])


def why_not_derived(grammar: Grammar, word: Word) -> Explanation:
    if is_empty(grammar):
        return Explanation("It derives no word at all.")
    if foreign := [terminal for terminal in word if terminal not in grammar.terminals]:
        return Explanation(f"No rule writes {foreign[0]}.")
    if not word:
        return explain_nullable(grammar, grammar.start)
    sentences, exhibits = [], []
    with suppress(BudgetSpentError):
        viable = longest_viable_prefix(grammar, word, Budget(_PREFIX_BUDGET))
        sentences.append(
            f"No word of the language begins with {write_word(word[: viable + 1])}."
            if viable < len(word)
            else "Only longer words of the language begin like this."
        )
    if 1 < len(word) <= _LONGEST_WORD_TABLED and any(map(any, table := cyk_table(grammar, word))):
        sentences.append(
            "The table has the variables that derive each substring, and "
            f"{write_symbol(grammar.start)} is not in the cell of the whole word."
        )
        exhibits.append(table_exhibit(grammar, word, table))
    return Explanation(" ".join(sentences), exhibits)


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
        explanation += f" Shortest first, it has {', '.join(map(write_word, words))}."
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
