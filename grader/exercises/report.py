"""The report on one answer, and how much of it each feedback level shows."""

from typing import TYPE_CHECKING, Literal, Self, get_args

from pydantic import Field, model_validator

from grader.exercises.exhibits import Exhibit, Value
from grader.formal.grammar import Terminal
from grader.notation.errors import NotationError

if TYPE_CHECKING:  # It is slow to import, and many kinds compare no languages.
    from grader.formal.comparing.comparison import Comparison

Verdict = Literal["correct", "incorrect", "unreadable", "undecided"]
FeedbackLevel = Literal["none", "verdict", "counterexamples", "location", "repair"]
FEEDBACK_LEVELS: tuple[FeedbackLevel, ...] = get_args(FeedbackLevel)

# The code of the finding on a written answer, which is undecided by design.
FOR_MARKING = "for-marking"

_BARE_SUMMARIES = {
    "correct": "Your answer is correct.",
    "incorrect": "Your answer is not correct.",
    "undecided": "Your answer could not be checked automatically, so your instructor will look at it.",
}

MOST_VIOLATIONS = 50  # that a report lists


def reaches(level: FeedbackLevel, needed: FeedbackLevel) -> bool:
    return FEEDBACK_LEVELS.index(level) >= FEEDBACK_LEVELS.index(needed)


class Violation(Value):
    form: str
    line: int | None
    rule: str
    message: str
    brief: str = Field("", description="The message without the step that removes the fault.")
    reasons: list[str] = Field([], description="Stable names for what is wrong with a grammar's rule.")


class FormReport(Value):
    ok: bool
    violations: list[Violation] = []


class LanguageReport(Value):
    equal: bool | None = Field(description="Null when the comparison could not be finished.")
    proved: bool = Field(description="Whether `equal` holds for all words, by proof or by counterexample.")
    checked_length: int | None = Field(description="Every word up to this length was compared.")
    missing: list[Terminal] | None = None
    extra: list[Terminal] | None = None

    @classmethod
    def of(cls, comparison: "Comparison") -> Self:
        return cls.model_validate(comparison, from_attributes=True)


class PossibleReading(Value):
    """One way to read a doubtful answer."""

    label: str
    answer: str = Field(description="The whole answer, rewritten so that it is read this way.")


class Finding(Value):
    """One thing to tell the student."""

    code: str = Field(description="A stable name for this sort of finding, for statistics.")
    level: FeedbackLevel = Field(description="The lowest feedback level that shows it.")
    title: str = Field("", description="A heading of a few words.")
    message: str = Field(description="Rules, words and symbols in it may stand between backticks.")
    lines: list[int] = Field([], description="The lines of the answer that it is about.")
    column: int | None = None
    exhibits: list[Exhibit] = []
    replaces: list[str] = Field([], description="Codes of findings on its lines that it makes redundant.")
    readings: list[PossibleReading] = Field([], description="The choices for an answer that is sent back.")


class Report(Value):
    """The verdict, score and feedback for one answer.

    `summary` and `score_reason` are shown from the level `counterexamples`, so they may tell no more than it
    allows.
    """

    verdict: Verdict
    score: float = Field(ge=0, le=1)
    summary: str
    score_reason: str | None = Field(None, description="How partial credit came about, in a sentence.")
    form: FormReport | None = None
    language: LanguageReport | None = None
    findings: list[Finding] = []

    @model_validator(mode="after")
    def _full_score_means_correct(self) -> Self:
        if (self.score == 1) != (self.verdict == "correct"):
            raise ValueError(f"a score of {self.score} contradicts the verdict {self.verdict}")
        return self

    @property
    def is_for_marking(self) -> bool:
        """Whether the answer is one that staff mark with a rubric."""
        return any(finding.code == FOR_MARKING for finding in self.findings)

    @classmethod
    def unreadable(cls, error: NotationError, answer: str = "") -> Self:
        finding = Finding(
            code="unreadable",
            level="none",
            message=error.cause,
            lines=[] if error.line is None else [error.line],
            column=error.column,
            readings=[
                PossibleReading(label=label, answer=text) for label, text in error.readings_of(answer).items()
            ],
        )
        return cls(verdict="unreadable", score=0, summary=str(error), findings=[finding])

    def shown_at(self, level: FeedbackLevel) -> "Report | None":
        """The part of the report that a student sees at this level, or None.

        An unreadable answer is explained at every level, so that it can be sent again.
        """
        if self.verdict == "unreadable":
            return self
        if level == "none":
            return None
        allowed = [finding for finding in self.findings if reaches(level, finding.level)]
        redundant = {(code, line) for f in allowed for code in f.replaces for line in f.lines}
        findings = [f for f in allowed if redundant.isdisjoint((f.code, line) for line in f.lines)]
        if level == "verdict" and not self.is_for_marking:
            summary = _BARE_SUMMARIES[self.verdict]
            return Report(verdict=self.verdict, score=self.score, summary=summary, findings=findings)
        return self.model_copy(update={"findings": findings})
