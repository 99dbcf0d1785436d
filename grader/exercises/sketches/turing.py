"""A Turing machine in the drawing editor. With choices, a run shows the branch that decides."""

import re
from collections.abc import Iterator
from functools import cached_property

from grader.exercises.sketches.sketch import Fault, Frame, Playback, Sketch, Strip, after_move, ends_of
from grader.exercises.turing_runs import ToldRun
from grader.exercises.wording import spelled
from grader.formal.budget import Budget
from grader.formal.grammar import Word
from grader.formal.regular.automata import State
from grader.formal.turing.configurations import replay
from grader.formal.turing.machine import BLANK, TuringMachine
from grader.formal.turing.program import Program
from grader.formal.turing.simulator import TuringRun, simulate
from grader.notation.grammars.forms import read_word
from grader.notation.machines.graph import MachineGraph
from grader.notation.turing.checks import absent_symbols
from grader.notation.turing.reading import read_turing_machine
from grader.notation.turing.writing import edge_of, turing_graph

_STEPS, _WORK, _STEPS_REPLAYED = 20_000, 1_500_000, 1_000
_BLANK_LINE = re.compile(r"(?im)^blank(?: symbol)? ?[:=] ?\S{1,10}(?= *\r?$)")


class TuringSketch(Sketch):
    @cached_property
    def machine(self) -> TuringMachine:
        return read_turing_machine(self.text, self.rules.alphabet).machine

    @property
    def rejecting(self) -> list[State]:
        return [state for state in self.machine.states if state in self.machine.rejecting]

    def writings(self) -> Iterator[tuple[MachineGraph[str], list[str]]]:
        tapes = [f"tapes: {self.machine.tapes}"] * (self.machine.tapes > 1)
        # The author's own sign for the blank stays, since they will go on using it in labels.
        for blank in (_BLANK_LINE.findall(self.text)[:1], [f"blank: {BLANK}"]):
            yield turing_graph(self.machine), tapes + blank

    def faults(self) -> Iterator[Fault]:
        machine, alphabet = self.machine, self.rules.alphabet
        for symbol in absent_symbols(machine, alphabet) if alphabet else ():
            arrows = [ends_of(edge_of(move)) for move in machine.transitions if symbol in move.read]
            yield Fault(f"{symbol} is read, but is not in the alphabet and is never written.", arrows)
        yield from self.choices((edge_of(one), edge_of(other)) for other, one in machine.competing)

    def run(self, text: str) -> Playback:
        alphabet = tuple(self.rules.alphabet or self.machine.symbols)
        word, program = read_word(text, alphabet), Program(self.machine, alphabet)
        found = simulate(program, word, _STEPS, Budget(_WORK))
        summary = ToldRun(self.machine, program, word, found).sentence().replace("`", "")
        accepted = {"accepts": True, "rejects": False}.get(found.ending)
        if accepted is not None and self.rules.is_function:
            output, accepted = found.output(program), None
            summary = f"It leaves {spelled(output) if output else 'a blank tape'}. {summary}"
        elif accepted is not None:
            summary = f"It {found.ending} {spelled(word)}. {summary}"
        return Playback(accepted, summary, self._frames(word, found))

    def _frames(self, word: Word, run: TuringRun) -> Iterator[Frame]:
        configurations, moves = replay(self.machine, word, run.choices, _STEPS_REPLAYED)
        for move, configuration in zip((None, *moves), configurations, strict=True):
            strips = [
                Strip.around(f"Tape {number}" if self.machine.tapes > 1 else "Tape", cells, head)
                for number, (cells, head) in enumerate(configuration.tapes, start=1)
            ]
            detail = f"Scanning {' and '.join(configuration.scanned)}."
            yield after_move(edge_of(move) if move else None, configuration.state, strips, detail)
