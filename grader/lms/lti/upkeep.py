"""LTI work that the sweeper does: syncing with an LMS, and sending earlier grades to a new column."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from grader.courses.grades.counting import pass_back
from grader.lms.lti.columns import discover_columns
from grader.lms.lti.errors import PlatformError
from grader.lms.lti.roster import sync_roster
from grader.lms.lti.services import Services
from grader.lms.outgoing import Outgoing
from grader.outboxes.claiming import NOW, Claimable, LeaseColumn
from grader.store.database import Row
from grader.store.settings import Settings
from grader.store.tables.base import now
from grader.store.tables.lti import LtiColumn, LtiContext
from grader.store.tables.work import Grade

_LEASE = timedelta(minutes=10)
_SYNC_SECONDS = 240
_GRADES_PER_COMMIT = 200

_COLUMNS = Claimable(
    LtiColumn, LtiColumn.catch_up_at, where=LtiColumn.catch_up_at <= NOW, order=(LtiColumn.catch_up_at,)
)
_CONTEXTS = Claimable(
    LtiContext, LtiContext.sync_due_at, where=LtiContext.sync_due_at <= NOW, order=(LtiContext.sync_due_at,)
)


def catch_up_next_column(session: Session) -> bool:
    """Queue the grades earned so far for the next column that waits for them. False if none waits."""
    with _next_due(session, _COLUMNS, LtiColumn.catch_up_at) as column:
        if column:
            ids = session.scalars(select(Grade.id).filter_by(assignment_id=column.assignment_id)).all()
            for start in range(0, len(ids), _GRADES_PER_COMMIT):
                pass_back(session, Grade.id.in_(ids[start : start + _GRADES_PER_COMMIT]))
                session.commit()
    return column is not None


def sync_next_context(session: Session, settings: Settings) -> bool:
    """Fetch the roster and grade columns of the next LMS course that is due. False if none is."""
    with _next_due(session, _CONTEXTS, LtiContext.sync_due_at) as context:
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
def _next_due(session: Session, waiting: Claimable[Row], due: LeaseColumn) -> Iterator[Row | None]:
    """Claim a row for the block, and mark it as done if the block ends well."""
    moment = now()
    row = next(iter(waiting.claim(session, moment, _LEASE)), None)
    session.commit()
    yield row
    if row:
        # A different time means that the work was asked for again meanwhile, so it stays due.
        done = update(type(row)).filter_by(id=row.id).where(due == moment + _LEASE)
        session.execute(done.values({due: None}))
        session.commit()
