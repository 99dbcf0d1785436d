"""Working out the grade: the best or last attempt, less its late penalty, unless staff override it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from sqlalchemy import ColumnElement, and_, bindparam, or_, select
from sqlalchemy.orm import Session, joinedload

from grader.courses.grades.events import announce_grade_changes
from grader.courses.grades.passback import offer_grades
from grader.courses.grades.rows import lock_grades
from grader.courses.grades.terms import StudentTerms, terms_of
from grader.exercises.report import Verdict
from grader.store.database import lock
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


class SubmissionFacts(NamedTuple):
    """The columns of a submission that its grade depends on."""

    id: int
    received_at: datetime
    status: Status
    verdict: Verdict | None
    score: float | None
    staff_score: float | None

    @property
    def is_attempt(self) -> bool:
        """Whether it counts against the limit. Unreadable answers and failed gradings do not."""
        return self.status != "failed" and self.verdict != "unreadable"

    @property
    def earned(self) -> float | None:
        if self.staff_score is not None:
            return self.staff_score
        return self.score if self.verdict in ("correct", "incorrect") else None


FACT_COLUMNS = [getattr(Submission, name) for name in SubmissionFacts._fields]
_SUBMISSIONS = select(Submission.enrolment_id, AWAITS_REVIEW, *FACT_COLUMNS).where(
    Submission.assignment_id == bindparam("assignment"), Submission.enrolment_id.in_(bindparam("enrolments"))
)


class Counted(NamedTuple):
    score: float
    attempt: SubmissionFacts


def counted_attempt(terms: StudentTerms, submissions: Sequence[SubmissionFacts]) -> Counted | None:
    scored = [
        Counted(terms.after_penalty(one.earned, one.received_at), one)
        for one in sorted(submissions, key=lambda one: (one.received_at, one.id))
        if one.earned is not None
    ]
    if not scored:
        return None
    return scored[-1] if terms.counts == "last" else max(scored, key=lambda counted: counted.score)


def refresh_grade(session: Session, grade: Grade, *, announce: bool = True) -> None:
    refresh_grades(session, grade.assignment_id, [grade], announce=announce)


def refresh_class(session: Session, assignment: CourseAssignment, *, points_changed: bool = False) -> None:
    """Work out every grade on the assignment again, after its terms have changed."""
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
    """Work out locked grades again from their submissions, in bulk, since the locks hold up new answers.

    Webhooks are told of each change. Pass `announce=False` when announcing the submission instead.
    """
    assignment = _reload(session, assignment_id)
    previous = _work_out(session, assignment, grades, points_changed)
    if announce:
        announce_grade_changes(session, assignment, previous)
    offer_grades(session, assignment, grades)  # even if unchanged: they may have become visible


def pass_back(session: Session, which: ColumnElement[bool]) -> None:
    """Queue these grades for the LMS, for example after a student or a column has been linked."""
    assignment_of = attrgetter("assignment_id")
    for assignment_id, grades in groupby(
        sorted(lock_grades(session, which), key=assignment_of), assignment_of
    ):
        offer_grades(session, _reload(session, assignment_id), list(grades))


def _reload(session: Session, assignment_id: int) -> CourseAssignment:
    """Read the assignment again: its terms may have changed while the caller waited for a lock."""
    return session.scalars(_WITH_COURSE, {"id": assignment_id}).one()


def _work_out(
    session: Session, assignment: CourseAssignment, grades: Sequence[Grade], points_changed: bool
) -> dict[Grade, float | None]:
    """Update each grade from its submissions. Returns the earlier score of each that changed."""
    whose = {"assignment": assignment.id, "enrolments": [grade.enrolment_id for grade in grades]}
    submissions, to_review = defaultdict(list), set()
    for enrolment_id, awaits_review, *columns in session.execute(_SUBMISSIONS, whose):
        submissions[enrolment_id].append(SubmissionFacts(*columns))
        if awaits_review:
            to_review.add(enrolment_id)

    previous = {}
    for grade in grades:
        own, terms, before = submissions[grade.enrolment_id], terms_of(assignment, grade), grade.score
        counted = counted_attempt(terms, own)
        earned = counted.score if counted else None
        grade.score = earned if grade.override_score is None else grade.override_score
        grade.counted_submission_id = counted.attempt.id if counted else None
        grade.days_late = terms.days_late(counted.attempt.received_at) if counted else 0
        grade.attempts_used = sum(one.is_attempt for one in own)
        grade.awaits_review = grade.enrolment_id in to_review
        if grade.score != before or (points_changed and grade.score is not None):
            grade.changed_at, previous[grade] = now(), before
    return previous
