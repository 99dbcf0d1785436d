"""Queueing a score for a cell of an LMS gradebook, unless the cell has it or is about to get it."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, Select, bindparam, select
from sqlalchemy.orm import Session

from grader.courses.grades.terms import terms_of
from grader.outboxes.deliveries import Message, queue_messages, supersede
from grader.store.database import create_missing, locking
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.lti import LtiCell, LtiColumn, LtiContext, LtiMember
from grader.store.tables.work import Grade

SCORE_EVENT = "lms.score"


class Place(NamedTuple):
    """Where a student's score goes."""

    column_id: int
    member_id: int
    enrolment_id: int
    platform_id: int
    course_id: int


class Owed(NamedTuple):
    """What the LMS is to be told of one student, from `due` on. With no `due`, it is never told."""

    score: float | None
    points: float
    due: datetime | None
    pending: int = 0  # problems that are answered, and whose score the student has yet to see
    changes_at: datetime | None = None  # when one of those comes into view by itself
    grade_id: int | None = None

    def due_for(self, cell: LtiCell) -> datetime | None:
        # Sending no score clears the cell in the LMS, so do that only with something to say or to take back.
        return self.due if self.score is not None or self.pending or cell.stamp else None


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


def places_in(columns: ColumnElement[bool]) -> Select[int, int, int, int, int]:
    """A query for each `Place` in these columns of the students in its parameter `enrolments`."""
    return (
        select(
            LtiColumn.id, LtiMember.id, LtiMember.enrolment_id, LtiContext.platform_id, LtiContext.course_id
        )
        .join(LtiContext, LtiContext.id == LtiColumn.context_id)
        .join(LtiMember, LtiMember.context_id == LtiColumn.context_id)
        .where(columns, LtiMember.enrolment_id.in_(bindparam("enrolments")), LtiMember.role == "student")
        # The lock keeps a column or a member from being removed before the cell is committed.
        .with_for_update(read=True, key_share=True)
    )


def lock_cells(session: Session, *which: ColumnElement[bool]) -> Sequence[LtiCell]:
    """Lock the matching cells, always in the same order, so that two callers cannot deadlock."""
    in_order = select(LtiCell.id).where(*which).order_by(LtiCell.id).with_for_update(key_share=True)
    return session.scalars(locking(LtiCell).where(LtiCell.id.in_(in_order))).all()


def lock_cells_at(session: Session, places: Iterable[Place]) -> dict[Place, LtiCell]:
    """Lock the cell at each place, creating those that are missing."""
    by_key = {(place.column_id, place.member_id): place for place in places}
    columns, members = map(set, zip(*by_key, strict=True))
    among = LtiCell.column_id.in_(columns), LtiCell.member_id.in_(members)
    present = session.execute(select(LtiCell.column_id, LtiCell.member_id).where(*among))
    missing = sorted(by_key.keys() - {(column, member) for column, member in present})
    create_missing(
        session, LtiCell, [{"column_id": column, "member_id": member} for column, member in missing]
    )
    cells = {(cell.column_id, cell.member_id): cell for cell in lock_cells(session, *among)}
    return {place: cells[key] for key, place in by_key.items()}


def queue_scores(
    session: Session, cells: Mapping[Place, LtiCell], owed_to: Mapping[int, Owed], moment: datetime
) -> None:
    """Queue for each locked cell what is owed to its student. Calling this twice queues it once."""
    messages, withdrawn = [], []
    for place, cell in cells.items():
        owed = owed_to[place.enrolment_id]
        due = owed.due_for(cell)
        if due is None:
            withdrawn.append(cell)
            continue
        is_same = (cell.queued_score, cell.queued_pending) == (owed.score, owed.pending)
        has_arrived = is_same and cell.arrived and due == moment
        if has_arrived:
            due = owed.changes_at or moment
        if not (is_same and cell.queued_for and max(cell.queued_for, moment) == due):
            cell.queued_score, cell.queued_pending = owed.score, owed.pending
            cell.queued_for, cell.arrived = due, has_arrived
            messages.append(_message(place, cell, owed))
    withdraw(session, *withdrawn)
    queue_messages(session, messages)


def _message(place: Place, cell: LtiCell, owed: Owed) -> Message:
    return Message(
        "lti",
        f"lms {place.platform_id}",
        SCORE_EVENT,
        {"cell": cell.id, "score": owed.score},
        course_id=place.course_id,
        grade_id=owed.grade_id,
        cell_id=None if owed.grade_id else cell.id,
        topic=_topic_of(cell),
        due_at=cell.queued_for,
    )


def _topic_of(cell: LtiCell) -> str:
    return f"lms cell {cell.id}"


def withdraw(session: Session, *cells: LtiCell) -> None:
    """Cancel the cells' unsent deliveries. Scores that have arrived stay in the LMS."""
    queued = [cell for cell in cells if cell.queued_for]
    for cell in queued:
        cell.queued_for, cell.arrived = None, False
    supersede(session, *map(_topic_of, queued))


def withdraw_all(session: Session, which: ColumnElement[bool]) -> None:
    """Cancel unsent deliveries for the matching cells, before their column or member is removed."""
    withdraw(session, *session.scalars(select(LtiCell).join(LtiColumn).where(which, ~LtiCell.arrived)))
