"""Builds a Turing machine for a regular language, from its minimal DFA."""

from collections.abc import Sequence

from grader.exercises.assignment import AssignmentError, WorkedStep
from grader.exercises.automata.showing import exhibits_of
from grader.exercises.shown_turing import turing_exhibit
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Terminal
from grader.formal.regular.automata import Automaton, renumber, trim
from grader.formal.regular.determinisation import determinise
from grader.formal.regular.minimisation import minimise
from grader.formal.turing.machine import TuringMachine, machine_of_dfa
from grader.notation.turing.checks import MAX_TRANSITIONS

NO_MODEL_ANSWER = "This assignment has no model answer. Its author can give one with the key solution."

_BUDGET = 500_000


def machine_for(
    automaton: Automaton | None, alphabet: Sequence[Terminal]
) -> tuple[TuringMachine, list[WorkedStep]]:
    """Raises AssignmentError if there is no automaton, or its DFA is too large."""
    if automaton is None:
        raise AssignmentError(NO_MODEL_ANSWER)
    budget = Budget(_BUDGET)
    try:
        dfa = renumber(trim(minimise(determinise(automaton, budget, alphabet).dfa, budget).dfa))
    except BudgetSpentError as error:
        raise AssignmentError(NO_MODEL_ANSWER) from error
    machine = machine_of_dfa(dfa)
    if len(machine.transitions) > MAX_TRANSITIONS:
        raise AssignmentError(NO_MODEL_ANSWER)
    return machine, [
        WorkedStep(
            title="Find a DFA",
            explanation="The language is regular. This is its minimal DFA, without a trap state.",
            exhibits=exhibits_of(dfa),
        ),
        WorkedStep(
            title="Run the DFA on the tape",
            explanation="Each transition of the DFA leaves its symbol and moves right. "
            "The first blank is the end "
            "of the input, so there each accepting state of the DFA goes to a new accepting state.",
            exhibits=[turing_exhibit(machine)],
        ),
    ]
