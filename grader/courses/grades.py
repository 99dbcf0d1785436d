"""The grade that counts: best or last attempt, less lateness, unless staff have set it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import ColumnElement, and_, bindparam, or_, select, update
from sqlalchemy.orm import Session, joinedload

from grader.courses.events import announce_grade_changes
from grader.courses.passback import offer_locked_grades
from grader.courses.terms import Terms, terms_of
from grader.exercises.report import Verdict
from grader.store.database import lock, lock_or_create
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.work import Grade, Status, Submission

AWAITS_REVIEW = and_(
    Submission.staff_score.is_(None), or_(Submission.status == "failed", Submission.verdict == "undecided")
)
_CURRENT_TERMS = (
    select(CourseAssignment)
    .filter_by(id=bindparam("id"))
    .options(joinedload(CourseAssignment.course))
    .execution_options(populate_existing=True)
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


def grades_of(session: Session, enrolment_id: int) -> dict[int, Grade]:
    """By the id of the assignment."""
    grades = session.scalars(select(Grade).filter_by(enrolment_id=enrolment_id))
    return {grade.assignment_id: grade for grade in grades}


def lock_grade(session: Session, assignment_id: int, enrolment_id: int) -> Grade:
    """Creates it if need be."""
    if found := _lock(session, (Grade.assignment_id == assignment_id) & (Grade.enrolment_id == enrolment_id)):
        return found[0]
    # `refresh_class` would miss a grade that appeared while it ran, so wait for it to finish.
    session.execute(select(CourseAssignment.id).filter_by(id=assignment_id).with_for_update(read=True))
    return lock_or_create(session, Grade, assignment_id=assignment_id, enrolment_id=enrolment_id)


def lock_grades(session: Session, which: ColumnElement[bool]) -> Sequence[Grade]:
    """Always in the same order, so that no two callers wait for each other."""
    in_order = select(Grade.id).where(which).order_by(Grade.assignment_id, Grade.enrolment_id)
    return _lock(session, Grade.id.in_(in_order.with_for_update(key_share=True)))


def _lock(session: Session, which: ColumnElement[bool]) -> Sequence[Grade]:
    touch = update(Grade).where(which).values(id=Grade.id).returning(Grade)
    options = {"synchronize_session": False, "populate_existing": True}
    return session.scalars(touch, execution_options=options).all()


def refresh_grade(session: Session, grade: Grade, *, announce: bool = True) -> None:
    refresh_grades(session, grade.assignment_id, [grade], announce=announce)


def refresh_class(session: Session, assignment: CourseAssignment, *, points_changed: bool = False) -> None:
    """For when the assignment's terms have changed."""
    lock(session, assignment)
    grades = lock_grades(session, Grade.assignment_id == assignment.id)
    refresh_grades(session, assignment.id, grades, points_changed=points_changed)


def refresh_grades(
    session: Session,
    assignment_id: int,
    grades: Sequence[Grade],
    *,
    announce: bool = True,
    points_changed: bool = False,
) -> None:
    """Work locked grades out again from their submissions. In bulk, since new answers wait meanwhile.

    Webhooks hear of a change, unless the caller announces the submission that caused it.
    """
    # The terms may have changed while the caller waited for the locks.
    assignment = session.scalars(_CURRENT_TERMS, {"id": assignment_id}).one()
    previous = _work_out(session, assignment, grades, points_changed)
    if announce:
        announce_grade_changes(session, assignment, previous)
    offer_locked_grades(session, assignment, grades)  # even if unchanged: they may have become visible


def _work_out(
    session: Session, assignment: CourseAssignment, grades: Sequence[Grade], points_changed: bool
) -> dict[Grade, float | None]:
    """Returns the earlier score of each that has changed."""
    rows = select(Submission.enrolment_id, AWAITS_REVIEW, *ATTEMPT_COLUMNS).where(
        Submission.assignment_id == assignment.id,
        Submission.enrolment_id.in_(grade.enrolment_id for grade in grades),
    )
    attempts, to_review = defaultdict(list), set()
    for enrolment_id, awaits_review, *columns in session.execute(rows):
        attempts[enrolment_id].append(Attempt(*columns))
        if awaits_review:
            to_review.add(enrolment_id)

    previous = {}
    for grade in grades:
        own, terms, before = attempts[grade.enrolment_id], terms_of(assignment, grade), grade.score
        counted = counted_attempt(terms, own)
        earned = counted.score if counted else None
        grade.score = earned if grade.override_score is None else grade.override_score
        grade.counted_submission_id = counted.attempt.id if counted else None
        grade.days_late = terms.days_late(counted.attempt.received_at) if counted else 0
        grade.attempts_used = sum(attempt.is_spent for attempt in own)
        grade.awaits_review = grade.enrolment_id in to_review
        if grade.score != before or (points_changed and grade.score is not None):
            grade.changed_at, previous[grade] = now(), before
    return previous
