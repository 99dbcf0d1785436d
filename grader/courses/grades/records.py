"""The JSON form of submissions and grades, shared by the API and webhooks."""

from datetime import datetime
from typing import Self

from pydantic import BaseModel, Field

from grader.courses.grades.terms import stated_terms
from grader.courses.grades.totals import HomeworkTotals
from grader.exercises.report import Report, Verdict
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Enrolment, Role
from grader.store.tables.work import Grade, Status, Submission


class Subject(BaseModel):
    """The course, assignment and person that a record is about."""

    course: str
    assignment: str
    student: str | None = Field(description="The person's id in your system, or else their e-mail address.")
    enrolment: int = Field(description="Our id for the person in this course.")
    role: Role = Field(description="Staff can try an assignment out. Their work is in no gradebook.")


def _subject(assignment: CourseAssignment, enrolment: Enrolment) -> dict[str, object]:
    return {
        "course": assignment.course.slug,
        "assignment": assignment.slug,
        "student": enrolment.external_id or enrolment.user.email,
        "enrolment": enrolment.id,
        "role": enrolment.role,
    }


class GradeRecord(BaseModel):
    """The grade that counts, after best-or-last, lateness and overrides."""

    score: float | None = Field(description="From 0 to 1. Null while there is no grade.")
    points: float | None
    points_possible: float
    overridden: bool
    days_late: int
    attempts_used: int
    awaits_marking: bool = Field(
        description="A written answer that is unmarked or unreleased could change it."
    )
    changed_at: datetime | None = Field(description="Of two messages about a grade, keep the later.")

    @classmethod
    def of(cls, grade: Grade) -> Self:
        possible = stated_terms(grade.assignment).points
        return cls(
            score=grade.score,
            points=None if grade.score is None else round(grade.score * possible, 4),
            points_possible=possible,
            overridden=grade.override_score is not None,
            days_late=grade.days_late,
            attempts_used=grade.attempts_used,
            awaits_marking=grade.awaits_marking,
            changed_at=grade.changed_at,
        )


class TotalRecord(BaseModel):
    """The person's total on the homework that the assignment is part of."""

    slug: str
    title: str
    score: float | None = Field(description="From 0 to 1. Null while no part has a grade.")
    points: float | None
    points_possible: float
    pending: int = Field(description="How many parts have an answer that is yet to be graded or marked.")
    as_of: datetime = Field(description="Of two totals of one person on one homework, keep the later.")

    @classmethod
    def of(cls, totals: HomeworkTotals, enrolment_id: int, as_of: datetime) -> Self:
        total = totals.of(enrolment_id)
        return cls(
            slug=totals.homework.slug,
            title=totals.homework.title,
            score=total.score,
            points=None if total.points is None else round(total.points, 4),
            points_possible=total.possible,
            pending=total.queued + total.unmarked,
            as_of=as_of,
        )


class SubmissionSummary(Subject):
    id: int
    status: Status = Field(description="`failed`: we could not grade it. It is free, and staff are told.")
    received_at: datetime
    verdict: Verdict | None
    score: float | None = Field(description="The report's score, from 0 to 1.")
    staff_score: float | None = Field(description="When set, it stands in place of `score`.")
    is_try_out: bool = Field(False, description="It was sent by a member of staff, and never counts.")

    @classmethod
    def of(cls, submission: Submission, **more: object) -> Self:
        columns = ("id", "status", "received_at", "verdict", "score", "staff_score", "is_try_out")
        own = {name: getattr(submission, name) for name in columns}
        return cls.model_validate(_subject(submission.assignment, submission.enrolment) | own | more)


class SubmissionRecord(SubmissionSummary):
    report: Report | None
    failure: str | None = Field(description="Why the status is `failed`.")
    staff_comment: str
    grade: GradeRecord | None
    homework: TotalRecord | None = None


def submission_record(submission: Submission, grade: Grade | None, report: Report | None) -> SubmissionRecord:
    return SubmissionRecord.of(
        submission,
        report=report,
        failure=submission.failure,
        staff_comment=submission.staff_comment,
        grade=grade and GradeRecord.of(grade),
    )


class GradeChange(Subject):
    grade: GradeRecord
    previous_score: float | None
    homework: TotalRecord | None = None

    @classmethod
    def of(cls, grade: Grade, enrolment: Enrolment, previous_score: float | None) -> Self:
        change = {"grade": GradeRecord.of(grade), "previous_score": previous_score}
        return cls.model_validate(_subject(grade.assignment, enrolment) | change)
