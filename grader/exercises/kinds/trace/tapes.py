"""Tracing a Turing machine."""

from grader.exercises.exhibits import Exhibit
from grader.exercises.kinds.trace.machines import MAX_STEPS, TracedMachine
from grader.exercises.shown_turing import turing_exhibit
from grader.formal.budget import Budget
from grader.formal.grammar import Word
from grader.formal.turing.configurations import TuringConfiguration, initial_configuration, open_moves, replay
from grader.formal.turing.machine import TuringMachine
from grader.formal.turing.program import Program
from grader.formal.turing.simulator import simulate
from grader.notation.traces.entries import Entry
from grader.notation.traces.tapes import read_turing_run
from grader.notation.turing.writing import write_configuration, write_instruction

_BUDGET = 3_000_000


class TracedTuringMachine(TracedMachine[TuringConfiguration]):
    noun = "machine"
    how_to_write = "Write the configurations with ⊢ or a new line between them. The blank is □ or _."
    example = "p xy ⊢ X q y ⊢ Xy q □"

    def __init__(self, machine: TuringMachine, word: Word) -> None:
        super().__init__(word, initial_configuration(machine, word), bool(machine.competing))
        self._machine = machine

    def steps(self, configuration: TuringConfiguration) -> list[tuple[str, TuringConfiguration]]:
        moves = open_moves(self._machine, configuration)
        return [(write_instruction(move), configuration.after(move)) for move in moves]

    def successors(self, configuration: TuringConfiguration) -> list[TuringConfiguration]:
        return [configuration.after(move) for move in open_moves(self._machine, configuration)]

    def is_accepting(self, configuration: TuringConfiguration) -> bool:
        return configuration.state in self._machine.accepting

    def best_run(self) -> list[TuringConfiguration]:
        run = simulate(Program(self._machine, self.word), self.word, MAX_STEPS + 1, Budget(_BUDGET))
        return replay(self._machine, self.word, run.choices, MAX_STEPS + 1)[0]

    def readings(self, answer: str) -> list[list[Entry[TuringConfiguration]]]:
        return [read_turing_run(answer, self._machine, self.word)]

    def write(self, configuration: TuringConfiguration) -> str:
        return write_configuration(configuration)

    def exhibit(self) -> Exhibit:
        return turing_exhibit(self._machine)

    def rules(self) -> list[str]:
        rules = [
            "A label a → b, R reads a, writes b and moves right. The tape has no ends, and □ is the blank.",
            "A configuration is the tape, with the state before the symbol under the head. "
            "Blanks at its ends may be left out.",
        ]
        if self._machine.tapes > 1:
            rules.append("Write each tape in that way, with | between them. The input is on the first.")
        return rules
