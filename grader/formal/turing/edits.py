"""The corrections of a Turing machine, and those of them that could change a given run."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple, TypeAlias

from grader.formal.grammar import Terminal
from grader.formal.regular.automata import State
from grader.formal.turing.machine import SHIFTS, Instruction, Scanned, TuringMachine

Situation: TypeAlias = tuple[State, Scanned]


class TuringEdit(NamedTuple):
    """Remove, add or change one transition, or switch whether one state accepts."""

    removed: Instruction | None = None
    added: Instruction | None = None
    switched: State | None = None

    def applied_to(self, machine: TuringMachine) -> TuringMachine:
        if self.switched is not None:
            accepting = machine.accepting ^ {self.switched}
            return replace(machine, accepting=accepting, rejecting=machine.rejecting - accepting)
        moves = (*(move for move in machine.transitions if move != self.removed), self.added)
        return replace(machine, transitions=tuple(dict.fromkeys(move for move in moves if move)))


def joined(edits: Sequence[TuringEdit], edit: TuringEdit) -> tuple[TuringEdit, ...]:
    """Append an edit. A second change to one transition is part of the same correction."""
    for index, earlier in enumerate(edits):
        if earlier.added and earlier.added == edit.removed:
            return (*edits[:index], *edits[index + 1 :], TuringEdit(earlier.removed, edit.added))
    return (*edits, edit)


def small_edits(
    machine: TuringMachine, situations: Sequence[Situation], symbols: Sequence[Terminal]
) -> Iterator[TuringEdit]:
    """Yield the edits of one field, and the new transitions, that matter in these situations."""
    for state in dict.fromkeys(state for state, _ in situations):
        yield TuringEdit(switched=state)
    for state, scanned in situations:
        moves = machine.applicable.get((state, scanned), ())
        for move in moves:
            yield from (TuringEdit(move, other) for other in _with_one_field_changed(move, machine, symbols))
            yield TuringEdit(move)
        if not moves and state not in machine.accepting | machine.rejecting:
            yield from _moved_here(machine, state, scanned)
            yield from (TuringEdit(None, move) for move in _all_moves(machine, state, scanned, symbols))


def large_edits(
    machine: TuringMachine, situations: Sequence[Situation], symbols: Sequence[Terminal]
) -> Iterator[TuringEdit]:
    """Yield the edits that replace a whole transition, or add a choice where the machine already has some."""
    slots: list[tuple[Instruction | None, Situation]] = [(None, at) for at in situations if machine.competing]
    slots += [(old, at) for at in situations for old in machine.applicable.get(at, ())]
    for old, at in slots:
        if moves := machine.applicable.get(at):
            yield from (TuringEdit(old, new) for new in _all_moves(machine, *at, symbols) if new not in moves)


def _with_one_field_changed(
    move: Instruction, machine: TuringMachine, symbols: Sequence[Terminal]
) -> Iterator[Instruction]:
    yield from (move._replace(target=state) for state in machine.states if state != move.target)
    for tape in range(machine.tapes):
        for direction in SHIFTS:
            if direction != move.directions[tape]:
                yield move._replace(
                    directions=(*move.directions[:tape], direction, *move.directions[tape + 1 :])
                )
    yield from (move._replace(write=write) for write in _with_one_other(move.write, symbols))


def _moved_here(machine: TuringMachine, state: State, scanned: Scanned) -> Iterator[TuringEdit]:
    """A transition that is lacking may have been written with the wrong symbol, or from the wrong state."""
    for move in machine.transitions:
        if move.source == state:
            yield TuringEdit(move, move._replace(read=scanned))
            if move.write == move.read:
                yield TuringEdit(move, move._replace(read=scanned, write=scanned))
        elif move.read == scanned:
            yield TuringEdit(move, move._replace(source=state))


def _all_moves(
    machine: TuringMachine, state: State, scanned: Scanned, symbols: Sequence[Terminal]
) -> Iterator[Instruction]:
    for write in (scanned, *_with_one_other(scanned, symbols)):
        for target, directions in product(machine.states, product(SHIFTS, repeat=machine.tapes)):
            yield Instruction(state, scanned, target, write, directions)


def _with_one_other(scanned: Scanned, symbols: Iterable[Terminal]) -> Iterator[Scanned]:
    for symbol, (tape, old) in product(symbols, enumerate(scanned)):
        if symbol != old:
            yield (*scanned[:tape], symbol, *scanned[tape + 1 :])
