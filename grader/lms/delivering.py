"""Claiming deliveries, and recording how each try went. A message arrives at least once."""

import random
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Literal, NamedTuple, Self

from sqlalchemy import and_, bindparam, exists, select
from sqlalchemy.orm import Session, aliased

from grader.lms.outgoing import Reply
from grader.outboxes.claiming import NOW, Claimable, is_unleased
from grader.store.database import get_or_create, locking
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


_IS_DUE = and_(Delivery.state == "pending", Delivery.due_at <= NOW)
_OTHER = aliased(Delivery)
_TOPIC_IS_BUSY = exists().where(_OTHER.topic == Delivery.topic, _OTHER.leased_until >= NOW)
_DUE_DELIVERIES = Claimable(
    Delivery,
    Delivery.leased_until,
    where=and_(
        Delivery.destination == bindparam("receiver"),
        _IS_DUE,
        is_unleased(Delivery.leased_until),
        ~_TOPIC_IS_BUSY,
    ),
    order=(Delivery.due_at,),
)


def destinations_due(session: Session) -> list[str]:
    paused = select(DeliveryPause.destination).where(DeliveryPause.until > NOW)
    due = select(Delivery.destination).where(_IS_DUE, Delivery.destination.not_in(paused))
    return list(session.scalars(due.distinct(), {"now": now()}))


def lease_deliveries(session: Session, destination: str, most: int) -> list[Lease]:
    """Claim up to `most` of the deliveries that are due for one receiver. Commit before sending them."""
    moment = now()
    claimed = _DUE_DELIVERIES.claim(session, moment, LEASE, most=most, receiver=destination)
    return sorted(Lease(delivery.id, moment + LEASE) for delivery in claimed)


def settle(session: Session, outcomes: Mapping[Lease, Outcome]) -> set[Lease]:
    """Record the outcomes, and return the leases that are dealt with.

    A delivery that another transaction has locked is left for a later call: waiting for it could deadlock
    with grading.
    """
    if not outcomes:
        return set()
    ids = [lease.delivery_id for lease in outcomes]
    unlocked = select(Delivery.id).where(Delivery.id.in_(ids)).with_for_update(skip_locked=True)
    held = {row.id: row for row in session.scalars(locking(Delivery).where(Delivery.id.in_(unlocked)))}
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
