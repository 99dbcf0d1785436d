"""Sending and verifying webhooks that are signed as the Standard Webhooks specification says."""

import json
from collections.abc import Mapping
from http.client import responses
from secrets import token_bytes

from sqlalchemy.orm import Session
from standardwebhooks.webhooks import Webhook as Signer
from standardwebhooks.webhooks import WebhookVerificationError

from grader.courses.errors import RefusalError
from grader.courses.integrations.grants import LAPSED, is_in_force
from grader.courses.integrations.webhooks import inbound_secret, switch_off_webhook
from grader.lms.delivering import Outcome
from grader.lms.outgoing import Outgoing
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery
from grader.store.tables.people import Course


def send_webhook(session: Session, delivery: Delivery, outgoing: Outgoing) -> Outcome:
    webhook = delivery.webhook
    if webhook is None or not webhook.active:
        return Outcome("failed", "The webhook is switched off.")
    if not is_in_force(session, webhook):
        switch_off_webhook(session, webhook, "whoever added it no longer runs the course")
        return Outcome("failed", f"The webhook was switched off. {LAPSED}")
    session.commit()
    body, moment = json.dumps(delivery.payload, separators=(",", ":")).encode(), now()
    headers = {
        "Content-Type": "application/json",
        "webhook-id": delivery.message_id,
        "webhook-timestamp": str(int(moment.timestamp())),
        "webhook-signature": Signer(webhook.secret).sign(delivery.message_id, moment, body),
    }
    # The reply's body is not kept: it could show staff a page that only this server can reach.
    reply = outgoing.request("POST", webhook.url, headers=headers, body=body, most_bytes=1024, truncate=True)
    if reply.ok:
        return Outcome("delivered")
    answered = f"The receiver answered {reply.status} {responses.get(reply.status, '')}".strip()
    if reply.status == 410:
        switch_off_webhook(session, webhook, "its receiver answered 410 Gone")
        return Outcome("failed", f"{answered}, so the webhook was switched off.")
    if 300 <= reply.status < 400:
        return Outcome("retry", f"{answered}. Redirects are not followed: use the final address.")
    return Outcome.retry_after(reply, f"{answered}.")


def verify_inbound(session: Session, course: Course | None, body: bytes, headers: Mapping[str, str]) -> None:
    """Raise a refusal unless the course's secret signed this message within five minutes of now."""
    found = course and inbound_secret(session, course)
    # Without a secret the refusal is the same, so it does not tell which courses exist.
    signer = Signer(found.secret if found else token_bytes(32))
    try:
        signer.verify(body, dict(headers), json_parse=False)
    except WebhookVerificationError as error:
        raise RefusalError(f"The webhook was refused: {str(error).lower()}.", "bad-signature") from None
    if found and not is_in_force(session, found):
        raise RefusalError(f"This secret has stopped working. {LAPSED}", "bad-signature")
