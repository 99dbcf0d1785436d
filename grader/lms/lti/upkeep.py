"""Work that no request should wait for: syncing with an LMS, and catching a column up on earlier grades."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import TypeVar

from sqlalchemy import select, update
from sqlalchemy.orm import InstrumentedAttribute, Session

from grader.courses.grades.counting import pass_back
from grader.lms.lti.columns import discover_columns
from grader.lms.lti.errors import PlatformError
from grader.lms.lti.roster import sync_roster
from grader.lms.lti.services import Services
from grader.lms.outgoing import Outgoing
from grader.store.settings import Settings
from grader.store.tables.base import now
from grader.store.tables.lti import LtiColumn, LtiContext
from grader.store.tables.work import Grade

Row = TypeVar("Row", LtiColumn, LtiContext)

_LEASE = timedelta(minutes=10)
_SYNC_SECONDS = 240
_GRADES_PER_COMMIT = 200


def catch_up_next_column(session: Session) -> bool:
    """False when there was nothing to do."""
    with _next_due(session, LtiColumn, LtiColumn.catch_up_at) as column:
        if column:
            ids = session.scalars(select(Grade.id).filter_by(assignment_id=column.assignment_id)).all()
            for start in range(0, len(ids), _GRADES_PER_COMMIT):
                pass_back(session, Grade.id.in_(ids[start : start + _GRADES_PER_COMMIT]))
                session.commit()
    return column is not None


def sync_next_context(session: Session, settings: Settings) -> bool:
    """False when there was nothing to do."""
    with _next_due(session, LtiContext, LtiContext.sync_due_at) as context:
        if context:
            _sync(session, context, Services(session, context.platform, Outgoing(settings, _SYNC_SECONDS)))
    return context is not None


def _sync(session: Session, context: LtiContext, services: Services) -> None:
    done, errors = [], []
    try:
        if context.roster_url:
            listed, joined, left = sync_roster(session, context, context.roster_url, services)
            done.append(f"On the roster: {listed}. New: {joined}. Left: {left}.")
    except PlatformError as error:
        errors.append(f"{error} The roster here is unchanged.")
    try:
        if found := discover_columns(session, context, services):
            done.append(f"New grade columns: {found}.")
    except PlatformError as error:
        errors.append(str(error))
    context.synced_at, context.sync_summary, context.sync_error = now(), " ".join(done), " ".join(errors)


@contextmanager
def _next_due(
    session: Session, table: type[Row], due: InstrumentedAttribute[datetime | None]
) -> Iterator[Row | None]:
    """Leases a row by putting its time off, so that work which is cut short is done again."""
    row_id = session.scalar(select(table.id).where(due <= now()).order_by(due).limit(1))
    until, this_row = now() + _LEASE, update(table).filter_by(id=row_id)
    leased = row_id and session.scalar(this_row.where(due <= now()).values({due: until}).returning(table.id))
    session.commit()
    yield session.get(table, leased) if leased else None
    if leased:
        session.execute(this_row.where(due == until).values({due: None}))  # unless it was asked for again
        session.commit()
