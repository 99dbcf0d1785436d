"""Deciding which grades an LMS gradebook is owed, and when. `grader.lms.lti.scores` sends them.

A score in an LMS is one that its student can see, so it waits for the feedback level to allow that.
"""

from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, select, update
from sqlalchemy.orm import Session

from grader.courses.outbox import queue_delivery, supersede
from grader.courses.terms import terms_of
from grader.store.database import get_or_create, lock
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.lti import LtiCell, LtiColumn, LtiContext, LtiMember
from grader.store.tables.work import Grade

SCORE_EVENT = "lms.score"


def shown_from(assignment: CourseAssignment, grade: Grade | None, moment: datetime) -> datetime | None:
    """The first time from `moment` on at which the student may see the score; None if there is none."""
    if not assignment.published:
        return None
    terms = terms_of(assignment, grade)
    first = max(moment, terms.opens or moment)
    if terms.feedback_at(first) != "none":
        return first
    after_close = terms.closes and terms.closes + timedelta(seconds=1)
    return after_close if after_close and terms.feedback_at(after_close) != "none" else None


def offer_grade(session: Session, grade: Grade) -> None:
    """Queue a locked grade for each column that lacks it. Calling this again queues nothing more."""
    places = session.execute(
        select(LtiColumn.id, LtiMember.id, LtiContext.platform_id)
        .join(LtiContext, LtiContext.id == LtiColumn.context_id)
        .join(LtiMember, LtiMember.context_id == LtiColumn.context_id)
        .where(LtiColumn.assignment_id == grade.assignment_id)
        .where(LtiMember.enrolment_id == grade.enrolment_id, LtiMember.role == "student")
        # The lock keeps a column or a member from being removed before the cell is committed.
        .with_for_update(read=True, key_share=True)
    )
    for column_id, member_id, platform_id in places.all():
        cell = get_or_create(session, LtiCell, column_id=column_id, member_id=member_id)
        session.flush()
        session.refresh(cell)
        _offer_to_cell(session, grade, cell, platform_id)


def _offer_to_cell(session: Session, grade: Grade, cell: LtiCell, platform_id: int) -> None:
    moment = now()
    # No score erases the LMS's, which is right only if that may be ours.
    due = shown_from(grade.assignment, grade, moment) if grade.score is not None or cell.stamp else None
    if due is None:
        withdraw(session, cell)
    elif not (cell.queued_for and (max(cell.queued_for, moment), cell.queued_score) == (due, grade.score)):
        cell.queued_for, cell.queued_score, cell.arrived = due, grade.score, False
        queue_delivery(
            session,
            "lti",
            f"lms {platform_id}",
            SCORE_EVENT,
            {"cell": cell.id, "score": grade.score},
            course_id=grade.assignment.course_id,
            grade_id=grade.id,
            topic=topic_of(cell),
            due_at=due,
        )


def topic_of(cell: LtiCell) -> str:
    return f"lms cell {cell.id}"


def withdraw(session: Session, cell: LtiCell) -> None:
    """Stop what has not been sent. What has arrived stays in the LMS."""
    if cell.queued_for:
        supersede(session, topic_of(cell))
        cell.queued_for, cell.arrived = None, False


def withdraw_all(session: Session, which: ColumnElement[bool]) -> None:
    """For cells whose column or member is going."""
    for cell in session.scalars(select(LtiCell).join(LtiColumn).where(which, ~LtiCell.arrived)).all():
        withdraw(session, cell)


def offer_grades(session: Session, which: ColumnElement[bool]) -> None:
    for grade in session.scalars(
        select(Grade).where(which).order_by(Grade.assignment_id, Grade.enrolment_id)
    ).all():
        lock(session, grade)
        offer_grade(session, grade)


def catch_up_soon(session: Session, assignment: CourseAssignment) -> None:
    """For a change that shows or hides the class's scores without working them out again."""
    session.execute(update(LtiColumn).filter_by(assignment_id=assignment.id).values(catch_up_at=now()))
