"""Builds pushdown automata: from a grammar, and from one that starts or accepts in another way."""

from collections.abc import Collection
from itertools import chain, count

from grader.formal.grammar import Grammar, Symbol
from grader.formal.pushdown.automata import Acceptance, Move, Pda, Stack, StackSymbol
from grader.formal.regular.automata import fresh_states


def top_down_pda(grammar: Grammar, stack_start: Stack, acceptance: Acceptance) -> Pda:
    """Build the automaton that follows a leftmost derivation on its stack, as in Sipser's book."""
    names: dict[Symbol, StackSymbol] = {terminal: terminal for terminal in grammar.terminals}
    for variable in grammar.variables:
        is_taken = variable.name in (*names.values(), *stack_start)
        taken = (*names.values(), *stack_start, *(other.name for other in grammar.variables))
        names[variable] = _fresh_symbol(taken, "XYWVU") if is_taken else variable.name
    expanding = (
        Move("q1", (), (names[left],), tuple(names[symbol] for symbol in right), "q1")
        for left, right in grammar.rules
    )
    matching = (Move("q1", (t,), (t,), (), "q1") for t in grammar.terminals)
    start = (names[grammar.start],)
    if acceptance == "empty-stack":
        moves = [Move("q0", (), stack_start, start, "q1"), *expanding, *matching]
        return Pda.of("q0", (), moves, stack_start, acceptance)
    is_marker = stack_start and set(stack_start).isdisjoint(names.values())
    marker = stack_start if is_marker else (_fresh_symbol(names.values(), "$#"),)
    first, last = Move("q0", (), stack_start, (*start, *marker), "q1"), Move("q1", (), marker, (), "q2")
    return Pda.of("q0", ["q2"], [first, *expanding, *matching, last], stack_start, acceptance)


def converted(pda: Pda, stack_start: Stack, acceptance: Acceptance) -> Pda:
    """Build an automaton for the same language that starts and accepts as asked.

    A new marker below the old stack shows when that is empty, and keeps the new one from emptying early.
    """
    fresh = fresh_states(pda.states, "p")
    start, end = next(fresh), next(fresh)
    marker = (_fresh_symbol((*pda.stack_alphabet, *pda.alphabet, *stack_start), "$#XY"),)
    moves = [Move(start, (), stack_start, (*pda.stack_start, *marker), pda.start), *pda.moves]
    ending = [state for state in pda.states if pda.may_end_in(state)]
    if pda.acceptance != "final-state":
        moves += [Move(state, (), marker, (), end) for state in ending]
    else:
        moves += [Move(state, (), (), (), end) for state in ending]
        if acceptance != "final-state":
            moves += [Move(end, (), (symbol,), (), end) for symbol in (*pda.stack_alphabet, *marker)]
    return Pda.of(start, [] if acceptance == "empty-stack" else [end], moves, stack_start, acceptance)


def _fresh_symbol(taken: Collection[StackSymbol], preferred: str) -> StackSymbol:
    return next(name for name in chain(preferred, (f"X{n}" for n in count())) if name not in taken)
