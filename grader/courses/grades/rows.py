"""Finding and locking grade rows. Code that changes a grade must lock its row first."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, bindparam, select
from sqlalchemy.orm import Session

from grader.store.database import create_unless_present, locking
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.work import Grade

_WAIT_FOR_TERMS = select(CourseAssignment.id).filter_by(id=bindparam("id")).with_for_update(read=True)
_IS_THE_ONE = (Grade.assignment_id == bindparam("assignment")) & (
    Grade.enrolment_id == bindparam("enrolment")
)
_FIND = select(Grade).where(_IS_THE_ONE)
_LOCK = locking(Grade)
_LOCK_ONE = _LOCK.where(_IS_THE_ONE)


def find_grade(session: Session, assignment_id: int, enrolment_id: int) -> Grade | None:
    return session.scalar(_FIND, {"assignment": assignment_id, "enrolment": enrolment_id})


def grades_of(session: Session, enrolment_id: int) -> dict[int, Grade]:
    """One person's grades, by assignment id."""
    grades = session.scalars(select(Grade).filter_by(enrolment_id=enrolment_id))
    return {grade.assignment_id: grade for grade in grades}


def lock_grade(session: Session, assignment_id: int, enrolment_id: int) -> Grade:
    """Lock the grade, creating it if there is none."""
    which = {"assignment": assignment_id, "enrolment": enrolment_id}
    found: Grade | None = session.scalar(_LOCK_ONE, which)
    if found:
        return found
    session.execute(_WAIT_FOR_TERMS, {"id": assignment_id})  # or a running `refresh_class` misses it
    created = create_unless_present(
        session, Grade, {"assignment_id": assignment_id, "enrolment_id": enrolment_id}
    )
    return created or session.scalars(_LOCK_ONE, which).one()


def lock_grades(session: Session, which: ColumnElement[bool]) -> Sequence[Grade]:
    """Lock the matching grades, always in the same order, so that two callers cannot deadlock."""
    in_order = select(Grade.id).where(which).order_by(Grade.assignment_id, Grade.enrolment_id)
    return session.scalars(_LOCK.where(Grade.id.in_(in_order.with_for_update(key_share=True)))).all()


def hold_grades(session: Session, assignment_id: int) -> None:
    """Lock the grades on a locked assignment without loading them. On SQLite its lock covers them."""
    in_order = select(Grade.id).filter_by(assignment_id=assignment_id).order_by(Grade.enrolment_id)
    session.execute(in_order.with_for_update(key_share=True)).all()
