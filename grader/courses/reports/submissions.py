"""Queries for submissions, for staff's pages and the API."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import ColumnElement, Select, func, select
from sqlalchemy.orm import Session, contains_eager, defer, joinedload, selectinload, undefer

from grader.courses.coursework.assignments import source_of_version
from grader.courses.grades.counting import AWAITS_REVIEW, IS_CLASS_WORK, ITS_GRADE
from grader.courses.grades.rows import find_grade
from grader.courses.grades.variants import variant_holder, variant_in
from grader.courses.people.students import students_of
from grader.exercises.assignment import Assignment
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Course, Enrolment
from grader.store.tables.work import Grade, Regrade, Result, Submission

_OUTCOMES: dict[str, ColumnElement[bool]] = {
    "correct": Submission.verdict == "correct",
    "incorrect": Submission.verdict == "incorrect",
    "unreadable": Submission.verdict == "unreadable",
    "review": AWAITS_REVIEW,
    "queued": Submission.status == "queued",
    "staff": Submission.staff_score.is_not(None),
}


@dataclass(frozen=True)
class Filters:
    search: str = ""
    section: str = ""
    outcome: str = ""
    mistake: str = ""
    counted: bool = False


def _listing() -> Select[Submission]:
    return (
        select(Submission)
        .join(Submission.enrolment)
        .where(IS_CLASS_WORK)
        .options(contains_eager(Submission.enrolment), defer(Submission.answer))
    )


def submissions_to(session: Session, assignment: CourseAssignment, filters: Filters) -> Select[Submission]:
    query = _listing().where(Submission.assignment_id == assignment.id)
    query = query.order_by(Submission.received_at.desc(), Submission.id.desc())
    if filters.search:
        found = [one.id for one in students_of(session, assignment.course_id) if one.matches(filters.search)]
        query = query.where(Submission.enrolment_id.in_(found))
    if filters.section:
        query = query.where(Enrolment.section == filters.section)
    if filters.outcome in _OUTCOMES:
        query = query.where(_OUTCOMES[filters.outcome])
    if filters.mistake:
        query = query.where(Submission.mistake == filters.mistake)
    if filters.counted:
        query = query.join(Grade, ITS_GRADE).where(Grade.counted_submission_id == Submission.id)
    return query


def latest_submissions(session: Session, course_id: int, most: int) -> Sequence[Submission]:
    query = _listing().where(Submission.course_id == course_id).options(joinedload(Submission.assignment))
    return session.scalars(query.order_by(Submission.id.desc()).limit(most)).all()


def awaiting_review(course_id: int) -> Select[Submission]:
    """A query for the submissions that staff must score, oldest first."""
    # Starting from the few grades that are flagged spares a search through every submission.
    flagged = select(Submission.id).join(Grade, ITS_GRADE).join(Grade.assignment)
    flagged = flagged.where(Grade.awaits_review, CourseAssignment.course_id == course_id).correlate(None)
    return (
        _listing()
        .where(Submission.id.in_(flagged), AWAITS_REVIEW, Submission.status != "queued")
        .options(joinedload(Submission.assignment))
        .order_by(Submission.received_at, Submission.id)
    )


def count_awaiting_review(session: Session, course_id: int) -> int:
    waiting = awaiting_review(course_id).order_by(None).subquery()
    return session.scalars(select(func.count()).select_from(waiting)).one()


def submissions_by(session: Session, assignment_id: int, enrolment_id: int) -> Sequence[Submission]:
    """One person's submissions to an assignment, oldest first."""
    query = select(Submission).filter_by(assignment_id=assignment_id, enrolment_id=enrolment_id)
    query = query.options(defer(Submission.answer)).order_by(Submission.received_at, Submission.id)
    return session.scalars(query).all()


def load_in_full(session: Session, submissions: Sequence[Submission]) -> None:
    """Load these submissions' answers and reports in one query, instead of one each."""
    query = select(Submission).where(Submission.id.in_([one.id for one in submissions]))
    report = joinedload(Submission.result).undefer(Result.report_json)
    session.scalars(query.options(undefer(Submission.answer), report)).all()


def grades_behind(session: Session, submissions: Sequence[Submission]) -> dict[int, Grade]:
    """The grade that each submission belongs to, by submission id."""
    query = select(Submission.id, Grade).join(Grade, ITS_GRADE)
    return dict(session.execute(query.where(Submission.id.in_([one.id for one in submissions]))).all())


def variant_behind(session: Session, submission: Submission) -> Assignment:
    """The version and variant of the assignment that the submission was graded against."""
    source = source_of_version(session, submission.assignment_id, submission.version)
    grade = find_grade(session, submission.assignment_id, submission.enrolment_id)
    return variant_in(source, variant_holder(session, submission, grade))


def earlier_results(session: Session, submission: Submission) -> Sequence[Result]:
    """The submission's replaced results, newest first. Those of an unapplied regrade are left out."""
    query = select(Result).outerjoin(Regrade).where(Result.submission_id == submission.id, ~Result.is_current)
    query = query.where(func.coalesce(Regrade.state, "applied") == "applied")
    return session.scalars(query.options(undefer(Result.report_json)).order_by(Result.id.desc())).all()


def submissions_after(
    session: Session, course: Course, after: int, limit: int, **equal: object
) -> list[Submission]:
    """Up to `limit` submissions with ids above `after`, in order. `equal` filters by column."""
    query = (
        select(Submission)
        .filter_by(course_id=course.id, **equal)
        .where(Submission.id > after)
        .options(
            defer(Submission.answer), joinedload(Submission.enrolment), selectinload(Submission.assignment)
        )
    )
    return list(session.scalars(query.order_by(Submission.id).limit(limit)))
