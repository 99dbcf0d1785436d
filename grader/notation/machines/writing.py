"""Writes a machine as text that reads back the same, given its alphabet."""

import re
from collections.abc import Iterable

from grader.formal.grammar import Word
from grader.formal.regular.automata import Automaton, State, Transition
from grader.notation.expressions.writing import PLAIN_TERMINAL, in_quotes
from grader.notation.machines.graph import Edge, MachineGraph

_PLAIN_STATE = re.compile(r"[A-Za-z0-9]+'*")


def write_automaton(automaton: Automaton) -> str:
    accepting = [state for state in automaton.states if state in automaton.accepting]
    lines = [f"start: {_states(automaton.starts)}", f"final: {_states(accepting)}"]
    connected = {state for edge in automaton.transitions for state in (edge.source, edge.target)}
    if len(connected) < len(automaton.states):
        lines.insert(0, f"states: {_states(automaton.states)}")
    for source, label, target in automaton.transitions:
        lines.append(write_transition(Transition(write_state(source), label, write_state(target))))
    return "".join(f"{line}\n" for line in lines)


def write_graph(graph: MachineGraph[str], settings: Iterable[str] = ()) -> str:
    """Write any machine in the shape that all their readers take. `settings` are further header lines."""
    lines = [f"start: {_states(graph.starts)}", f"final: {_states(graph.accepting)}", *settings]
    if len({state for edge in graph.edges for state in (edge.source, edge.target)}) < len(graph.states):
        lines.insert(0, f"states: {_states(graph.states)}")
    return "".join(f"{line}\n" for line in (*lines, *map(write_edge, graph.edges)))


def write_edge(edge: Edge[str]) -> str:
    return f"{write_state(edge.source)} -> {write_state(edge.target)}: {edge.label}"


def write_transition(edge: Transition) -> str:
    return write_path(edge.source, [edge])


def write_path(start: State, path: Iterable[Transition]) -> str:
    return start + "".join(f" -{write_label(edge.label)}-> {edge.target}" for edge in path)


def _states(states: Iterable[State]) -> str:
    return ", ".join(map(write_state, states)) or "none"


def write_state(state: State) -> str:
    if _PLAIN_STATE.fullmatch(state) and state.lower() != "none":
        return state
    return "".join(map(in_quotes, re.findall(r'[^"]+|"+', state) if "'" in state else [state]))


def write_label(word: Word) -> str:
    if all(map(PLAIN_TERMINAL.fullmatch, word)):
        return "".join(word) or "ε"
    return "".join(map(in_quotes, word))
