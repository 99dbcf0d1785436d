"""Regular expressions and automata as text that reads back the same, given its alphabet."""

import re
from collections.abc import Iterable

from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import Automaton, State, Transition
from grader.formal.regular.regex import Regex

_BINDING = {"union": 0, "concatenation": 1, "star": 2, "plus": 2, "symbol": 3}
_PLAIN_TERMINAL = re.compile("[A-Za-z0-9]")
_PLAIN_STATE = re.compile(r"[A-Za-z0-9]+'*")


def write_regex(regex: Regex) -> str:
    pieces: list[str] = []
    pending: list[Regex | str] = [regex]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            pieces.append(part)
        elif part.operands:
            pending.extend(reversed(_layout(part)))
        else:
            pieces.append({"union": "∅", "concatenation": "ε"}.get(part.operator) or _terminal(part.terminal))
    return "".join(pieces)


def _layout(regex: Regex) -> list[Regex | str]:
    layout: list[Regex | str] = []
    for operand in regex.operands:
        if layout and regex.operator == "union":
            layout.append("+")
        looser = operand.operands and _BINDING[operand.operator] < _BINDING[regex.operator]
        layout += ["(", operand, ")"] if looser else [operand]
    return [*layout, {"star": "*", "plus": "^+"}.get(regex.operator, "")]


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
    return "".join(map(_quoted, re.findall(r'[^"]+|"+', state) if "'" in state else [state]))


def _label(word: Word) -> str:
    if all(map(_PLAIN_TERMINAL.fullmatch, word)):
        return "".join(word) or "ε"
    return "".join(map(_quoted, word))


def _terminal(terminal: Terminal) -> str:
    return terminal if _PLAIN_TERMINAL.fullmatch(terminal) else _quoted(terminal)


def _quoted(text: str) -> str:
    return f'"{text}"' if "'" in text else f"'{text}'"
