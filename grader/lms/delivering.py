"""Taking deliveries out of the outbox, and recording how each try went.

A sender leases a delivery first, so no two send it at once. If the sender dies, the lease runs out and
another takes over: a message arrives at least once.
"""

import random
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Literal, NamedTuple, Self

from sqlalchemy import ColumnElement, and_, exists, or_, select, update
from sqlalchemy.orm import Session, aliased

from grader.lms.outgoing import Reply
from grader.store.database import get_or_create
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery, DeliveryPause

SEND_SECONDS = 20
LEASE = timedelta(seconds=SEND_SECONDS + 10)
RETRY_GAPS = (
    *(timedelta(seconds=seconds) for seconds in (2, 5, 15, 30)),
    *(timedelta(minutes=minutes) for minutes in (1, 2, 5, 15, 30)),
    *(timedelta(hours=hours) for hours in (1, 2, 4, 8, 12, 24, 24)),
)

_OVERLOADED = (429, 502, 504)
_SHORTEST_PAUSE = timedelta(seconds=2)
_LONGEST_PAUSE = timedelta(hours=24)
_LONGEST_ERROR = 500


class Outcome(NamedTuple):
    """How one try went. `pause` holds back everything for the same destination."""

    kind: Literal["delivered", "retry", "failed", "superseded", "untried"]
    error: str | None = None
    pause: timedelta | None = None

    @classmethod
    def retry_after(cls, reply: Reply, error: str) -> Self:
        """Try again, no sooner than the receiver asks."""
        pause = reply.retry_after
        if pause is None and reply.status in _OVERLOADED:
            pause = _SHORTEST_PAUSE
        return cls("retry", error, pause and min(pause, _LONGEST_PAUSE))


class Lease(NamedTuple):
    delivery_id: int
    until: datetime


def _is_due() -> ColumnElement[bool]:
    return and_(Delivery.state == "pending", Delivery.due_at <= now())


def destinations_due(session: Session) -> list[str]:
    paused = select(DeliveryPause.destination).where(DeliveryPause.until > now())
    due = select(Delivery.destination).where(_is_due(), Delivery.destination.not_in(paused))
    return list(session.scalars(due.distinct()))


def lease_deliveries(session: Session, destination: str, most: int) -> list[Lease]:
    """Commit before sending them."""
    moment, other = now(), aliased(Delivery)
    is_free = and_(
        _is_due(),
        or_(Delivery.leased_until.is_(None), Delivery.leased_until < moment),
        ~exists().where(other.topic == Delivery.topic, other.leased_until >= moment),
    )
    first = select(Delivery.id).filter_by(destination=destination).where(is_free).order_by(Delivery.due_at)
    chosen = session.scalars(first.limit(most).with_for_update(skip_locked=True)).all()
    if not chosen:
        return []
    # Asked again, because on SQLite the choosing locks nothing.
    leasing = update(Delivery).where(Delivery.id.in_(chosen), is_free).values(leased_until=moment + LEASE)
    ids = session.scalars(leasing.returning(Delivery.id), execution_options={"synchronize_session": False})
    return [Lease(delivery_id, moment + LEASE) for delivery_id in sorted(ids)]


def settle(session: Session, outcomes: Mapping[Lease, Outcome]) -> set[Lease]:
    """Returns those that are done with. The rest are locked by others, for whom this must not wait."""
    if not outcomes:
        return set()
    ids = [lease.delivery_id for lease in outcomes]
    unlocked = select(Delivery.id).where(Delivery.id.in_(ids)).with_for_update(skip_locked=True)
    locking = update(Delivery).where(Delivery.id.in_(unlocked)).values(tries=Delivery.tries)
    options = {"synchronize_session": False, "populate_existing": True}
    held = {row.id: row for row in session.scalars(locking.returning(Delivery), execution_options=options)}
    busy = set(session.scalars(select(Delivery.id).where(Delivery.id.in_(ids)))) - held.keys()
    pauses: dict[str, timedelta] = {}
    for lease, outcome in outcomes.items():
        delivery = held.get(lease.delivery_id)
        if delivery and delivery.leased_until == lease.until:  # else another sender has taken over
            _record(delivery, outcome)
            if outcome.pause:
                pauses[delivery.destination] = max(
                    outcome.pause, pauses.get(delivery.destination, outcome.pause)
                )
    for destination, length in sorted(pauses.items()):
        pause = get_or_create(session, DeliveryPause, {"until": now()}, destination=destination)
        pause.until = max(pause.until, now() + length)
    return {lease for lease in outcomes if lease.delivery_id not in busy}


def _record(delivery: Delivery, outcome: Outcome) -> None:
    delivery.leased_until = None
    if outcome.kind == "untried":
        return
    delivery.tries += 1
    delivery.tried_at = now()
    delivery.last_error = outcome.error and outcome.error[:_LONGEST_ERROR]
    if outcome.kind != "delivered" and delivery.state == "superseded":
        return
    if outcome.kind != "retry":
        delivery.state = outcome.kind
    elif delivery.tries > len(RETRY_GAPS):
        delivery.state = "failed"
    else:
        # Jitter spreads out the messages that failed together.
        gap = RETRY_GAPS[delivery.tries - 1] * random.uniform(1, 1.25)
        delivery.due_at = now() + max(gap, outcome.pause or gap)
