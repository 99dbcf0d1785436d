"""The kind `written`: prose, which staff mark with a rubric."""

from collections.abc import Mapping

from pydantic import Field, field_validator

from grader.exercises.assignment import Assignment, AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.exhibits import ProseExhibit
from grader.exercises.kinds.written.rubric import RubricItem, full_points, id_from_text, score_of
from grader.exercises.report import FOR_MARKING, Finding, Report
from grader.exercises.wording import counted
from grader.notation.errors import NotationError

LONGEST_ANSWER = 50_000
MOST_ITEMS = 30


class WrittenAssignment(Assignment):
    """Write a proof or an explanation, which staff mark with a rubric."""

    rubric: list[RubricItem] = Field(
        min_length=1,
        max_length=MOST_ITEMS,
        description="What markers tick. All the positive items together earn the assignment's points, "
        "and a negative item is a deduction. Students see the rubric only with their mark.",
        json_schema_extra={"format": "rubric"},
    )
    solution: str | None = Field(
        None,
        description="A model answer in Markdown with $math$, for markers and the worked solution.",
        json_schema_extra={"format": "multiline"},
    )

    @field_validator("rubric")
    @classmethod
    def _can_be_marked_with(cls, rubric: list[RubricItem]) -> list[RubricItem]:
        if not full_points(rubric):
            raise ValueError("at least one item must have positive points.")
        names = {"text": [id_from_text(item.text) for item in rubric], "id": [item.id for item in rubric]}
        for what, own in names.items():
            for number, name in enumerate(own, 1):
                if (first := own.index(name) + 1) != number:
                    raise ValueError(f"items {first} and {number} have the same {what}.")
        return rubric

    def task(self) -> Task:
        return Task(
            statement=self.prompt or self.title,
            rules=["Staff mark this answer. Until they do, a new answer replaces it."],
            input="prose",
            hint="Write in Markdown, with maths between dollar signs.",
            example="Suppose that $L$ is regular, and let $w = a^p b^p$.",
            buttons=list("εΣδ→⇒∈∉⊆∪∩≤≥≠"),
        )

    def preview(self, answer: str) -> Preview:
        text = _read(answer)
        summary = f"Staff will read this, {counted(len(text.split()), 'word')} in all."
        return Preview(summary=summary, exhibits=[ProseExhibit(text=text)])

    def mark(self, answer: str) -> Report:
        _read(answer)
        finding = Finding(code=FOR_MARKING, level="none", message="Staff mark this answer with a rubric.")
        summary = "Your answer is handed in. You will see its mark when staff release it."
        return Report(verdict="undecided", score=0, summary=summary, findings=[finding])

    def score_for(self, ticks: Mapping[str, bool], adjustment: float) -> float:
        """The score that a marker's ticks give. Applies the key `partial_credit`."""
        score = score_of(self.rubric, ticks, adjustment)
        return score if self.partial_credit or score == 1 else 0

    def solve(self) -> str:
        if not self.solution:
            raise AssignmentError("A written answer cannot be computed. Give one with the key solution.")
        return self.solution

    def working(self) -> list[WorkedStep]:
        items = "\n".join(f"- **{item.points:+g}** {item.text}" for item in self.rubric)
        texts = {"The argument": self.solution, "What earns points": items}
        return [
            WorkedStep(title=title, exhibits=[ProseExhibit(text=text)])
            for title, text in texts.items()
            if text
        ]

    def concerns(self) -> list[Concern]:
        full = round(full_points(self.rubric), 6)
        if "points" not in self.model_fields_set or full == self.points:
            return []
        message = f"The rubric adds up to {full:g} and points is {self.points:g}, so marks will be scaled."
        return [Concern(severity="warning", message=message)]


def _read(answer: str) -> str:
    text = answer.replace("\r\n", "\n").strip()
    if len(text) > LONGEST_ANSWER:
        raise NotationError(f"The answer is too long: the limit is {LONGEST_ANSWER:,} characters.")
    if not any(character.isprintable() and not character.isspace() for character in text):
        raise NotationError("The answer is empty.")
    return text
