"""Students' answers, the reports on them, and the grades that follow."""

from datetime import datetime
from typing import Literal

from sqlalchemy import Index, UniqueConstraint, false, text
from sqlalchemy.orm import Mapped, MappedColumn, mapped_column, relationship

from grader.exercises.credit import MARKING_VERSION
from grader.exercises.report import Report, Verdict
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import NEVER_REUSE_IDS, Json, Table, mention_of, now, part_of
from grader.store.tables.people import Enrolment

Status = Literal["queued", "graded", "failed"]
RevisionCause = Literal["regrade", "staff", "terms"]

# The few submissions that have no final verdict, apart from written answers, which never get one.
# SQLite uses their index only if a query repeats this text.
IS_UNSETTLED = text("(status <> 'graded' OR (verdict = 'undecided' AND NOT is_written))")


def _flag() -> MappedColumn[bool]:
    return mapped_column(default=False, server_default=false())


def _marking_version() -> MappedColumn[int]:
    """The rules of partial credit that were used. The first release wrote no number, and is version 1."""
    return mapped_column(default=MARKING_VERSION, server_default="1")


class Grade(Table):
    """What counts for one person on one assignment. Whatever changes it locks this row first."""

    __tablename__ = "grades"
    __table_args__ = (
        UniqueConstraint("assignment_id", "enrolment_id"),
        Index(None, "awaits_review", "assignment_id"),
    )

    assignment_id: Mapped[int] = part_of("assignments", index=False)
    enrolment_id: Mapped[int] = part_of("enrolments")

    variant: Mapped[Json | None]
    extended_due: Mapped[datetime | None]
    # A closing date that the extension once gave, kept when the class's due date moved later.
    extended_closes: Mapped[datetime | None]
    extra_attempts: Mapped[int] = mapped_column(default=0)
    override_score: Mapped[float | None]
    override_comment: Mapped[str] = mapped_column(default="")

    # Derived from the above and the submissions, and kept so that a gradebook is one query.
    score: Mapped[float | None]
    counted_submission_id: Mapped[int | None]
    days_late: Mapped[int] = mapped_column(default=0)
    attempts_used: Mapped[int] = mapped_column(default=0)
    awaits_review: Mapped[bool] = mapped_column(default=False)
    # A written answer could still change the score: it is unmarked, or its mark is not released.
    awaits_marking: Mapped[bool] = _flag()
    scored_by_staff: Mapped[bool] = _flag()  # the counted submission has a staff score
    changed_at: Mapped[datetime | None]

    # The last change, if the student did not cause it, so that they can be told.
    revised_at: Mapped[datetime | None]
    revised_from: Mapped[float | None]
    revision_cause: Mapped[RevisionCause | None]

    assignment: Mapped[CourseAssignment] = relationship()
    enrolment: Mapped[Enrolment] = relationship()


class Submission(Table):
    __tablename__ = "submissions"
    __table_args__ = (
        UniqueConstraint("course_id", "request_key"),
        Index(None, "assignment_id", "enrolment_id"),
        Index(None, "course_id", "id"),
        Index("ix_submissions_unsettled", "status", sqlite_where=IS_UNSETTLED, postgresql_where=IS_UNSETTLED),
        NEVER_REUSE_IDS,
    )

    course_id: Mapped[int] = part_of("courses", index=False)
    assignment_id: Mapped[int] = part_of("assignments", index=False)
    enrolment_id: Mapped[int] = part_of("enrolments")
    answer: Mapped[str]
    received_at: Mapped[datetime]
    # Sent by a member of staff. It never counts, whatever their role becomes.
    is_try_out: Mapped[bool] = _flag()
    # The sender's name for the request, so that sending it again makes no second submission.
    request_key: Mapped[str | None]
    status: Mapped[Status] = mapped_column(default="queued")
    failure: Mapped[str | None]

    # Copied from the current result, so that lists and charts need not load reports.
    version: Mapped[int]
    marking_version: Mapped[int] = _marking_version()
    verdict: Mapped[Verdict | None]
    score: Mapped[float | None]
    mistake: Mapped[str | None]
    is_written: Mapped[bool] = _flag()  # it is undecided by design, and has a `RubricMark`

    staff_score: Mapped[float | None]
    staff_comment: Mapped[str] = mapped_column(default="")

    assignment: Mapped[CourseAssignment] = relationship()
    enrolment: Mapped[Enrolment] = relationship()
    result: Mapped["Result | None"] = relationship(
        primaryjoin="and_(Result.submission_id == Submission.id, Result.is_current)", viewonly=True
    )


class Regrade(Table):
    """A new grading of an assignment's submissions. Its results change nothing until it is applied."""

    __tablename__ = "regrades"
    __table_args__ = NEVER_REUSE_IDS

    assignment_id: Mapped[int] = part_of("assignments")
    version: Mapped[int]
    marking_version: Mapped[int] = _marking_version()
    drops_staff_scores: Mapped[bool] = _flag()  # of the submissions whose verdict it changes
    state: Mapped[Literal["proposed", "applying", "applied"]] = mapped_column(default="proposed")
    size: Mapped[int] = mapped_column(default=0)
    author_id: Mapped[int | None] = mention_of("users")
    created_at: Mapped[datetime] = mapped_column(default=now)

    assignment: Mapped[CourseAssignment] = relationship()


class Result(Table):
    """One grading of a submission. A regrade adds another; the earlier ones stay."""

    __tablename__ = "results"
    __table_args__ = (
        UniqueConstraint("submission_id", "regrade_id"),
        Index(
            "uq_results_outside_regrades",
            "submission_id",
            "version",
            unique=True,
            sqlite_where=text("regrade_id IS NULL"),
            postgresql_where=text("regrade_id IS NULL"),
        ),
    )

    submission_id: Mapped[int] = part_of("submissions", index=False)
    regrade_id: Mapped[int | None] = part_of("regrades")
    version: Mapped[int]
    marking_version: Mapped[int] = _marking_version()
    is_current: Mapped[bool] = mapped_column(default=False)
    verdict: Mapped[Verdict]
    score: Mapped[float]
    report_json: Mapped[Json] = mapped_column(deferred=True)
    created_at: Mapped[datetime] = mapped_column(default=now)

    submission: Mapped[Submission] = relationship()

    @property
    def report(self) -> Report:
        return Report.model_validate(self.report_json)


class Job(Table):
    """Grading still to be done. These rows are the queue; the broker only wakes a worker."""

    __tablename__ = "jobs"
    __table_args__ = NEVER_REUSE_IDS

    submission_id: Mapped[int] = part_of("submissions")
    regrade_id: Mapped[int | None] = part_of("regrades")
    version: Mapped[int]
    # Jobs are taken in this order.
    turn: Mapped[datetime] = mapped_column(index=True)
    tries: Mapped[int] = mapped_column(default=0)
    leased_until: Mapped[datetime | None]

    submission: Mapped[Submission] = relationship()
