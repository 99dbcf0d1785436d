"""The grade that counts: best or last attempt, less lateness, unless staff have set it."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import and_, or_, select
from sqlalchemy.orm import Session

from grader.courses.events import announce_grade_change
from grader.courses.passback import offer_grade
from grader.courses.terms import Terms, terms_of
from grader.exercises.report import Verdict
from grader.store.database import lock, lock_or_create
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.work import Grade, Status, Submission

AWAITS_REVIEW = and_(
    Submission.staff_score.is_(None), or_(Submission.status == "failed", Submission.verdict == "undecided")
)


class Attempt(NamedTuple):
    """What a grade needs to know of a submission."""

    id: int
    received_at: datetime
    status: Status
    verdict: Verdict | None
    score: float | None
    staff_score: float | None

    @property
    def is_spent(self) -> bool:
        """A student does not pay for unreadable text, or for our failure to grade."""
        return self.status != "failed" and self.verdict != "unreadable"

    @property
    def earned(self) -> float | None:
        if self.staff_score is not None:
            return self.staff_score
        return self.score if self.verdict in ("correct", "incorrect") else None


ATTEMPT_COLUMNS = [getattr(Submission, name) for name in Attempt._fields]


class Counted(NamedTuple):
    score: float
    attempt: Attempt


def counted_attempt(terms: Terms, attempts: Sequence[Attempt]) -> Counted | None:
    scored = [
        Counted(terms.after_penalty(attempt.earned, attempt.received_at), attempt)
        for attempt in sorted(attempts, key=lambda attempt: (attempt.received_at, attempt.id))
        if attempt.earned is not None
    ]
    if not scored:
        return None
    return scored[-1] if terms.policy.counts == "last" else max(scored, key=lambda counted: counted.score)


def find_grade(session: Session, assignment_id: int, enrolment_id: int) -> Grade | None:
    return session.scalar(select(Grade).filter_by(assignment_id=assignment_id, enrolment_id=enrolment_id))


def lock_grade(session: Session, assignment_id: int, enrolment_id: int) -> Grade:
    return lock_or_create(session, Grade, assignment_id=assignment_id, enrolment_id=enrolment_id)


def refresh_grade(session: Session, grade: Grade, *, announce: bool = True) -> bool:
    """Work a locked grade out again from its submissions. True if the score changed.

    Webhooks hear of a change, unless the caller announces the submission that caused it.
    """
    rows = session.execute(
        select(AWAITS_REVIEW, *ATTEMPT_COLUMNS).where(
            Submission.assignment_id == grade.assignment_id, Submission.enrolment_id == grade.enrolment_id
        )
    ).all()
    attempts = [Attempt(*row[1:]) for row in rows]
    terms = terms_of(grade.assignment, grade)
    counted = counted_attempt(terms, attempts)
    before = grade.score
    earned = counted.score if counted else None
    grade.score = earned if grade.override_score is None else grade.override_score
    grade.counted_submission_id = counted.attempt.id if counted else None
    grade.days_late = terms.days_late(counted.attempt.received_at) if counted else 0
    grade.attempts_used = sum(attempt.is_spent for attempt in attempts)
    grade.awaits_review = any(row[0] for row in rows)
    if grade.score != before:
        grade.changed_at = now()
        if announce:
            announce_grade_change(session, grade, before)
    offer_grade(session, grade)  # even if unchanged: new terms can let the student see it
    return grade.score != before


def refresh_grades(session: Session, assignment: CourseAssignment, *, points_changed: bool = False) -> None:
    """For when the terms of the whole class have changed."""
    for grade in session.scalars(
        select(Grade).filter_by(assignment_id=assignment.id).order_by(Grade.enrolment_id)
    ).all():
        lock(session, grade)
        if not refresh_grade(session, grade) and points_changed and grade.score is not None:
            grade.changed_at = now()
            announce_grade_change(session, grade, grade.score)
