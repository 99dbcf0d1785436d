"""Messages for other servers, kept in the database until they arrive. `grader.lms.delivering` sends them."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import and_, delete, func, insert, or_, select, update
from sqlalchemy.orm import Session, joinedload

from grader.store.tables.base import Json, now
from grader.store.tables.integrations import Channel, Delivery, DeliveryPause
from grader.store.tables.lti import LtiCell, LtiColumn, LtiMember
from grader.store.tables.people import Course
from grader.store.tables.work import Grade

KEPT_FOR = timedelta(days=30)

IS_FAILING = or_(
    Delivery.state == "failed", and_(Delivery.state == "pending", Delivery.last_error.is_not(None))
)


class Message(NamedTuple):
    """The fields of a new `Delivery`. With no `due_at` it is sent at once."""

    channel: Channel
    destination: str
    event: str
    payload: Json
    course_id: int
    grade_id: int | None = None
    webhook_id: int | None = None
    topic: str | None = None
    due_at: datetime | None = None
    cell_id: int | None = None


def queue_messages(session: Session, messages: Sequence[Message]) -> None:
    """Queue the messages, to be sent once the caller commits. Each replaces unsent ones on its topic."""
    supersede(session, *(message.topic for message in messages if message.topic))
    if rows := [message._asdict() | {"due_at": message.due_at or now()} for message in messages]:
        session.execute(insert(Delivery), rows)


def supersede(session: Session, *topics: str) -> None:
    """Cancel the unsent deliveries on these topics."""
    if topics:
        # Written as an exclusion, so that SQLite takes the index on the topic and not that on the state.
        unsent = Delivery.state.not_in(("delivered", "superseded"))
        session.execute(update(Delivery).where(Delivery.topic.in_(topics), unsent).values(state="superseded"))


def end_pauses(session: Session, destinations: set[str]) -> None:
    """Lift the pauses that these receivers asked for. Staff who press "send" expect it to go now."""
    session.execute(delete(DeliveryPause).where(DeliveryPause.destination.in_(destinations)))


def count_failing(session: Session, course: Course) -> int:
    """Count the deliveries that were given up, or whose last try went wrong."""
    return session.scalars(select(func.count()).where(Delivery.course_id == course.id, IS_FAILING)).one()


def deliveries_of(
    session: Session, course: Course, *, only_failing: bool, before: int, limit: int
) -> list[Delivery]:
    """List the course's deliveries with ids below `before`, newest first."""
    query = select(Delivery).where(Delivery.course_id == course.id, Delivery.id < before)
    query = query.order_by(Delivery.id.desc()).limit(limit)
    if only_failing:
        query = query.where(IS_FAILING)
    about = joinedload(Delivery.grade).options(joinedload(Grade.enrolment), joinedload(Grade.assignment))
    total = joinedload(Delivery.cell).options(
        joinedload(LtiCell.member).joinedload(LtiMember.enrolment),
        joinedload(LtiCell.column).joinedload(LtiColumn.homework),
    )
    return list(session.scalars(query.options(about, total, joinedload(Delivery.webhook))))


def find_delivery(session: Session, course: Course, delivery_id: int) -> Delivery | None:
    return session.scalar(select(Delivery).filter_by(course_id=course.id, id=delivery_id))


def forget_old_deliveries(session: Session, most: int = 1000) -> None:
    """Delete old deliveries that need nothing more. Failed ones stay until staff deal with them."""
    old = select(Delivery.id).where(
        Delivery.state.in_(("delivered", "superseded")), Delivery.due_at < now() - KEPT_FOR
    )
    if ids := session.scalars(old.limit(most)).all():
        session.execute(delete(Delivery).where(Delivery.id.in_(ids)))
