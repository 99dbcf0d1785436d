"""Answers that are pushdown automata."""

from dataclasses import dataclass

from grader.exercises.assignment import AssignmentError, Preview, Task, WorkedStep
from grader.exercises.credit import SampleMark, samples_by_corrections
from grader.exercises.kinds.pda import working
from grader.exercises.kinds.pda.marking import mark_pda
from grader.exercises.kinds.pda.preview import preview_pda, try_on_pda
from grader.exercises.kinds.pda.standard import PdaStandard
from grader.exercises.machine_rules import MachineRules
from grader.exercises.report import Report
from grader.formal.pushdown.automata import Pda
from grader.formal.pushdown.determinism import competing_moves
from grader.notation.machines.pushdown.writing import write_pda, write_symbols

_NO_MODEL = "This assignment has no model answer, since {}. Give one with the key solution."


@dataclass(frozen=True)
class PdaAnswers:
    standard: PdaStandard

    def task(self, statement: str) -> Task:
        start = write_symbols(self.standard.stack_start)
        header = "start: p\n" + "final: q\n" * (self.standard.acceptance != "empty-stack")
        header += "accept by: final state\n" * (self.standard.acceptance is None)
        return Task(
            statement=statement,
            rules=self.standard.rules(),
            input="pda",
            hint="Name the states that start and accept, then write a transition a line: what is read, what "
            "is popped -> what is pushed. Or load a JFLAP file.",
            example=f"{header}p -> p: x, ε -> X\np -> p: y, X -> ε\np -> q: z, {start} -> ε",
            buttons=["→", "ε"],
            machine=MachineRules(
                sort="pushdown",
                alphabet=list(self.standard.language.alphabet),
                deterministic=self.standard.deterministic,
                stack_start=list(self.standard.stack_start),
                acceptance=self.standard.acceptance,
            ),
        )

    def mark(self, answer: str) -> Report:
        return mark_pda(self.standard.read(answer), self.standard)

    def preview(self, answer: str) -> Preview:
        return preview_pda(self.standard.read(answer))

    def try_word(self, answer: str, word: str) -> Preview:
        return try_on_pda(self.standard.read(answer).pda, word, self.standard.language.alphabet)

    def computed(self) -> tuple[str, list[WorkedStep]]:
        """A model answer and the steps to it. Raises AssignmentError if there is none."""
        standard, language = self.standard, self.standard.language
        if isinstance(standard.given, Pda):
            pda, steps = working.from_pda(standard.given, standard)
        elif language.grammar:
            pda, steps = working.from_grammar(language.grammar, standard)
        else:
            raise AssignmentError(_NO_MODEL.format("we could not turn its set into a grammar"))
        if standard.deterministic and any(competing_moves(pda)):
            raise AssignmentError(_NO_MODEL.format("a deterministic automaton cannot be computed"))
        return write_pda(pda, language.alphabet), steps

    def steps_of(self, solution: str) -> list[WorkedStep]:
        return working.finished(self.standard.read(solution).pda, self.standard, "The instructor's answer")

    def sample_marks(self) -> list[SampleMark]:
        from grader.exercises.kinds.pda.credit import EVERY_WORD, usual_size

        return samples_by_corrections(usual_size(self.standard), self.standard.strictness, EVERY_WORD)
