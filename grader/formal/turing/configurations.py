"""The configurations of a Turing machine and its steps, as the textbook defines them.

This is the plain definition, for showing and checking single steps. `simulator` makes whole runs quickly.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import State
from grader.formal.turing.machine import BLANK, SHIFTS, Direction, Instruction, Scanned, TuringMachine


class Tape(NamedTuple):
    """The cells from the first that is written or under the head to the last, so equal tapes are equal."""

    cells: Word
    head: int

    @classmethod
    def of(cls, cells: Sequence[Terminal], head: int = 0) -> Self:
        """The head may be outside the cells, on a blank."""
        padded = (BLANK,) * -head + tuple(cells) + (BLANK,) * (head + 1 - len(cells))
        first, last, head = 0, len(padded) - 1, max(head, 0)
        while first < head and padded[first] == BLANK:
            first += 1
        while last > head and padded[last] == BLANK:
            last -= 1
        return cls(padded[first : last + 1], head - first)

    def after(self, write: Terminal, direction: Direction) -> Self:
        cells, head = self
        return self.of((*cells[:head], write, *cells[head + 1 :]), head + SHIFTS[direction])

    @property
    def content(self) -> Word:
        """What is written, from the first symbol that is not a blank to the last."""
        written = [index for index, symbol in enumerate(self.cells) if symbol != BLANK]
        return self.cells[written[0] : written[-1] + 1] if written else ()


class TuringConfiguration(NamedTuple):
    state: State
    tapes: tuple[Tape, ...]

    @property
    def scanned(self) -> Scanned:
        return tuple(tape.cells[tape.head] for tape in self.tapes)

    def after(self, move: Instruction) -> "TuringConfiguration":
        return TuringConfiguration(
            move.target, tuple(map(Tape.after, self.tapes, move.write, move.directions))
        )


def initial_configuration(machine: TuringMachine, word: Word) -> TuringConfiguration:
    return TuringConfiguration(machine.start, (Tape.of(word), *[Tape.of(())] * (machine.tapes - 1)))


def open_moves(machine: TuringMachine, configuration: TuringConfiguration) -> tuple[Instruction, ...]:
    return machine.applicable.get((configuration.state, configuration.scanned), ())


def replay(
    machine: TuringMachine, word: Word, choices: Sequence[Instruction], steps: int
) -> tuple[list[TuringConfiguration], list[Instruction]]:
    """List the configurations of a run's first steps, and the transitions between them.

    Where the machine has a choice it takes the next of `choices`, and when those run out, its first.
    """
    configurations, taken, pending = (
        [initial_configuration(machine, word)],
        list[Instruction](),
        iter(choices),
    )
    while len(taken) < steps and (moves := open_moves(machine, configurations[-1])):
        taken.append(next(pending, moves[0]) if len(moves) > 1 else moves[0])
        configurations.append(configurations[-1].after(taken[-1]))
    return configurations, taken
