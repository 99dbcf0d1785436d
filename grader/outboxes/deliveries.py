"""Messages for other servers, kept in the database until they arrive. `grader.lms.delivering` sends them."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import and_, delete, func, insert, or_, select, update
from sqlalchemy.orm import Session, joinedload

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.store.database import lock
from grader.store.tables.base import Json, now
from grader.store.tables.integrations import Channel, Delivery, DeliveryPause
from grader.store.tables.people import Course, User
from grader.store.tables.work import Grade

KEPT_FOR = timedelta(days=30)

IS_FAILING = or_(
    Delivery.state == "failed", and_(Delivery.state == "pending", Delivery.last_error.is_not(None))
)


class Message(NamedTuple):
    """A `Delivery` to be. With no `due_at` it goes at once."""

    channel: Channel
    destination: str
    event: str
    payload: Json
    course_id: int
    grade_id: int | None = None
    webhook_id: int | None = None
    topic: str | None = None
    due_at: datetime | None = None


def queue_messages(session: Session, messages: Sequence[Message]) -> None:
    """Each is sent once the caller commits, and replaces what is still unsent on its topic."""
    supersede(session, *(message.topic for message in messages if message.topic))
    if rows := [message._asdict() | {"due_at": message.due_at or now()} for message in messages]:
        session.execute(insert(Delivery), rows)


def supersede(session: Session, *topics: str) -> None:
    if topics:
        # Written as an exclusion, so that SQLite takes the index on the topic and not that on the state.
        unsent = Delivery.state.not_in(("delivered", "superseded"))
        session.execute(update(Delivery).where(Delivery.topic.in_(topics), unsent).values(state="superseded"))


def end_pauses(session: Session, destinations: set[str]) -> None:
    """Staff who ask for something to be sent expect it to go now."""
    session.execute(delete(DeliveryPause).where(DeliveryPause.destination.in_(destinations)))


def count_failing(session: Session, course: Course) -> int:
    """Deliveries that were given up, or whose last try went wrong."""
    return session.scalars(select(func.count()).where(Delivery.course_id == course.id, IS_FAILING)).one()


def deliveries_of(
    session: Session, course: Course, *, only_failing: bool, before: int, limit: int
) -> list[Delivery]:
    """The newest first."""
    query = select(Delivery).where(Delivery.course_id == course.id, Delivery.id < before)
    query = query.order_by(Delivery.id.desc()).limit(limit)
    if only_failing:
        query = query.where(IS_FAILING)
    about = joinedload(Delivery.grade).options(joinedload(Grade.enrolment), joinedload(Grade.assignment))
    return list(session.scalars(query.options(about, joinedload(Delivery.webhook))))


def find_delivery(session: Session, course: Course, delivery_id: int) -> Delivery | None:
    return session.scalar(select(Delivery).filter_by(course_id=course.id, id=delivery_id))


def resend(session: Session, delivery: Delivery, actor: User) -> None:
    if delivery.grade:
        lock(session, delivery.grade)  # no newer message about it appears meanwhile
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


def forget_old_deliveries(session: Session, most: int = 1000) -> None:
    """Failed ones stay, until staff have dealt with them."""
    old = select(Delivery.id).where(
        Delivery.state.in_(("delivered", "superseded")), Delivery.due_at < now() - KEPT_FOR
    )
    if ids := session.scalars(old.limit(most)).all():
        session.execute(delete(Delivery).where(Delivery.id.in_(ids)))
