"""Tells what a machine does on a word: a sentence, and the tape step by step."""

from dataclasses import dataclass
from functools import cached_property

from grader.exercises.exhibits import TableExhibit
from grader.exercises.shown_turing import tape_table
from grader.exercises.wording import counted, in_backticks, listed, quoted_word
from grader.formal.grammar import Word
from grader.formal.turing.configurations import TuringConfiguration, replay
from grader.formal.turing.machine import Instruction, TuringMachine
from grader.formal.turing.program import Program
from grader.formal.turing.simulator import TuringRun

_SHOWN_WHOLE, _SHOWN_AT_EACH_END = 40, 15
_MOST_REPLAYED = 600


@dataclass(frozen=True)
class ToldRun:
    machine: TuringMachine
    program: Program
    word: Word
    run: TuringRun

    @cached_property
    def _replayed(self) -> tuple[list[TuringConfiguration], list[Instruction]]:
        steps = _MOST_REPLAYED if self.run.ending == "loops" else min(self.run.branch.steps, _MOST_REPLAYED)
        return replay(self.machine, self.word, self.run.choices, steps)

    @cached_property
    def last(self) -> TuringConfiguration:
        return self.program.configuration(self.run.branch)

    @cached_property
    def _repetition(self) -> tuple[int, int] | None:
        """The first step that repeats a configuration, after the step that it repeats."""
        seen: dict[TuringConfiguration, int] = {}
        for step, configuration in enumerate(self._replayed[0]):
            if seen.setdefault(configuration, step) < step:
                return seen[configuration], step
        return None

    @property
    def transitions(self) -> list[Instruction]:
        return list(dict.fromkeys(self._replayed[1]))

    def sentence(self) -> str:
        run, on = self.run, f"On {quoted_word(self.word)}"
        subject = "one of its runs" if run.has_choice else "it"
        steps = counted(run.branch.steps, "step")
        if run.ending == "accepts":
            return f"{on}, {subject} is in the accepting state {self.last.state} after {steps}."
        if run.ending == "unfinished":
            what = (
                "its runs have not all ended, and we stopped one" if run.has_choice else "it has not halted"
            )
            return f"{on}, {what} after {steps}."
        if run.ending == "loops":
            return (
                f"{on}, {'no run accepts and one' if run.has_choice else 'it'} never halts: {self._loop()}."
            )
        subject = "no run accepts. The longest" if run.has_choice else "it"
        if self.last.state in self.machine.rejecting:
            return f"{on}, {subject} halts in {self.last.state} after {steps}."
        scanned = listed([in_backticks(symbol) for symbol in self.last.scanned])
        return (
            f"{on}, {subject} halts after {steps}, since {self.last.state} has no transition for {scanned}."
        )

    def _loop(self) -> str:
        if self._repetition:
            earlier, later = self._repetition
            then = f"after step {earlier}" if earlier else "at the start"
            return f"after step {later} it is in the same configuration as {then}"
        return "it repeats the same steps without end"

    def table(self) -> TableExhibit:
        steps = list(enumerate(self._replayed[0]))
        caption = f"The run on {quoted_word(self.word).strip('`')}"
        if self.run.ending in ("loops", "unfinished"):
            end = self._repetition[1] + 1 if self._repetition else len(self.word) + _SHOWN_AT_EACH_END
            steps, caption = steps[:end], caption.replace("The run", "The beginning of the run", 1)
        elif self.run.branch.steps > _MOST_REPLAYED:
            steps = [*steps[:_SHOWN_AT_EACH_END], (self.run.branch.steps, self.last)]
        if len(steps) > _SHOWN_WHOLE:
            steps = steps[:_SHOWN_AT_EACH_END] + steps[-_SHOWN_AT_EACH_END:]
        return tape_table(steps, caption)
