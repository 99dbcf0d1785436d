"""Binding columns of an LMS gradebook to assignments and homeworks."""

from urllib.parse import urlsplit

from pydantic import Field
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.courses.grades.passback_cells import lock_cells, withdraw, withdraw_all
from grader.lms.lti.messages import Claims, Url
from grader.lms.lti.services import Services
from grader.lms.lti.targets import Target, find_target, key_of, points_for
from grader.lms.lti.vendors import VENDORS
from grader.lms.lti.vocabulary import COLUMNS_TYPE
from grader.store.database import get_or_create
from grader.store.tables.assignments import Homework
from grader.store.tables.base import Json, now
from grader.store.tables.lti import LtiCell, LtiColumn, LtiContext

_USUAL_POINTS = 100


class LineItem(Claims):
    id: Url
    key: str = Field("", alias="resourceId")
    maximum: float | None = Field(None, alias="scoreMaximum", allow_inf_nan=False)


def _path(url: str) -> str:
    return urlsplit(url)._replace(scheme="", netloc="").geturl()


def new_line_item(session: Session, context: LtiContext, target: Target) -> Json:
    """The column to ask the LMS for. A homework with no problems yet has no points, which no LMS takes."""
    points = VENDORS[context.platform.vendor].column_points(points_for(session, target) or _USUAL_POINTS)
    return {"label": target.title, "scoreMaximum": points, "resourceId": key_of(target)}


def find_column(session: Session, context: LtiContext, url: str) -> LtiColumn | None:
    return session.scalar(select(LtiColumn).filter_by(context_id=context.id, path=_path(url)))


def bind_column(session: Session, context: LtiContext, url: str, target: Target) -> LtiColumn:
    """Bind the column to the target. The sweeper then sends the grades already earned."""
    column = find_column(session, context, url)
    if column and column.target is not target:
        forget_column(session, column)
    graded = "homework_id" if isinstance(target, Homework) else "assignment_id"
    values = {"url": url, graded: target.id, "catch_up_at": now()}
    return get_or_create(session, LtiColumn, values, context_id=context.id, path=_path(url))


def forget_column(session: Session, column: LtiColumn) -> None:
    withdraw_all(session, LtiCell.column_id == column.id)
    session.execute(delete(LtiColumn).filter_by(id=column.id))


def discover_columns(session: Session, context: LtiContext, services: Services) -> int:
    """Read what each column is worth, and bind those not known yet. Returns how many are new. Commits."""
    if not (context.columns_url and context.columns_scope):
        return 0
    pages = services.pages(
        context.columns_url, context.columns_scope, COLUMNS_TYPE, list[LineItem], "its grade columns"
    )
    found = 0
    for item in [item for page in pages for item in page]:
        column = find_column(session, context, item.id)
        if column is None and (target := find_target(session, context.course, item.key)):
            column = bind_column(session, context, item.id, target)
            found += 1
        if column and item.maximum is not None:
            _note_maximum(session, column, item.maximum)
        session.commit()
    return found


def _note_maximum(session: Session, column: LtiColumn, maximum: float) -> None:
    """Send every score again if the column's points have changed: Canvas scales a score only once."""
    if column.maximum not in (None, maximum):
        withdraw(session, *lock_cells(session, LtiCell.column_id == column.id))
        column.catch_up_at = now()
    column.maximum = maximum
