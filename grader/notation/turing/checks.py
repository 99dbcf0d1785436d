"""What a reading of a Turing machine holds, its limits, and the doubts that arise however it was written."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from grader.formal.grammar import Terminal
from grader.formal.turing.machine import Instruction, TuringMachine
from grader.notation.errors import NotationError
from grader.notation.warnings import ReadingWarning

MAX_TRANSITIONS, MAX_TAPES, MAX_TAPE_SYMBOLS = 2_000, 5, 100
_MOST_WARNINGS = 5


@dataclass(frozen=True)
class TuringReading:
    machine: TuringMachine
    lines: Mapping[Instruction, int]
    """Empty for a JFLAP file, whose lines mean nothing to its author."""
    warnings: tuple[ReadingWarning, ...]


def check_counts(transitions: int, tapes: int, line: int | None = None) -> None:
    if transitions > MAX_TRANSITIONS:
        raise NotationError(f"The machine is too large: the limit is {MAX_TRANSITIONS:,} transitions.", line)
    if tapes > MAX_TAPES:
        raise NotationError(f"The machine has too many tapes: the limit is {MAX_TAPES}.", line)


def checked(reading: TuringReading, alphabet: Collection[Terminal] | None) -> TuringReading:
    """Apply the limits, and add warnings about transitions that can never be taken."""
    machine = reading.machine
    check_counts(len(machine.transitions), machine.tapes)
    if len(machine.symbols) > MAX_TAPE_SYMBOLS:
        raise NotationError(f"The machine has too many tape symbols: the limit is {MAX_TAPE_SYMBOLS}.")
    idle = list(_idle_transitions(reading, alphabet))[:_MOST_WARNINGS]
    return TuringReading(machine, reading.lines, (*reading.warnings, *idle))


def absent_symbols(machine: TuringMachine, alphabet: Collection[Terminal]) -> list[Terminal]:
    """The symbols that it reads, but that are neither in the input nor ever written over another."""
    written = {
        new
        for move in machine.transitions
        for old, new in zip(move.read, move.write, strict=True)
        if old != new
    }
    return [symbol for symbol in machine.symbols if symbol not in alphabet and symbol not in written]


def first_line_reading(reading: TuringReading, symbol: Terminal) -> int | None:
    return next((line for move, line in reading.lines.items() if symbol in move.read), None)


def _idle_transitions(
    reading: TuringReading, alphabet: Collection[Terminal] | None
) -> Iterator[ReadingWarning]:
    machine = reading.machine
    for symbol in () if alphabet is None else absent_symbols(machine, alphabet):
        name = symbol if symbol.strip() else "a space"
        message = f"The machine reads {name}, which is not the blank, is in no input and is never written."
        yield ReadingWarning("absent-symbol", message, first_line_reading(reading, symbol))
    for state, move in {move.source: move for move in reversed(machine.transitions)}.items():
        if state in machine.accepting or state in machine.rejecting:
            message = f"The machine halts as soon as it is in {state}, so no transition from there is taken."
            yield ReadingWarning("leaves-final-state", message, reading.lines.get(move))
