"""A course's outgoing webhooks, and the secret that signs its inbound ones."""

from base64 import b64encode
from secrets import token_bytes

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import FieldError, RefusalError
from grader.courses.grades.events import WebhookTest, destination_of, messages_for
from grader.courses.integrations.grants import LAPSED, is_in_force
from grader.outboxes.deliveries import end_pauses, queue_messages
from grader.store.database import lock
from grader.store.tables.integrations import InboundSecret, Webhook
from grader.store.tables.people import Course, User

MOST_WEBHOOKS = 10


def _new_secret() -> str:
    return "whsec_" + b64encode(token_bytes(24)).decode()


def webhooks_of(session: Session, course: Course) -> list[Webhook]:
    return list(session.scalars(select(Webhook).filter_by(course_id=course.id).order_by(Webhook.id)))


def find_webhook(session: Session, course: Course, webhook_id: int) -> Webhook | None:
    return session.scalar(select(Webhook).filter_by(course_id=course.id, id=webhook_id))


def add_webhook(session: Session, course: Course, url: str, actor: User | None) -> Webhook:
    """Add a receiver with a new secret. The caller must check first that the URL is allowed."""
    lock(session, course)
    others = webhooks_of(session, course)
    if any(other.url == url for other in others):
        raise FieldError(
            "url", "The course already has a webhook at this address. For a new secret, remove it first."
        )
    if len(others) >= MOST_WEBHOOKS:
        raise FieldError("url", f"A course can have at most {MOST_WEBHOOKS} webhooks.")
    webhook = Webhook(course_id=course.id, url=url, secret=_new_secret(), grantor_id=actor and actor.id)
    session.add(webhook)
    session.flush()
    _record(session, actor, webhook, "added", "was added")
    return webhook


def remove_webhook(session: Session, webhook: Webhook, actor: User | None) -> None:
    _record(session, actor, webhook, "removed", "was removed, with its deliveries")
    end_pauses(session, {destination_of(webhook)})
    session.execute(delete(Webhook).filter_by(id=webhook.id))


def switch_webhook(session: Session, webhook: Webhook, active: bool, actor: User) -> None:
    if active and not is_in_force(session, webhook):
        raise RefusalError(f"This webhook cannot be switched on. {LAPSED} Remove it, and add it again.")
    webhook.active = active
    _record(session, actor, webhook, "switched", f"was switched {'on' if active else 'off'}")


def switch_off_webhook(session: Session, webhook: Webhook, reason: str) -> None:
    switching = update(Webhook).filter_by(id=webhook.id, active=True).values(active=False)
    if session.scalar(switching.returning(Webhook.id)):
        _record(session, None, webhook, "switched", f"was switched off, as {reason}")


def send_test(session: Session, course: Course, webhook: Webhook) -> None:
    if not webhook.active:
        raise RefusalError("Switch the webhook on first.")
    end_pauses(session, {destination_of(webhook)})
    queue_messages(session, messages_for([webhook], WebhookTest(data={"course": course.slug})))


def _record(session: Session, actor: User | None, webhook: Webhook, action: str, change: str) -> None:
    # The entry gives the id, since the URL often holds a secret.
    detail = f"Webhook {webhook.id} {change}."
    audit.record(session, actor, f"webhook.{action}", detail, course_id=webhook.course_id)


def inbound_secret(session: Session, course: Course) -> InboundSecret | None:
    return session.scalar(select(InboundSecret).filter_by(course_id=course.id))


def renew_inbound_secret(session: Session, course: Course, actor: User | None) -> str:
    """Make a new secret for inbound webhooks. Any earlier one stops working."""
    lock(session, course)
    session.execute(delete(InboundSecret).filter_by(course_id=course.id))
    secret = _new_secret()
    session.add(InboundSecret(course_id=course.id, secret=secret, grantor_id=actor and actor.id))
    audit.record_on(session, actor, course, "inbound.renewed", "Made a secret for inbound webhooks.")
    return secret


def remove_inbound_secret(session: Session, course: Course, actor: User | None) -> None:
    session.execute(delete(InboundSecret).filter_by(course_id=course.id))
    audit.record_on(session, actor, course, "inbound.removed", "Switched inbound webhooks off.")
