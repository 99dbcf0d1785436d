"""The API's request and response bodies. Those shared with webhooks are in `courses.grades.records`."""

import re
from datetime import datetime
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field
from pydantic_core import PydanticCustomError

from grader.courses.grades.records import SubmissionRecord, SubmissionSummary
from grader.exercises.report import FeedbackLevel, Report
from grader.notation.limits import MAX_ANSWER_BYTES
from grader.store.tables.base import LARGEST_ID
from grader.store.tables.work import Status


def _without_nul(text: str) -> str:
    if "\0" in text:
        raise PydanticCustomError("nul", "Text cannot hold a NUL character; was it read from a UTF-16 file")
    return text


def _one_line(text: str) -> str:
    if not text.strip() or re.search(r"[\x00-\x1f\x7f-\x9f]", text.strip()):
        raise PydanticCustomError(
            "line", "Text must be one line that is not blank, with no control character"
        )
    return text.strip()


Line = Annotated[str, Field(min_length=1, max_length=255), AfterValidator(_one_line)]


class Person(BaseModel):
    student: Line = Field(
        description="Your id for the person, or their e-mail address. An unknown person is enrolled.",
        examples=["s1024"],
    )
    name: Line | None = Field(None, description="For the gradebook. Used only when the person is enrolled.")


class NewSubmission(Person):
    answer: Annotated[str, AfterValidator(_without_nul)] = Field(
        description=f"As a student would type it, in at most {MAX_ANSWER_BYTES:,} bytes.",
        examples=["S -> A B\nA -> a\nB -> b"],
    )


class InboundSubmission(NewSubmission):
    assignment: Line


class InboundEvent(BaseModel):
    type: Literal["submission.created"]
    data: InboundSubmission


class SubmitHeaders(BaseModel):
    key: Line | None = Field(
        None, alias="idempotency-key", description="A repeat with the same key gives the same submission."
    )


class InboundHeaders(BaseModel):
    id: Line = Field(alias="webhook-id", description="A repeat with the same id gives the same submission.")
    timestamp: str = Field(alias="webhook-timestamp", description="Unix seconds, within five minutes of now.")


class Paging(BaseModel):
    model_config = ConfigDict(extra="forbid")  # a misspelt filter is an error, not ignored

    cursor: int = Field(0, ge=0, le=LARGEST_ID, description="The `next_cursor` of the page before.")
    limit: int = Field(100, ge=1, le=1000)
    assignment: Line | None = None
    student: Line | None = None
    status: Status | None = None


class GradebookChoices(BaseModel):
    by: Literal["assignment", "homework"] = Field(
        "assignment", description="By homework, one column adds up the assignments of each."
    )
    leavers: bool = Field(False, description="Also list students who have left, and add the column `Left`.")


class Receipt(BaseModel):
    id: int
    status: Status


class FullSubmission(SubmissionRecord):
    answer: str


class SubmissionPage(BaseModel):
    submissions: list[SubmissionSummary]
    next_cursor: int | None = Field(description="Null on the last page.")


class RubricLine(BaseModel):
    text: str
    points: float
    ticked: bool


class Feedback(BaseModel):
    """Only what the student may see at this moment."""

    id: int
    status: Status
    report: Report | None
    held_back: bool = Field(description="Graded, but not to be shown until the assignment closes.")
    staff_score: float | None
    staff_comment: str
    rubric: list[RubricLine] | None = Field(
        description="How a written answer was marked, once that is released."
    )
    grade_score: float | None = Field(description="The grade that counts, from 0 to 1.")


class AssignmentSummary(BaseModel):
    slug: str
    title: str
    kind: str
    published: bool
    open: bool = Field(description="Whether a student with no extension can submit now.")
    points: float
    opens: datetime | None
    due: datetime | None
    closes: datetime | None
    attempts: int | None
    counts: Literal["best", "last"]
    feedback: FeedbackLevel
    homework: str | None = Field(description="The slug of the homework that it is part of.")


class AssignmentList(BaseModel):
    assignments: list[AssignmentSummary]


class HomeworkSummary(BaseModel):
    """Its terms apply to each assignment that does not state its own."""

    slug: str
    title: str
    introduction: str = Field(description="Markdown with $math$.")
    published: bool
    points: float = Field(
        description="The sum over its assignments. A published homework's drafts are left out."
    )
    opens: datetime | None
    due: datetime | None
    closes: datetime | None
    attempts: int | None
    counts: Literal["best", "last"]
    feedback: FeedbackLevel
    assignments: list[str] = Field(description="Their slugs, in order, drafts included.")


class HomeworkList(BaseModel):
    homework: list[HomeworkSummary]


class Error(BaseModel):
    code: str = Field(description="A stable name for programs.")
    message: str


class Failure(BaseModel):
    error: Error
