"""The kind `pumping`: a word and how to pump it, which we play every split against."""

from functools import cached_property

from pydantic import Field

from grader.exercises.assignment import Assignment, AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.concerns import solution_concerns
from grader.exercises.credit import SampleMark
from grader.exercises.given_language import SetText, set_exhibit
from grader.exercises.pumping.answers import ArgumentAnswers
from grader.exercises.pumping.showing import EXAMPLE, WORD_RULE, split_rule
from grader.exercises.report import Report
from grader.formal.pumping.arguments import Argument, Lemma
from grader.notation.errors import NotationError
from grader.notation.sets.reading import read_set

_NO_MODEL = (
    "We found no pumping argument for this language, so there is no worked solution. "
    "Give one with the key solution, which also shows that the task can be done."
)


class PumpingAssignment(Assignment):
    """Show with a pumping lemma that a language is not regular, or not context-free."""

    set: SetText = Field(description="The language as a set, such as { a^n b^n | n >= 0 }. Students see it.")
    lemma: Lemma = Field("regular", description="Which pumping lemma the student uses.")
    solution: str | None = Field(
        None,
        description="A model answer. It is needed only where none can be found.",
        json_schema_extra={"format": "multiline"},
    )

    @cached_property
    def _answers(self) -> ArgumentAnswers:
        return ArgumentAnswers(read_set(self.set), self.lemma, self.strictness)

    def task(self) -> Task:
        return Task(
            statement=self.prompt or f"Use the pumping lemma to show that this language is not {self.lemma}.",
            rules=[WORD_RULE, split_rule(self.lemma)],
            exhibits=[set_exhibit(self._answers.language)],
            input="pumping",
            hint="Give your word in terms of the pumping length p, and below it one or more counts i.",
            example=EXAMPLE,
            buttons=["^"],
        )

    def mark(self, answer: str) -> Report:
        return self._answers.mark(self._answers.read(answer))

    def preview(self, answer: str) -> Preview:
        return self._answers.preview(self._answers.read(answer))

    def solve(self) -> str:
        return self.solution.strip("\n") if self.solution else self._answers.write(self._model())

    def working(self) -> list[WorkedStep]:
        return self._answers.working(self._model())

    def concerns(self) -> list[Concern]:
        if self._answers.is_hopeless:
            message = f"This language is {self.lemma}, so no pumping argument can show that it is not."
            return [Concern(severity="error", message=message)]
        if not self.solution and self._answers.model is None:
            return [Concern(severity="warning", message=_NO_MODEL)]
        return solution_concerns(self, supplied=bool(self.solution))

    def sample_marks(self) -> list[SampleMark]:
        return self._answers.sample_marks(self._model())

    def _model(self) -> Argument:
        try:
            model = self._answers.read(self.solution).argument if self.solution else self._answers.model
        except NotationError as error:
            raise AssignmentError(f"solution: {error}") from error
        if model is None:
            raise AssignmentError(_NO_MODEL)
        return model
