"""What keeps an automaton from being a DFA."""

from collections.abc import Iterable

from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import Automaton, State, Transition


def competing_transitions(automaton: Automaton) -> list[tuple[Transition, Transition]]:
    """List the pairs (later, earlier) of transitions that read the same symbol from the same state."""
    first: dict[tuple[State, Word], Transition] = {}
    return [
        (edge, earlier)
        for edge in automaton.transitions
        if len(edge.label) == 1 and (earlier := first.setdefault((edge.source, edge.label), edge)) != edge
    ]


def missing_transitions(automaton: Automaton, alphabet: Iterable[Terminal]) -> dict[State, list[Terminal]]:
    """Map each state that lacks a transition to the symbols that it cannot read."""
    present = {(edge.source, edge.label) for edge in automaton.transitions}
    terminals = list(alphabet)
    lacking = {state: [t for t in terminals if (state, (t,)) not in present] for state in automaton.states}
    return {state: symbols for state, symbols in lacking.items() if symbols}


def is_complete_dfa(automaton: Automaton, alphabet: Iterable[Terminal]) -> bool:
    return (
        len(automaton.starts) == 1
        and all(len(edge.label) == 1 for edge in automaton.transitions)
        and not competing_transitions(automaton)
        and not missing_transitions(automaton, alphabet)
    )
