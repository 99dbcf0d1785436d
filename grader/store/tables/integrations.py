"""What other programs use to reach a course, and what we send to them."""

from datetime import datetime
from secrets import token_hex
from typing import Literal

from sqlalchemy import Index
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.base import NEVER_REUSE_IDS, Json, Table, now, part_of
from grader.store.tables.lti import LtiCell
from grader.store.tables.people import Course
from grader.store.tables.work import Grade

Channel = Literal["webhook", "lti"]
DeliveryState = Literal["pending", "delivered", "failed", "superseded"]


class Grant(Table):
    """Access to a course that lasts only while the person who granted it runs the course."""

    __abstract__ = True

    # A user's id; null for the command line. It is no foreign key, so that erasure cannot make it null.
    grantor_id: Mapped[int | None]


class ApiToken(Grant):
    __tablename__ = "api_tokens"
    __table_args__ = NEVER_REUSE_IDS

    course_id: Mapped[int] = part_of("courses")
    label: Mapped[str]
    token_hash: Mapped[str] = mapped_column(unique=True)
    # The token's last characters, to recognise it by.
    ending: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)
    used_at: Mapped[datetime | None]

    course: Mapped[Course] = relationship()


class Webhook(Grant):
    """A receiver of a course's events. Signing needs the secret itself, so it cannot be hashed."""

    __tablename__ = "webhooks"
    __table_args__ = NEVER_REUSE_IDS

    course_id: Mapped[int] = part_of("courses")
    url: Mapped[str]
    secret: Mapped[str]
    active: Mapped[bool] = mapped_column(default=True)
    created_at: Mapped[datetime] = mapped_column(default=now)


class InboundSecret(Grant):
    """The secret that signs the submissions that reach a course as webhooks."""

    __tablename__ = "inbound_secrets"
    __table_args__ = (Index(None, "course_id", unique=True),)

    course_id: Mapped[int] = part_of("courses", index=False)
    secret: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now)


class Delivery(Table):
    """A message for another server. It is committed together with the change that it reports."""

    __tablename__ = "deliveries"
    __table_args__ = (Index(None, "state", "destination", "due_at"), NEVER_REUSE_IDS)

    course_id: Mapped[int] = part_of("courses")
    # The grade that it is about, so that erasing the student or the assignment erases it.
    grade_id: Mapped[int | None] = part_of("grades")
    # The same for a homework's total in an LMS, which is about no one grade.
    cell_id: Mapped[int | None] = part_of("lti_cells")
    webhook_id: Mapped[int | None] = part_of("webhooks")

    channel: Mapped[Channel]
    # Names the receiver. Each has its own share of the senders, and can ask for a pause.
    destination: Mapped[str]
    # Of deliveries on one topic only the newest is sent, and never two at once.
    topic: Mapped[str | None] = mapped_column(index=True)
    event: Mapped[str]
    # The same on every try, so that a receiver can tell a repeat.
    message_id: Mapped[str] = mapped_column(default=lambda: f"msg_{token_hex(16)}")
    created_at: Mapped[datetime] = mapped_column(default=now)

    state: Mapped[DeliveryState] = mapped_column(default="pending")
    due_at: Mapped[datetime] = mapped_column(default=now)
    leased_until: Mapped[datetime | None]
    tries: Mapped[int] = mapped_column(default=0)
    tried_at: Mapped[datetime | None]
    last_error: Mapped[str | None]
    payload: Mapped[Json] = mapped_column(deferred=True)

    grade: Mapped[Grade | None] = relationship()
    cell: Mapped[LtiCell | None] = relationship()
    webhook: Mapped[Webhook | None] = relationship()


class DeliveryPause(Table):
    """Nothing is sent to this receiver until the given time, because it asked us to wait."""

    __tablename__ = "delivery_pauses"

    destination: Mapped[str] = mapped_column(unique=True)
    until: Mapped[datetime]
