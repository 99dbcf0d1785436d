"""Sending deliveries again, at the request of staff."""

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.outboxes.deliveries import IS_FAILING, end_pauses
from grader.store.database import lock
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery
from grader.store.tables.people import Course, User


def resend(session: Session, delivery: Delivery, actor: User) -> None:
    if delivery.grade:
        lock(session, delivery.grade)  # so that no newer message about the grade is queued meanwhile
    lock(session, delivery)
    newer = select(Delivery.id).where(Delivery.topic == delivery.topic, Delivery.id > delivery.id)
    if delivery.state == "superseded" or (delivery.topic and session.scalar(newer.limit(1))):
        raise RefusalError("A newer message has taken the place of this one.")
    if delivery.state == "pending" and delivery.last_error is None:
        raise RefusalError("This message is already waiting for its turn.")
    delivery.state, delivery.due_at, delivery.tries, delivery.last_error = "pending", now(), 0, None
    end_pauses(session, {delivery.destination})
    detail = f"Sent delivery {delivery.id} again."
    audit.record(session, actor, "delivery.resent", detail, course_id=delivery.course_id)


def resend_failing(session: Session, course: Course, actor: User) -> int:
    failing = update(Delivery).where(Delivery.course_id == course.id, IS_FAILING)
    afresh = failing.values(state="pending", due_at=now(), tries=0, last_error=None)
    destinations = session.scalars(afresh.returning(Delivery.destination)).all()
    if count := len(destinations):
        end_pauses(session, set(destinations))
        detail = f"Sent the failing deliveries again: {count}."
        audit.record(session, actor, "delivery.resent", detail, course_id=course.id)
    return count
