"""Noticing that a student is about to spend an attempt on an answer that they have already sent."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.grades.outdated import outdated_versions
from grader.courses.grades.terms import stated_terms
from grader.notation.layouts import without_layout
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Enrolment
from grader.store.tables.work import Submission

_MOST_COMPARED = 50


def repeated_answer(
    session: Session, assignment: CourseAssignment, enrolment: Enrolment, answer: str, request_key: str
) -> int | None:
    """The id of an earlier attempt at the same task with this text, apart from spacing and layout.

    None if sending it costs nothing: attempts are unlimited, or `request_key` makes it the same submission.
    """
    if enrolment.role != "student" or not stated_terms(assignment).attempts:
        return None
    own = select(Submission).filter_by(
        assignment_id=assignment.id, enrolment_id=enrolment.id, is_try_out=False
    )
    earlier = session.scalars(own.order_by(Submission.id.desc()).limit(_MOST_COMPARED)).all()
    if any(one.request_key == request_key for one in earlier):
        return None
    lines = _lines(answer)
    same = [
        one
        for one in earlier
        if one.status != "failed" and one.verdict != "unreadable" and _lines(one.answer) == lines
    ]
    outdated = outdated_versions(session, assignment) if same else set()
    return next((one.id for one in same if one.version not in outdated), None)


def _lines(answer: str) -> list[str]:
    return [" ".join(line.split()) for line in without_layout(answer).splitlines() if line.strip()]
