"""What keeps an automaton from being a DFA."""

from collections.abc import Iterable

from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import Automaton, State, Transition


def competing_transitions(automaton: Automaton) -> list[tuple[Transition, Transition]]:
    """Each transition that reads the same symbol from the same state as an earlier one, with that one."""
    first: dict[tuple[State, Word], Transition] = {}
    return [
        (edge, earlier)
        for edge in automaton.transitions
        if len(edge.label) == 1 and (earlier := first.setdefault((edge.source, edge.label), edge)) != edge
    ]


def missing_transitions(automaton: Automaton, alphabet: Iterable[Terminal]) -> dict[State, list[Terminal]]:
    """The states that cannot read every symbol, with the symbols that they cannot read."""
    present = {(edge.source, edge.label) for edge in automaton.transitions}
    terminals = list(alphabet)
    lacking = {state: [t for t in terminals if (state, (t,)) not in present] for state in automaton.states}
    return {state: symbols for state, symbols in lacking.items() if symbols}
