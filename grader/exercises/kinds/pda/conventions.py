"""Finds out whether a wrong automaton would be right under another book's conventions."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple, get_args

from grader.exercises.kinds.pda.standard import Checker, PdaStandard
from grader.exercises.wording import in_backticks
from grader.formal.budget import Budget
from grader.formal.pushdown.automata import Acceptance, Pda, Stack
from grader.notation.machines.pushdown.reading import ACCEPTANCE_NAMES
from grader.notation.machines.pushdown.writing import write_symbols

_WORK = 60_000
_MOST_STARTS = 4
_HOW_TO_ACCEPT: dict[Acceptance, str] = {
    "final-state": "Where it should accept, and only there, let it move to a final state.",
    "empty-stack": "Where it should accept, and only there, let it empty its stack.",
    "both": "Where it should accept, and only there, let it empty its stack and move to a final state.",
}


class Difference(NamedTuple):
    supposing: str
    """Completes "Your automaton would be right if ..."."""
    remedy: str


class OtherConventions(NamedTuple):
    pda: Pda
    differences: tuple[Difference, ...]


def right_otherwise(pda: Pda, standard: PdaStandard, check: Checker) -> OtherConventions | None:
    """Find the fewest changes of convention that give the automaton the right language."""
    budget = Budget(_WORK)
    for other in sorted(_others(pda, standard), key=lambda other: len(other.differences)):
        is_refuted = standard.refuted_by_sample(other.pda, budget)
        if budget.left < 0:
            break
        if not is_refuted and check(other.pda).equal:
            return other
    return None


def _others(pda: Pda, standard: PdaStandard) -> Iterator[OtherConventions]:
    mirrored = tuple(move._replace(pop=move.pop[::-1], push=move.push[::-1]) for move in pda.moves)
    orders = dict.fromkeys((pda.moves, mirrored))
    for moves, start, acceptance in product(orders, _starts(pda), get_args(Acceptance)):
        differences = []
        if acceptance != pda.acceptance:
            name = ACCEPTANCE_NAMES[acceptance]
            remedy = _HOW_TO_ACCEPT[pda.acceptance] if standard.acceptance else f"Write `accept by: {name}`."
            differences.append(Difference(f"it accepted by {name}", remedy))
        if start != pda.stack_start:
            label = in_backticks(f"ε, {write_symbols(pda.stack_start)} → {write_symbols(start)}")
            supposing = f"with {in_backticks(write_symbols(start))}" if start else "empty"
            remedy = f"Add a new start state, with the move {label} to the old one."
            differences.append(Difference(f"the stack started {supposing}", remedy))
        if moves != pda.moves:
            remedy = "Reverse what each move pops and pushes, so that the top of the stack comes first."
            differences.append(
                Difference("the rightmost symbol of a label were the top of the stack", remedy)
            )
        if differences:
            other = replace(pda, moves=moves, stack_start=start, acceptance=acceptance)
            yield OtherConventions(other, tuple(differences))


def _starts(pda: Pda) -> list[Stack]:
    """The task's own start, none, and what the automaton expects to find: at first, or without pushing it."""
    pushed = {symbol for move in pda.moves for symbol in move.push[: len(move.push) - len(move.pop)]}
    unpushed = (move.pop for move in pda.moves if pushed.isdisjoint(move.pop))
    at_first = (move.pop for move in pda.leaving[pda.start])
    return list(dict.fromkeys((pda.stack_start, (), *unpushed, *at_first)))[: _MOST_STARTS + 1]
