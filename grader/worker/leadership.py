"""Choosing the one sweeper that works while the others stand by.

The leader holds a lease on a row, since PgBouncer in transaction mode cannot keep an advisory lock. Leading
only saves polling: all work is claimed row by row, so two leaders for a moment do no harm.
"""

from datetime import timedelta

from sqlalchemy import bindparam, select, update
from sqlalchemy.orm import Session

from grader.outboxes.claiming import NOW, Claimable, is_unleased
from grader.store.database import get_or_create
from grader.store.tables.base import now
from grader.store.tables.service import Leader

LEASE = timedelta(seconds=12)

_PART = "sweeper"
_LEAD = Claimable(
    Leader,
    Leader.leased_until,
    where=(Leader.part == _PART) & (is_unleased(Leader.leased_until) | (Leader.name == bindparam("me"))),
    also_set={Leader.name: bindparam("me"), Leader.seen_at: NOW},
)


def try_to_lead(session: Session, name: str) -> timedelta | None:
    """Take or renew the lead. If another sweeper has it, return how long its lease still runs."""
    moment = now()
    get_or_create(session, Leader, {"name": name, "seen_at": moment}, part=_PART)
    if _LEAD.claim(session, moment, LEASE, me=name):
        return None
    until = session.scalar(select(Leader.leased_until).filter_by(part=_PART)) or moment
    return min(until - moment, LEASE)


def resign(session: Session, name: str) -> None:
    """Give up the lead, so that the next sweeper to start need not wait for the lease."""
    session.execute(update(Leader).filter_by(part=_PART, name=name).values(leased_until=None))
