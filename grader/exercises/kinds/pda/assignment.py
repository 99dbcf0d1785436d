"""The kind `pda`: pushdown automata."""

from functools import cached_property
from typing import Literal, Self

from pydantic import Field, model_validator

from grader.exercises.as_drawn import as_drawn
from grader.exercises.assignment import Assignment, AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.concerns import solution_concerns
from grader.exercises.credit import SampleMark
from grader.exercises.given_language import SetText
from grader.exercises.keys import GrammarText
from grader.exercises.kinds.pda.answers import PdaAnswers
from grader.exercises.kinds.pda.given import PdaGiven, read_given
from grader.exercises.kinds.pda.grammar_answers import GrammarOfPdaAnswers
from grader.exercises.kinds.pda.language import WantedLanguage
from grader.exercises.kinds.pda.standard import PdaStandard
from grader.exercises.report import Report
from grader.formal.word_sets.diagrams import MAX_LENGTH
from grader.notation.errors import NotationError
from grader.notation.machines.pushdown.reading import ACCEPTANCE_NAMES, read_stack_symbol
from grader.notation.machines.pushdown.writing import write_pda


class PdaAssignment(Assignment):
    """Give a pushdown automaton for a language, or convert one that is shown."""

    set: SetText | None = Field(None, description="The language as a set, such as { a^n b^n | n >= 0 }.")
    grammar: GrammarText | None = Field(
        None,
        description="The language as a grammar. Beside a set, it is not shown and serves for proofs and the "
        "model answer.",
        json_schema_extra={"format": "multiline"},
    )
    pda: str | None = Field(
        None,
        description="The language as a pushdown automaton to convert, in place of a set or a grammar.",
        json_schema_extra={"format": "multiline", "machine": "pushdown"},
    )
    hidden: bool = Field(False, description="Whether students see only the prompt, not the given object.")
    answer: Literal["pda", "grammar"] = Field(
        "pda", description="What the student must give. A grammar can be asked only for an automaton."
    )
    accept: Literal["final-state", "empty-stack", "both", "any"] = Field(
        "final-state",
        description="How the student's automaton accepts. Both means at once. "
        "With any, the student says which.",
    )
    stack_start: str = Field("Z", description="The symbol that its stack starts with, or none.")
    deterministic: bool = Field(False, description="Whether it must never have a choice of moves.")
    length: int | None = Field(
        None,
        ge=1,
        le=MAX_LENGTH,
        description="Every word up to this length is compared, at the least. "
        "By default 16, or 8 for a set that we cannot turn into a grammar.",
    )
    solution: str | None = Field(
        None,
        description="A model answer, to use in place of the computed one. "
        "None is computed for a deterministic automaton.",
        json_schema_extra={"format": "multiline", "machine": "pushdown"},
    )

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        if self.answer == "grammar" and (self.pda is None or self.hidden):
            raise ValueError('answer = "grammar" needs the key pda, and that it is not hidden')
        if self.answer == "grammar" and self.deterministic:
            raise ValueError('deterministic applies only with answer = "pda"')
        assert self._standard
        return self

    @cached_property
    def _given(self) -> PdaGiven:
        return read_given(self.set, self.grammar, self.pda)

    @cached_property
    def _standard(self) -> PdaStandard:
        try:
            stack_start = read_stack_symbol(self.stack_start)
        except NotationError as error:
            raise ValueError(f"stack_start: {error.cause}") from error
        return PdaStandard(
            WantedLanguage(self._given.reference, self.length),
            stack_start,
            None if self.accept == "any" else self.accept,
            self.deterministic,
            self.strictness,
            None if self.hidden else self._given.to_convert,
        )

    @cached_property
    def _answers(self) -> PdaAnswers | GrammarOfPdaAnswers:
        return (PdaAnswers if self.answer == "pda" else GrammarOfPdaAnswers)(self._standard)

    def task(self) -> Task:
        task = self._answers.task(self.prompt or self._statement())
        if self.hidden:
            return task
        return task.model_copy(update={"exhibits": as_drawn(self._given.exhibits(), self.pda)})

    def mark(self, answer: str) -> Report:
        return self._answers.mark(answer)

    def preview(self, answer: str) -> Preview:
        return self._answers.preview(answer)

    def try_word(self, answer: str, word: str) -> Preview:
        return self._answers.try_word(answer, word)

    def as_typed(self, answer: str) -> str:
        """An automaton, such as a JFLAP file, as typed transitions. Raises NotationError."""
        return write_pda(self._standard.read(answer).pda, self._standard.language.alphabet)

    def solve(self) -> str:
        return (self.solution or self._answers.computed()[0]).strip("\n")

    def working(self) -> list[WorkedStep]:
        try:
            return self._answers.steps_of(self.solution) if self.solution else self._answers.computed()[1]
        except NotationError as error:
            raise AssignmentError(f"solution: {error}") from error

    def concerns(self) -> list[Concern]:
        found, warnings = self._given.concerns(), []
        standard = self._standard
        if (
            self.accept == "empty-stack"
            and not standard.stack_start
            and standard.language.sample.get(()) is False
        ):
            message = (
                "stack_start: With none, every automaton accepts ε by empty stack, but the language lacks ε."
            )
            return [*found, Concern(severity="error", message=message)]
        if self.hidden and not self.prompt.strip():
            warnings.append("There is no prompt, so only the title tells students what the language is.")
        if self.pda and not self.hidden and self.grade(self.pda).verdict == "correct":
            warnings.append(
                "The given automaton already meets the task, so handing it back earns full points."
            )
        try:
            self.solve()
        except AssignmentError as error:
            warnings.append(str(error))
        else:
            found += solution_concerns(self, supplied=bool(self.solution))
        return found + [Concern(severity="warning", message=message) for message in warnings]

    def sample_marks(self) -> list[SampleMark]:
        return self._answers.sample_marks()

    def _statement(self) -> str:
        asked = f"a {'deterministic ' * self.deterministic}pushdown automaton"
        if self.answer == "grammar":
            asked = "a context-free grammar"
        elif self.pda and self.accept != "any":
            asked += f" that accepts by {ACCEPTANCE_NAMES[self.accept]},"
        if self.hidden:
            return f"Give {asked} for the language named in the title."
        if self.set:
            return f"Give {asked} for this language."
        return f"Give {asked} for the language of this {'automaton' if self.pda else 'grammar'}."
