"""Writes a Turing machine as text that reads back the same, and its configurations as textbooks do."""

import re
from collections.abc import Iterable

from grader.formal.grammar import Terminal
from grader.formal.turing.configurations import Tape, TuringConfiguration
from grader.formal.turing.machine import BLANK, Instruction, TuringMachine
from grader.notation.expressions.writing import in_quotes
from grader.notation.machines.graph import Edge, MachineGraph
from grader.notation.machines.writing import write_edge, write_graph, write_state

_PLAIN_SYMBOL = re.compile(rf"[A-Za-z0-9#$@+{BLANK}]")


def write_turing_machine(machine: TuringMachine) -> str:
    rejecting = [write_state(state) for state in machine.states if state in machine.rejecting]
    settings = [f"reject: {', '.join(rejecting)}"] * bool(rejecting)
    if machine.tapes > 1:
        settings.append(f"tapes: {machine.tapes}")
    if machine.symbols and not any(BLANK in move.read for move in machine.transitions):
        settings.append(f"blank: {BLANK}")  # Or the reader would ask whether another symbol is the blank.
    return write_graph(turing_graph(machine), settings)


def turing_graph(machine: TuringMachine) -> MachineGraph[str]:
    accepting = tuple(state for state in machine.states if state in machine.accepting)
    return MachineGraph(machine.states, (machine.start,), accepting, tuple(map(edge_of, machine.transitions)))


def edge_of(move: Instruction) -> Edge[str]:
    parts = zip(map(_symbol, move.read), map(_symbol, move.write), move.directions, strict=True)
    return Edge(move.source, " | ".join(f"{a} → {b}, {direction}" for a, b, direction in parts), move.target)


def write_instruction(move: Instruction) -> str:
    return write_edge(edge_of(move))


def write_configuration(configuration: TuringConfiguration) -> str:
    """The state stands before the symbol under the head, as in a q1 b. Several tapes have | between them."""
    return " | ".join(_tape(tape, configuration.state) for tape in configuration.tapes)


def write_cells(cells: Iterable[Terminal]) -> str:
    symbols = list(cells)
    return ("" if all(len(symbol) == 1 for symbol in symbols) else " ").join(symbols)


def _tape(tape: Tape, state: str) -> str:
    return f"{write_cells(tape.cells[: tape.head])} {state} {write_cells(tape.cells[tape.head :])}".lstrip()


def _symbol(symbol: Terminal) -> str:
    return symbol if _PLAIN_SYMBOL.fullmatch(symbol) else in_quotes(symbol)
