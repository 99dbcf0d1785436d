"""The base class of every kind of assignment, and the values that its methods return."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import Literal, Self

from pydantic import ConfigDict, Field

from grader.exercises.credit import SampleMark, Strictness
from grader.exercises.exhibits import Exhibit, Value
from grader.exercises.machine_rules import MachineRules
from grader.exercises.report import Report
from grader.exercises.terms import Terms
from grader.notation.errors import NotationError

# The name of an input control, such as "grammar". The web package defines the controls.


class AssignmentError(ValueError):
    """The assignment itself is at fault. The message is for its author."""


class Task(Value):
    """All that a student is told beforehand. It never holds a hidden reference."""

    statement: str = Field(description="Markdown with $math$: the prompt, or the kind's own wording.")
    rules: list[str] = Field([], description="Conventions that the answer is held to, a sentence each.")
    exhibits: list[Exhibit] = []
    input: str = Field(description="The name of the input control. With any control, the answer is one text.")
    labels: list[str] = Field([], description="The input's stages, the word's terminals, or the choices.")
    hint: str = Field("", description="How to write the answer, in a sentence.")
    example: str = Field("", description="An answer in the right notation, to some other task.")
    buttons: list[str] = Field([], description="Characters that are hard to type.")
    machine: MachineRules | None = Field(
        None, description="Set if the answer is a machine, which can be drawn."
    )


class Preview(Value):
    """How a draft is read. It says nothing about whether the draft is right."""

    summary: str
    warnings: list[str] = []
    exhibits: list[Exhibit] = []


class WorkedStep(Value):
    title: str
    explanation: str = ""
    exhibits: list[Exhibit] = []


class Concern(Value):
    """Something that an assignment's author should know. An error makes the assignment unsound."""

    severity: Literal["error", "warning"]
    message: str


class Assignment(Terms):
    """The base class of every kind. A kind's fields are its keys in the assignment file.

    Building one only reads and checks the keys. Costly preparation waits for first use.
    """

    model_config = ConfigDict(extra="forbid")

    title: str = Field(min_length=1, max_length=200, description="The name that students see.")
    kind: str
    topic: str = Field(
        "", max_length=200, description="The heading that it stands under in the students' list."
    )
    prompt: str = Field("", description="The task, in Markdown with $math$.")
    partial_credit: bool = Field(True, description="Whether an incorrect answer can earn some points.")
    strictness: Strictness = Field(
        "standard",
        description="What a mistake costs: a third less when lenient, and half as much again when strict.",
    )

    def grade(self, answer: str) -> Report:
        """The report on any text, readable or not. Applies the key `partial_credit`."""
        try:
            report = self.mark(answer)
        except NotationError as error:
            return Report.unreadable(error, answer)
        if self.partial_credit or report.verdict == "correct":
            return report
        return report.model_copy(update={"score": 0.0, "score_reason": None})

    @abstractmethod
    def task(self) -> Task: ...

    @abstractmethod
    def mark(self, answer: str) -> Report:
        """The report, with partial credit. Raises NotationError for an answer that cannot be read."""

    @abstractmethod
    def preview(self, answer: str) -> Preview:
        """Show how a draft is read. Raises NotationError where `mark` would.

        It runs at every pause in typing, so it must be cheap.
        """

    @abstractmethod
    def solve(self) -> str:
        """A model answer, as a student would type it. Raises AssignmentError if none can be computed."""

    @abstractmethod
    def working(self) -> list[WorkedStep]:
        """How the model answer is found."""

    def try_word(self, answer: str, word: str) -> Preview | None:
        """Try a word on the student's own draft. None for kinds whose answer has no words."""
        return None

    def concerns(self) -> list[Concern]:
        """The costlier checks of this kind's keys, for `grader validate` and the assignment editor."""
        return []

    def sample_marks(self) -> list[SampleMark]:
        """What one slip, two slips and a guess would earn, for the assignment editor."""
        return []

    @property
    def is_personal(self) -> bool:
        """Whether each student gets their own variant. If so, only a variant can be shown or graded."""
        return False

    def draw_variant(self, seed: int, number: int) -> dict[str, str]:
        """Generate the keys of one student's variant. With one seed, each number gives other keys."""
        return {}

    def with_variant(self, keys: Mapping[str, str]) -> Self:
        """The variant with these keys, which `draw_variant` gave in this or an earlier release."""
        return self
