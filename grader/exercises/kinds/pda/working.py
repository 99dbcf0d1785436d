"""Model answers by the textbook's constructions, with the steps that lead to them."""

from collections.abc import Sequence
from contextlib import suppress

from grader.exercises.assignment import WorkedStep
from grader.exercises.exhibits import GrammarExhibit, TableExhibit
from grader.exercises.kinds.pda.standard import PdaStandard
from grader.exercises.pda_runs import affordable_run, steps_of
from grader.exercises.shown_pda import conventions_of, pda_exhibit
from grader.exercises.wording import spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, Rule, Symbol, Variable
from grader.formal.names import FreshVariables
from grader.formal.pushdown.automata import Acceptance, Move, Pda
from grader.formal.pushdown.constructions import converted, top_down_pda
from grader.formal.pushdown.to_grammar import grammar_of
from grader.notation.machines.pushdown.writing import edge_of

_SHOWN_TRIPLES_WORK = 3_000
_SHOWN_WORD_LENGTH = 4
_ENDINGS: dict[Acceptance, str] = {
    "final-state": "The marker shows again when the whole form is matched. Then move to the final state.",
    "both": "The marker shows again when the whole form is matched. Pop it, and move to the final state.",
}


def from_grammar(grammar: Grammar, standard: PdaStandard) -> tuple[Pda, list[WorkedStep]]:
    pda = top_down_pda(grammar, standard.stack_start, standard.acceptance or "final-state")
    first, *others = pda.moves
    looping = [move for move in others if move.source == move.target]
    marker = "" if pda.acceptance == "empty-stack" else ", above a marker for the bottom"
    steps = [
        WorkedStep(
            title="A grammar for the language",
            explanation="The automaton will guess a leftmost derivation, and keep on its stack the part of "
            "the sentential form that it has not yet matched with the input.",
            exhibits=[GrammarExhibit.of(grammar)],
        ),
        _adding("Begin the derivation", f"Put the start variable on the stack{marker}.", [first]),
        _adding(
            "A move for each rule",
            "Replace a variable on top by one of its right sides, reading nothing.",
            [move for move in looping if not move.read],
        ),
        _adding(
            "A move for each terminal",
            "A terminal on top must be the next symbol of the input. Read it, and pop it.",
            [move for move in looping if move.read],
        ),
    ]
    if pda.acceptance in _ENDINGS:
        steps.append(_adding("Accept", _ENDINGS[pda.acceptance], others[-1:]))
    return pda, [*steps, *finished(pda, standard, "The automaton")]


def from_pda(given: Pda, standard: PdaStandard) -> tuple[Pda, list[WorkedStep]]:
    pda = converted(given, standard.stack_start, standard.acceptance or "final-state")
    first, *others = (move for move in pda.moves if move not in given.moves)
    if given.acceptance != "final-state":
        ending = "The marker is on top exactly when the old stack is empty. Pop it and move to a new state"
    else:
        ending = "From each old final state, move to a new state"
    ending += ", which empties the stack." if any(m.source == m.target for m in others) else "."
    steps = [
        _adding(
            "Mark the bottom of the stack",
            "A new start state puts a new marker under the old stack. No old move pops it, so the stack "
            "cannot become empty by accident.",
            [first],
        ),
        _adding("Accept in the new way", ending, others),
    ]
    return pda, [*steps, *finished(pda, standard, "The automaton")]


def finished(pda: Pda, standard: PdaStandard, title: str) -> list[WorkedStep]:
    """Show the whole automaton, and its run on a short word of the language."""
    steps = [WorkedStep(title=title, explanation=conventions_of(pda), exhibits=[pda_exhibit(pda)])]
    members = [word for word, belongs in standard.language.sample.items() if belongs]
    word = next(
        (word for word in members if len(word) >= _SHOWN_WORD_LENGTH), members[-1] if members else None
    )
    if word is not None and (run := affordable_run(pda, word)):
        steps.append(WorkedStep(title=f"A run on {spelled(word)}", exhibits=steps_of(run)))
    return steps


def to_grammar(given: Pda, result: Grammar) -> list[WorkedStep]:
    steps = []
    with suppress(BudgetSpentError):
        explanation = (
            "The variable [p,X,q] derives the words that lead from p to q while X is popped. Each move gives "
            "rules: it reads its symbol, and what it pushes must then be popped in turn. ⊥ lies below the "
            "stack, and ✓ stands for having accepted. Variables that derive no word are left out."
        )
        exhibit = GrammarExhibit.of(grammar_of(given, Budget(_SHOWN_TRIPLES_WORK)))
        steps.append(
            WorkedStep(title="A variable for each triple", explanation=explanation, exhibits=[exhibit])
        )
    explanation = "Substitute the variables that have one rule, merge those with the same rules, and rename."
    return [
        *steps,
        WorkedStep(title="Simplify", explanation=explanation, exhibits=[GrammarExhibit.of(result)]),
    ]


def with_plain_names(grammar: Grammar) -> Grammar:
    fresh, letters = FreshVariables(grammar), "SABCDEFGHJKLMNPQRTUVW"
    names: dict[Symbol, Variable] = {
        variable: fresh.named(letters[min(n, len(letters) - 1)])
        for n, variable in enumerate(grammar.variables)
    }
    rules = (Rule(names[left], tuple(names.get(s, s) for s in right)) for left, right in grammar.rules)
    return Grammar(names[grammar.start], tuple(rules))


def _adding(title: str, explanation: str, moves: Sequence[Move]) -> WorkedStep:
    table = TableExhibit(
        header=["From", "Move", "To"], rows=[[m.source, edge_of(m).label, m.target] for m in moves]
    )
    return WorkedStep(title=title, explanation=explanation, exhibits=[table] if moves else [])
