"""LTI work that the sweeper does: syncing with an LMS, and sending earlier grades to a new column."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from grader.courses.grades.counting import pass_back
from grader.courses.grades.passback_totals import offer_totals_on_commit
from grader.lms.lti.columns import discover_columns
from grader.lms.lti.errors import PlatformError
from grader.lms.lti.missing_columns import create_columns
from grader.lms.lti.refusals import is_throttled
from grader.lms.lti.roster import sync_roster
from grader.lms.lti.services import Services
from grader.lms.lti.vendors import SLOW_DOWN, VENDORS
from grader.lms.outgoing import Outgoing
from grader.outboxes.claiming import NOW, Claimable, LeaseColumn
from grader.store.database import Row
from grader.store.settings import Settings
from grader.store.tables.base import now
from grader.store.tables.lti import LtiColumn, LtiContext, LtiMember
from grader.store.tables.work import Grade

_LEASE = timedelta(minutes=10)
_THROTTLE_PAUSE = timedelta(minutes=1)
_SYNC_SECONDS = 240
_STUDENTS_PER_COMMIT = 200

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
            _offer_all(session, column)
    return column is not None


def _offer_all(session: Session, column: LtiColumn) -> None:
    students = select(LtiMember.enrolment_id).filter_by(context_id=column.context_id, role="student")
    ids = session.scalars(students.order_by(LtiMember.enrolment_id)).all()
    for start in range(0, len(ids), _STUDENTS_PER_COMMIT):
        some = ids[start : start + _STUDENTS_PER_COMMIT]
        if column.homework_id:
            offer_totals_on_commit(session, column.homework_id, some)
        else:
            pass_back(session, (Grade.assignment_id == column.assignment_id) & Grade.enrolment_id.in_(some))
        session.commit()


def sync_next_context(session: Session, settings: Settings) -> bool:
    """Fetch the roster and grade columns of the next LMS course that is due. False if none is."""
    with _next_due(session, _CONTEXTS, LtiContext.sync_due_at) as context:
        if context:
            _sync(session, context, Services(session, context.platform, Outgoing(settings, _SYNC_SECONDS)))
    return context is not None


def _sync(session: Session, context: LtiContext, services: Services) -> None:
    done, errors, failures = [], [], []
    try:
        if context.roster_url:
            listed, joined, left = sync_roster(session, context, context.roster_url, services)
            done.append(f"On the roster: {listed}. New: {joined}. Left: {left}.")
    except PlatformError as error:
        errors.append(f"{error} The roster here is unchanged.")
        failures.append(error.reply)
    try:
        if found := discover_columns(session, context, services) + create_columns(session, context, services):
            done.append(f"New grade columns: {found}.")
    except PlatformError as error:
        errors.append(str(error))
        failures.append(error.reply)
    if any(is_throttled(reply, VENDORS[context.platform.vendor]) for reply in failures):
        errors, context.sync_due_at = [SLOW_DOWN, "It is tried again in a minute."], now() + _THROTTLE_PAUSE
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
