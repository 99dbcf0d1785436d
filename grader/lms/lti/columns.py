"""Binding columns of an LMS gradebook to assignments."""

from typing import NamedTuple
from urllib.parse import urlsplit

from pydantic import Field
from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import find_assignment
from grader.courses.grades.passback import shown_from, withdraw_all
from grader.lms.lti.messages import Claims, Url
from grader.lms.lti.services import Services
from grader.lms.lti.vocabulary import COLUMNS_TYPE
from grader.outboxes.deliveries import IS_FAILING
from grader.store.database import get_or_create
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery
from grader.store.tables.lti import LtiCell, LtiColumn, LtiContext
from grader.store.tables.people import Course


class _LineItem(Claims):
    id: Url
    slug: str = Field("", alias="resourceId")


class ColumnProgress(NamedTuple):
    column: LtiColumn
    arrived: int
    held_back: int
    on_the_way: int

    @property
    def sends(self) -> bool:
        return shown_from(self.column.assignment, None, now()) is not None


def _path(url: str) -> str:
    return urlsplit(url)._replace(scheme="", netloc="").geturl()


def find_column(session: Session, context: LtiContext, url: str) -> LtiColumn | None:
    return session.scalar(select(LtiColumn).filter_by(context_id=context.id, path=_path(url)))


def bind_column(session: Session, context: LtiContext, url: str, assignment: CourseAssignment) -> None:
    """Bind the column to the assignment. The sweeper then sends the grades already earned."""
    column = find_column(session, context, url)
    if column and column.assignment_id != assignment.id:
        forget_column(session, column)
    values = {"url": url, "assignment_id": assignment.id, "catch_up_at": now()}
    get_or_create(session, LtiColumn, values, context_id=context.id, path=_path(url))


def forget_column(session: Session, column: LtiColumn) -> None:
    withdraw_all(session, LtiCell.column_id == column.id)
    session.execute(delete(LtiColumn).filter_by(id=column.id))


def discover_columns(session: Session, context: LtiContext, services: Services) -> int:
    """Bind the columns that Deep Linking made and nobody has launched yet. Returns how many."""
    if not (context.columns_url and context.columns_scope):
        return 0
    pages = services.pages(
        context.columns_url, context.columns_scope, COLUMNS_TYPE, list[_LineItem], "its grade columns"
    )
    found = 0
    for item in [item for page in pages for item in page]:
        assignment = find_assignment(session, context.course, item.slug)
        if assignment and not find_column(session, context, item.id):
            bind_column(session, context, item.id, assignment)
            found += 1
    return found


def progress_of(session: Session, context: LtiContext) -> list[ColumnProgress]:
    waiting, moment = ~LtiCell.arrived, now()
    conditions = (
        LtiCell.arrived,
        waiting & (LtiCell.queued_for > moment),
        waiting & (LtiCell.queued_for <= moment),
    )
    query = (
        select(LtiColumn, *(func.count(LtiCell.id).filter(condition) for condition in conditions))
        .join(CourseAssignment)
        .outerjoin(LtiCell)
        .where(LtiColumn.context_id == context.id)
        .group_by(LtiColumn.id, CourseAssignment.position)
        .order_by(CourseAssignment.position, LtiColumn.id)
    )
    return [ColumnProgress._make(row) for row in session.execute(query)]


def failures_by_cause(session: Session, course: Course) -> list[tuple[str, int]]:
    query = (
        select(Delivery.last_error, func.count())
        .where(Delivery.course_id == course.id, Delivery.channel == "lti", IS_FAILING)
        .group_by(Delivery.last_error)
        .order_by(func.count().desc())
    )
    return [(cause or "", count) for cause, count in session.execute(query.limit(10))]
