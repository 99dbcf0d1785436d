"""What staff are shown of an LMS course's grade columns."""

from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session, aliased

from grader.courses.coursework.assignments import assignments_of
from grader.courses.grades.passback_cells import shown_from
from grader.outboxes.deliveries import IS_FAILING
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery
from grader.store.tables.lti import LtiCell, LtiColumn, LtiContext
from grader.store.tables.people import Course


class ColumnProgress(NamedTuple):
    column: LtiColumn
    parts: list[CourseAssignment]  # the published assignments that it grades
    arrived: int
    held_back: int
    on_the_way: int

    @property
    def never_shown(self) -> list[CourseAssignment]:
        return [part for part in self.parts if shown_from(part, None, now()) is None]

    @property
    def sends(self) -> bool:
        return len(self.never_shown) < len(self.parts)


def progress_of(session: Session, context: LtiContext) -> list[ColumnProgress]:
    """The columns, in the order of the course."""
    moment = now()
    conditions = (
        LtiCell.arrived,
        LtiCell.queued_for > moment,
        ~LtiCell.arrived & (LtiCell.queued_for <= moment),
    )
    query = (
        select(LtiColumn, *(func.count(LtiCell.id).filter(condition) for condition in conditions))
        .outerjoin(LtiCell)
        .where(LtiColumn.context_id == context.id)
        .group_by(LtiColumn.id)
        .order_by(LtiColumn.assignment_id.is_not(None), LtiColumn.id)
    )
    published = [one for one in assignments_of(session, context.course) if one.published]
    rows = [
        ColumnProgress(column, [one for one in published if column.target in (one, one.homework)], *counts)
        for column, *counts in session.execute(query).all()
    ]
    return sorted(rows, key=lambda row: (not row.parts, row.parts[0].position if row.parts else 0))


def counted_twice(session: Session, context: LtiContext) -> list[CourseAssignment]:
    """The assignments that have a column of their own, and count in their homework's column too."""
    total = aliased(LtiColumn)
    own = select(LtiColumn.assignment_id).filter_by(context_id=context.id)
    query = select(CourseAssignment).where(
        CourseAssignment.id.in_(own),
        CourseAssignment.homework_id.in_(select(total.homework_id).filter_by(context_id=context.id)),
    )
    return list(session.scalars(query.order_by(CourseAssignment.position)))


def graded_targets(session: Session, context: LtiContext) -> set[CourseAssignment | Homework]:
    return {column.target for column in session.scalars(select(LtiColumn).filter_by(context_id=context.id))}


def failures_by_cause(session: Session, course: Course) -> list[tuple[str, int]]:
    query = (
        select(Delivery.last_error, func.count())
        .where(Delivery.course_id == course.id, Delivery.channel == "lti", IS_FAILING)
        .group_by(Delivery.last_error)
        .order_by(func.count().desc())
    )
    return [(cause or "", count) for cause, count in session.execute(query.limit(10))]
