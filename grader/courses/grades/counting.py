"""The grade that counts: best or last attempt, less lateness, unless staff have set it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from sqlalchemy import ColumnElement, and_, bindparam, or_, select, update
from sqlalchemy.orm import Session, joinedload

from grader.courses.grades.events import announce_grade_changes
from grader.courses.grades.passback import offer_grades
from grader.courses.grades.terms import StudentTerms, terms_of
from grader.exercises.report import Verdict
from grader.store.database import create_unless_present, lock
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.work import Grade, Status, Submission

AWAITS_REVIEW = and_(
    Submission.staff_score.is_(None), or_(Submission.status == "failed", Submission.verdict == "undecided")
)
_WITH_COURSE = (
    select(CourseAssignment)
    .filter_by(id=bindparam("id"))
    .options(joinedload(CourseAssignment.course))
    .execution_options(populate_existing=True)
)
_WAIT_FOR_TERMS = select(CourseAssignment.id).filter_by(id=bindparam("id")).with_for_update(read=True)

_IS_THE_ONE = (Grade.assignment_id == bindparam("assignment")) & (
    Grade.enrolment_id == bindparam("enrolment")
)
_FIND = select(Grade).where(_IS_THE_ONE)
_LOCK = update(Grade).values(id=Grade.id).returning(Grade)
_LOCK = _LOCK.execution_options(synchronize_session=False, populate_existing=True)
_LOCK_ONE = _LOCK.where(_IS_THE_ONE)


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
_ATTEMPTS = select(Submission.enrolment_id, AWAITS_REVIEW, *ATTEMPT_COLUMNS).where(
    Submission.assignment_id == bindparam("assignment"), Submission.enrolment_id.in_(bindparam("enrolments"))
)


class Counted(NamedTuple):
    score: float
    attempt: Attempt


def counted_attempt(terms: StudentTerms, attempts: Sequence[Attempt]) -> Counted | None:
    scored = [
        Counted(terms.after_penalty(attempt.earned, attempt.received_at), attempt)
        for attempt in sorted(attempts, key=lambda attempt: (attempt.received_at, attempt.id))
        if attempt.earned is not None
    ]
    if not scored:
        return None
    return scored[-1] if terms.policy.counts == "last" else max(scored, key=lambda counted: counted.score)


def find_grade(session: Session, assignment_id: int, enrolment_id: int) -> Grade | None:
    return session.scalar(_FIND, {"assignment": assignment_id, "enrolment": enrolment_id})


def grades_of(session: Session, enrolment_id: int) -> dict[int, Grade]:
    """By the id of the assignment."""
    grades = session.scalars(select(Grade).filter_by(enrolment_id=enrolment_id))
    return {grade.assignment_id: grade for grade in grades}


def lock_grade(session: Session, assignment_id: int, enrolment_id: int) -> Grade:
    """Creates it if need be."""
    which = {"assignment": assignment_id, "enrolment": enrolment_id}
    if found := session.scalar(_LOCK_ONE, which):
        return found
    session.execute(_WAIT_FOR_TERMS, {"id": assignment_id})  # `refresh_class` would miss a new grade
    created = create_unless_present(
        session, Grade, {"assignment_id": assignment_id, "enrolment_id": enrolment_id}
    )
    return created or session.scalars(_LOCK_ONE, which).one()


def lock_grades(session: Session, which: ColumnElement[bool]) -> Sequence[Grade]:
    """Always in the same order, so that no two callers wait for each other."""
    in_order = select(Grade.id).where(which).order_by(Grade.assignment_id, Grade.enrolment_id)
    return session.scalars(_LOCK.where(Grade.id.in_(in_order.with_for_update(key_share=True)))).all()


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
    assignment = _reload(session, assignment_id)
    previous = _work_out(session, assignment, grades, points_changed)
    if announce:
        announce_grade_changes(session, assignment, previous)
    offer_grades(session, assignment, grades)  # even if unchanged: they may have become visible


def pass_back(session: Session, which: ColumnElement[bool]) -> None:
    """For grades that an LMS has newly come to be owed."""
    assignment_of = attrgetter("assignment_id")
    for assignment_id, grades in groupby(
        sorted(lock_grades(session, which), key=assignment_of), assignment_of
    ):
        offer_grades(session, _reload(session, assignment_id), list(grades))


def _reload(session: Session, assignment_id: int) -> CourseAssignment:
    """Its terms may have changed while the caller waited for a lock."""
    return session.scalars(_WITH_COURSE, {"id": assignment_id}).one()


def _work_out(
    session: Session, assignment: CourseAssignment, grades: Sequence[Grade], points_changed: bool
) -> dict[Grade, float | None]:
    """Returns the earlier score of each that has changed."""
    whose = {"assignment": assignment.id, "enrolments": [grade.enrolment_id for grade in grades]}
    attempts, to_review = defaultdict(list), set()
    for enrolment_id, awaits_review, *columns in session.execute(_ATTEMPTS, whose):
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
