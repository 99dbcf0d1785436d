"""The kind `turing`: build a Turing machine for a language or a function."""

from contextlib import suppress
from functools import cached_property

from grader.exercises.assignment import AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.automata.showing import braced
from grader.exercises.concerns import solution_concerns
from grader.exercises.credit import SampleMark, for_guess, samples_by_corrections
from grader.exercises.kinds.turing.goal import suite_of
from grader.exercises.kinds.turing.keys import TuringKeys
from grader.exercises.kinds.turing.marking import TuringMarking
from grader.exercises.kinds.turing.model_answer import machine_for
from grader.exercises.kinds.turing.scoring import USUAL_SIZE, TuringScoring
from grader.exercises.machine_rules import MachineRules
from grader.exercises.reading_warnings import as_sentences
from grader.exercises.report import Report
from grader.exercises.shown_turing import machine_size, turing_exhibit
from grader.exercises.turing_runs import ToldRun
from grader.exercises.wording import counted, spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Word
from grader.formal.turing.machine import BLANK, TuringMachine
from grader.formal.turing.program import Program
from grader.formal.turing.simulator import simulate
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import read_word
from grader.notation.turing.checks import MAX_TAPES, TuringReading
from grader.notation.turing.reading import read_turing_machine
from grader.notation.turing.writing import write_turing_machine

# Trying a word happens in a web request.
_TRYING_STEPS, _TRYING_BUDGET = 20_000, 1_500_000


class TuringAssignment(TuringKeys):
    """Build a Turing machine that decides a language or computes a function."""

    def task(self) -> Task:
        goal, language = self.goal, self.goal.language
        if goal.is_function:
            wanted = "the function named in the title"
        elif language is None or self.hidden:
            wanted = "the language named in the title"
        else:
            given = "grammar" if self.grammar else "expression"
            wanted = "this language" if self.set else f"the language of this {given}"
        return Task(
            statement=self.prompt or f"Build a Turing machine for {wanted}.",
            rules=self._rules(),
            exhibits=language.exhibits("The inputs" * goal.is_function)
            if language and not self.hidden
            else [],
            input="turing",
            labels=list(goal.alphabet),
            hint="Name the start and the final states, then write a transition a line, "
            "or upload a JFLAP file.",
            example="start: p\nfinal: q\np -> p: x -> y, R\np -> q: □ -> □, S",
            buttons=["→", BLANK],
            machine=MachineRules(
                sort="turing",
                alphabet=list(goal.alphabet),
                deterministic=self.deterministic or goal.is_function,
                is_function=goal.is_function,
            ),
        )

    def _rules(self) -> list[str]:
        goal = self.goal
        rules = [
            f"The input alphabet is {braced(goal.alphabet)}. You may write other symbols too, "
            "and the blank is □ or _.",
            "The tape has no ends, and the head starts on the input's first symbol. "
            "It moves with L or R, or stays with S.",
        ]
        if goal.is_function:
            rules.append(
                "The machine halts in a final state, or where it has no transition. "
                "Its output is then all that is on "
                "the tape, from the first symbol that is not a blank to the last. The head may be anywhere."
            )
        else:
            other = (
                "It must halt on every word."
                if self.must_halt
                else "On words outside the language it may also loop."
            )
            rules.append(
                "The machine accepts as soon as it is in a final state, "
                f"and rejects by halting elsewhere. {other}"
            )
        tapes = "It has one tape."
        if self.max_tapes != 1:
            holds = "the input and the output" if goal.is_function else "the input"
            tapes = f"It may have up to {self.max_tapes or MAX_TAPES} tapes, with {holds} on the first."
        choices = (
            "must be deterministic" if self.deterministic or goal.is_function else "may be nondeterministic"
        )
        return [
            *rules,
            f"{tapes} It {choices}.",
            f"It is tested on every {'input' if goal.is_function else 'word'} of up to "
            f"{counted(goal.length, 'symbol')} "
            f"and on some longer ones, for up to {self.steps:,} steps each.",
        ]

    def _read(self, answer: str) -> TuringReading:
        return read_turing_machine(answer, self.goal.alphabet)

    def mark(self, answer: str) -> Report:
        reading = self._read(answer)
        try:
            return self._marking.report(reading)
        except AssignmentError:
            # Its message may tell of the hidden reference, so only the author gets it, from `concerns`.
            summary = "Your machine could not be tested, through a fault in the assignment."
            return Report(verdict="undecided", score=0, summary=summary)

    @cached_property
    def _marking(self) -> TuringMarking:
        scoring = TuringScoring(suite_of(self.goal), self._usual_size, self.strictness)
        return TuringMarking(scoring, self.goal.is_function, self.deterministic, self.max_tapes)

    @property
    def _usual_size(self) -> int:
        with suppress(AssignmentError):
            return max(1, len(self._model[0].transitions))
        return USUAL_SIZE

    def preview(self, answer: str) -> Preview:
        reading = self._read(answer)
        machine, warnings = reading.machine, as_sentences(reading.warnings)
        if not machine.accepting and not self.goal.is_function:
            warnings.append("The machine has no final state, so it accepts nothing.")
        sort = "nondeterministic" if machine.competing else "deterministic"
        summary = f"A {sort} machine with {machine_size(machine)}."
        return Preview(summary=summary, warnings=warnings, exhibits=[turing_exhibit(machine)])

    def try_word(self, answer: str, word: str) -> Preview:
        return self._tried("Your machine", self._read(answer).machine, read_word(word, self.goal.alphabet))

    def _tried(self, subject: str, machine: TuringMachine, word: Word) -> Preview:
        program = Program(machine, self.goal.alphabet)
        try:
            run = simulate(program, word, min(self.steps, _TRYING_STEPS), Budget(_TRYING_BUDGET))
        except BudgetSpentError:
            return Preview(
                summary=f"{subject} has too many or too long runs on {spelled(word)} to try them here."
            )
        told, outcome = ToldRun(machine, program, word, run), ""
        if run.ending in ("accepts", "rejects"):
            outcome = f"{subject} {run.ending} {spelled(word)}. "
            if self.goal.is_function:
                output = run.output(program)
                outcome = (
                    f"{subject} turns {spelled(word)} into {spelled(output) if output else 'a blank tape'}. "
                )
        return Preview(summary=outcome + told.sentence().replace("`", ""), exhibits=[told.table()])

    @cached_property
    def _model(self) -> tuple[TuringMachine, list[WorkedStep]]:
        if text := self.solution or self.machine:
            try:
                machine = self._read(text).machine
            except NotationError as error:
                raise AssignmentError(f"{'solution' if self.solution else 'machine'}: {error}") from error
            return machine, [WorkedStep(title="The instructor's machine", exhibits=[turing_exhibit(machine)])]
        return machine_for(self.goal.language.automaton if self.goal.language else None, self.goal.alphabet)

    def solve(self) -> str:
        text = self.solution or self.machine
        return (text if text and "<structure" not in text else write_turing_machine(self._model[0])).strip(
            "\n"
        )

    def working(self) -> list[WorkedStep]:
        machine, steps = self._model
        members = [case.word for case in suite_of(self.goal).cases if case.expected is not False]
        if not members:
            return steps
        tried = self._tried(
            "The machine", machine, next((word for word in members if len(word) > 2), members[-1])
        )
        return [*steps, WorkedStep(title="A run", explanation=tried.summary, exhibits=tried.exhibits)]

    def concerns(self) -> list[Concern]:
        goal, warnings = self.goal, []
        if goal.language:
            warnings += [f"{goal.language.key}: {text}" for text in as_sentences(goal.language.warnings)]
        if self.reference:
            warnings += [f"machine: {text}" for text in as_sentences(self.reference.warnings)]
            if not (self.alphabet or goal.language) and goal.alphabet != self.reference.machine.symbols:
                warnings.append(
                    f"The input alphabet is taken to be {braced(goal.alphabet)}. "
                    "Set the key alphabet to say so."
                )
        if (self.hidden or self.machine) and not self.prompt.strip():
            warnings.append("There is no prompt, so only the title tells students what the machine must do.")
        found = [Concern(severity="warning", message=message) for message in warnings]
        try:
            suite_of(goal)
        except AssignmentError as error:
            return [*found, Concern(severity="error", message=str(error))]
        try:
            self.solve()
        except AssignmentError as error:
            return [*found, Concern(severity="warning", message=str(error))]
        return found + solution_concerns(self, supplied=bool(self.solution or self.machine))

    def sample_marks(self) -> list[SampleMark]:
        guess = for_guess("leaves its input as it is" if self.goal.is_function else "accepts every word")
        return samples_by_corrections(self._usual_size, self.strictness, guess)
