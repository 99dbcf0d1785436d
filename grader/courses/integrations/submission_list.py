"""A course's submissions in the order of their ids, a page at a time."""

from sqlalchemy import select
from sqlalchemy.orm import Session, defer, joinedload, selectinload

from grader.store.tables.people import Course
from grader.store.tables.work import Submission


def submissions_after(
    session: Session, course: Course, after: int, limit: int, **equal: object
) -> list[Submission]:
    """`equal` gives values that columns must have."""
    query = (
        select(Submission)
        .filter_by(course_id=course.id, **equal)
        .where(Submission.id > after)
        .options(
            defer(Submission.answer), joinedload(Submission.enrolment), selectinload(Submission.assignment)
        )
    )
    return list(session.scalars(query.order_by(Submission.id).limit(limit)))
