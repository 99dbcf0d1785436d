"""Sending one delivery by its channel: as a webhook, or as a score to an LMS."""

import logging
from collections.abc import Callable

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session, joinedload, undefer

from grader.lms.delivering import SEND_SECONDS, Lease, Outcome
from grader.lms.lti.scores import send_score
from grader.lms.outgoing import Outgoing, OutgoingError
from grader.lms.signed_webhooks import send_webhook
from grader.store.database import Database
from grader.store.settings import Settings
from grader.store.tables.base import now
from grader.store.tables.integrations import Channel, Delivery

# A sender commits before each call that it makes, so that no connection is held while it waits.
Sender = Callable[[Session, Delivery, Outgoing], Outcome]

SENDERS: dict[Channel, Sender] = {"webhook": send_webhook, "lti": send_score}

_TO_SEND = (
    select(Delivery)
    .filter_by(id=bindparam("id"))
    .options(undefer(Delivery.payload), joinedload(Delivery.webhook))
)

log = logging.getLogger(__name__)


def try_delivery(settings: Settings, database: Database, lease: Lease) -> Outcome:
    """Send the delivery once, and say how it went. Any error becomes an outcome."""
    if (lease.until - now()).total_seconds() < SEND_SECONDS:  # sending could outlast the lease
        return Outcome("untried")
    outgoing = Outgoing(settings, SEND_SECONDS)
    try:
        with database.session() as session:
            delivery = session.scalar(_TO_SEND, {"id": lease.delivery_id})
            if delivery is None or delivery.state != "pending":
                return Outcome("untried")
            session.commit()
            outcome = SENDERS[delivery.channel](session, delivery, outgoing)
            session.commit()
    except OutgoingError as error:
        outcome = Outcome("retry", str(error))
    except Exception as error:
        log.exception("sending failed", extra={"delivery": lease.delivery_id})
        return Outcome("retry", f"Sending failed on our side, with {type(error).__name__}.")
    if outcome.error:
        log.warning("not delivered", extra={"delivery": lease.delivery_id, "cause": outcome.error})
    return outcome
