"""An extension or extra attempts on a whole homework.

Each part's grade gets a copy, or keeps what the student was given on that part alone if that is more.
"""

from collections.abc import Sequence
from datetime import datetime
from operator import attrgetter
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.grades.adjustments import (
    check_extension,
    check_extra_attempts,
    describe_allowance,
    extend,
)
from grader.courses.grades.counting import refresh_grade
from grader.courses.grades.rows import lock_grade
from grader.courses.grades.terms import homework_terms, terms_of
from grader.store.database import get_or_create, lock
from grader.store.tables.assignments import CourseAssignment, Homework, HomeworkAllowance
from grader.store.tables.people import Enrolment, User
from grader.store.tables.work import Grade


class _Given(NamedTuple):
    due: datetime | None = None
    attempts: int = 0


def allowances_on(session: Session, homework: Homework) -> list[HomeworkAllowance]:
    query = select(HomeworkAllowance).filter_by(homework_id=homework.id)
    return list(session.scalars(query.order_by(HomeworkAllowance.enrolment_id)))


def find_allowance(session: Session, homework: Homework, enrolment_id: int) -> HomeworkAllowance | None:
    query = select(HomeworkAllowance).filter_by(homework_id=homework.id, enrolment_id=enrolment_id)
    return session.scalar(query)


def grant_homework_allowance(
    session: Session,
    homework: Homework,
    enrolment: Enrolment,
    *,
    due: datetime | None,
    extra_attempts: int,
    actor: User,
) -> None:
    """Set the student's extension and extra attempts on every part. None and 0 take them back."""
    check_extra_attempts(extra_attempts)
    lock(session, homework)
    in_order = select(CourseAssignment).filter_by(homework_id=homework.id).order_by(CourseAssignment.id)
    parts = session.scalars(in_order).all()
    allowance = get_or_create(session, HomeworkAllowance, homework_id=homework.id, enrolment_id=enrolment.id)
    session.refresh(allowance)
    if due and due != allowance.extended_due:
        class_dues = [homework_terms(homework).due, *(terms_of(part).due for part in parts)]
        check_extension(min(filter(None, class_dues), default=None), due, "homework")
    earlier = _Given(allowance.extended_due, allowance.extra_attempts)
    allowance.extended_due, allowance.extra_attempts = due, extra_attempts
    for part in parts:
        grade = lock_grade(session, part.id, enrolment.id)
        _copy(allowance, grade, _on_the_part_alone(allowance, grade, earlier))
        refresh_grade(session, grade, cause="terms")
    if not (due or extra_attempts):
        session.delete(allowance)
    detail = f"On “{homework.title}”: {describe_allowance(due, extra_attempts, homework.course.time_zone)}"
    audit.record_on(session, actor, enrolment, "allowance.granted", detail)


def share_allowances(session: Session, homework: Homework, joined: Sequence[CourseAssignment]) -> list[Grade]:
    """Give the homework's allowances to its new parts. The caller locks it, and refreshes these grades."""
    allowances, grades = allowances_on(session, homework), []
    for part in sorted(joined, key=attrgetter("id")):
        for allowance in allowances:
            grades.append(grade := lock_grade(session, part.id, allowance.enrolment_id))
            _copy(allowance, grade, _Given(grade.extended_due, grade.extra_attempts))
    return grades


def merge_allowances(session: Session, kept: Enrolment, merged: Enrolment) -> None:
    """Give `kept` the later extension and the more attempts of the two, on each homework."""
    for other in session.scalars(select(HomeworkAllowance).filter_by(enrolment_id=merged.id)).all():
        own = get_or_create(session, HomeworkAllowance, homework_id=other.homework_id, enrolment_id=kept.id)
        own.extended_due = _later(own.extended_due, other.extended_due)
        own.extra_attempts = max(own.extra_attempts, other.extra_attempts)
        own.covered = other.covered | own.covered


def _on_the_part_alone(allowance: HomeworkAllowance, grade: Grade, copied: _Given) -> _Given:
    """What the grade would have without the homework's allowance, which was `copied` to it."""
    due, attempts = allowance.covered.get(str(grade.assignment_id), (None, 0))
    return _Given(
        (due and datetime.fromisoformat(due)) if grade.extended_due == copied.due else grade.extended_due,
        attempts if grade.extra_attempts == copied.attempts else grade.extra_attempts,
    )


def _copy(allowance: HomeworkAllowance, grade: Grade, own: _Given) -> None:
    extend(grade, _later(own.due, allowance.extended_due))
    grade.extra_attempts = max(own.attempts, allowance.extra_attempts)
    covered = [
        own.due.isoformat() if own.due and grade.extended_due == allowance.extended_due else None,
        own.attempts if grade.extra_attempts == allowance.extra_attempts else 0,
    ]
    allowance.covered = allowance.covered | {str(grade.assignment_id): covered}


def _later(one: datetime | None, other: datetime | None) -> datetime | None:
    return max(filter(None, (one, other)), default=None)
