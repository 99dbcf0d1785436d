"""Writes an automaton as text that reads back the same, given its alphabet."""

import re
from collections.abc import Iterable

from grader.formal.grammar import Word
from grader.formal.regular.automata import Automaton, State, Transition
from grader.notation.expressions.writing import PLAIN_TERMINAL, in_quotes

_PLAIN_STATE = re.compile(r"[A-Za-z0-9]+'*")


def write_automaton(automaton: Automaton) -> str:
    accepting = [state for state in automaton.states if state in automaton.accepting]
    lines = [f"start: {_states(automaton.starts)}", f"final: {_states(accepting)}"]
    connected = {state for edge in automaton.transitions for state in (edge.source, edge.target)}
    if len(connected) < len(automaton.states):
        lines.insert(0, f"states: {_states(automaton.states)}")
    for source, label, target in automaton.transitions:
        lines.append(write_transition(Transition(_state(source), label, _state(target))))
    return "".join(f"{line}\n" for line in lines)


def write_transition(edge: Transition) -> str:
    return write_path(edge.source, [edge])


def write_path(start: State, path: Iterable[Transition]) -> str:
    return start + "".join(f" -{_label(edge.label)}-> {edge.target}" for edge in path)


def _states(states: Iterable[State]) -> str:
    return ", ".join(map(_state, states)) or "none"


def _state(state: State) -> str:
    if _PLAIN_STATE.fullmatch(state) and state.lower() != "none":
        return state
    return "".join(map(in_quotes, re.findall(r'[^"]+|"+', state) if "'" in state else [state]))


def _label(word: Word) -> str:
    if all(map(PLAIN_TERMINAL.fullmatch, word)):
        return "".join(word) or "ε"
    return "".join(map(in_quotes, word))
