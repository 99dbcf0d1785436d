"""Deciding which grades to send to an LMS gradebook, and when. `grader.lms.lti.scores` sends them.

Students can see a score in the LMS, so it is held back until the feedback level lets them see it here.
"""

from collections.abc import Sequence
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, bindparam, insert, select, update
from sqlalchemy.orm import Session

from grader.courses.grades.terms import terms_of
from grader.outboxes.deliveries import Message, queue_messages, supersede
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.lti import LtiCell, LtiColumn, LtiContext, LtiMember
from grader.store.tables.work import Grade

SCORE_EVENT = "lms.score"

_PLACES = (
    select(LtiColumn.id, LtiMember.id, LtiMember.enrolment_id, LtiContext.platform_id)
    .join(LtiContext, LtiContext.id == LtiColumn.context_id)
    .join(LtiMember, LtiMember.context_id == LtiColumn.context_id)
    .where(LtiColumn.assignment_id == bindparam("assignment"))
    .where(LtiMember.enrolment_id.in_(bindparam("enrolments")), LtiMember.role == "student")
    # The lock keeps a column or a member from being removed before the cell is committed.
    .with_for_update(read=True, key_share=True)
)


def shown_from(assignment: CourseAssignment, grade: Grade | None, moment: datetime) -> datetime | None:
    """The first time, from `moment` on, at which the student may see their score. None for never."""
    if not assignment.published:
        return None
    terms = terms_of(assignment, grade)
    first = max(moment, terms.opens or moment)
    if terms.feedback_at(first) != "none":
        return first
    after_close = terms.closes and terms.closes + timedelta(seconds=1)
    return after_close if after_close and terms.feedback_at(after_close) != "none" else None


def offer_grades(session: Session, assignment: CourseAssignment, grades: Sequence[Grade]) -> None:
    """Queue each locked grade for every LMS column that lacks it. Calling this twice queues it once."""
    grade_of = {grade.enrolment_id: grade for grade in grades}
    places = session.execute(_PLACES, {"assignment": assignment.id, "enrolments": list(grade_of)}).all()
    if not places:
        return
    cells = _cells_at(session, {(column_id, member_id) for column_id, member_id, _, _ in places})
    moment, messages, withdrawn = now(), [], []
    for column_id, member_id, enrolment_id, platform_id in places:
        grade, cell = grade_of[enrolment_id], cells[column_id, member_id]
        # Sending no score clears the cell in the LMS, so do that only if we have written to it.
        due = shown_from(assignment, grade, moment) if grade.score is not None or cell.stamp else None
        if due is None:
            withdrawn.append(cell)
        elif not (
            cell.queued_for and (max(cell.queued_for, moment), cell.queued_score) == (due, grade.score)
        ):
            cell.queued_for, cell.queued_score, cell.arrived = due, grade.score, False
            messages.append(
                Message(
                    "lti",
                    f"lms {platform_id}",
                    SCORE_EVENT,
                    {"cell": cell.id, "score": grade.score},
                    course_id=assignment.course_id,
                    grade_id=grade.id,
                    topic=topic_of(cell),
                    due_at=due,
                )
            )
    withdraw(session, *withdrawn)
    queue_messages(session, messages)


def _cells_at(session: Session, places: set[tuple[int, int]]) -> dict[tuple[int, int], LtiCell]:
    """The cells by column and member id, creating missing ones. The grades' locks prevent a race."""
    columns, members = map(set, zip(*places, strict=True))
    query = select(LtiCell).where(LtiCell.column_id.in_(columns), LtiCell.member_id.in_(members))
    query = query.execution_options(populate_existing=True)
    cells = session.scalars(query).all()
    if missing := places - {(cell.column_id, cell.member_id) for cell in cells}:
        session.execute(insert(LtiCell), [{"column_id": c, "member_id": m} for c, m in sorted(missing)])
        cells = session.scalars(query).all()
    return {(cell.column_id, cell.member_id): cell for cell in cells}


def topic_of(cell: LtiCell) -> str:
    return f"lms cell {cell.id}"


def withdraw(session: Session, *cells: LtiCell) -> None:
    """Cancel the cells' unsent deliveries. Scores that have arrived stay in the LMS."""
    queued = [cell for cell in cells if cell.queued_for]
    supersede(session, *map(topic_of, queued))
    for cell in queued:
        cell.queued_for, cell.arrived = None, False


def withdraw_all(session: Session, which: ColumnElement[bool]) -> None:
    """Cancel unsent deliveries for the matching cells, before their column or member is removed."""
    withdraw(session, *session.scalars(select(LtiCell).join(LtiColumn).where(which, ~LtiCell.arrived)))


def catch_up_soon(session: Session, assignment: CourseAssignment) -> None:
    """Have the sweeper offer the assignment's grades again, after a change that shows or hides them."""
    session.execute(update(LtiColumn).filter_by(assignment_id=assignment.id).values(catch_up_at=now()))
