"""The service's own records: generated keys, the health of its parts, and the audit trail."""

from datetime import datetime

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import Table, mention_of, now, part_of
from grader.store.tables.people import Enrolment, User


class Secret(Table):
    __tablename__ = "secrets"

    name: Mapped[str] = mapped_column(unique=True)
    value: Mapped[str]


class Heartbeat(Table):
    """When a worker last showed that it is alive. A worker that stops cleanly deletes its row."""

    __tablename__ = "heartbeats"

    worker: Mapped[str] = mapped_column("part", unique=True)
    seen_at: Mapped[datetime] = mapped_column(default=now)


class Leader(Table):
    """Which of several processes does a part's work while the others stand by. Only the sweeper has one."""

    __tablename__ = "leaders"

    part: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    seen_at: Mapped[datetime]
    leased_until: Mapped[datetime | None]


class StartFailure(Table):
    """A part of the service that keeps dying as it starts, as reported by the supervisor called `name`."""

    __tablename__ = "start_failures"
    __table_args__ = (UniqueConstraint("part", "name"),)

    part: Mapped[str]
    name: Mapped[str]
    cause: Mapped[str]
    seen_at: Mapped[datetime]


class RowCount(Table):
    """How many rows a large table had up to `last_id`, so that the metrics count only the rows after it."""

    __tablename__ = "row_counts"

    table_name: Mapped[str] = mapped_column(unique=True)
    last_id: Mapped[int]
    total: Mapped[int]


class AuditEntry(Table):
    """Who changed what. People are named only by reference, so erasing one leaves no name behind."""

    __tablename__ = "audit_entries"

    course_id: Mapped[int] = part_of("courses")
    actor_id: Mapped[int | None] = mention_of("users")
    assignment_id: Mapped[int | None] = mention_of("assignments")
    enrolment_id: Mapped[int | None] = part_of("enrolments")
    action: Mapped[str]
    detail: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=now)

    actor: Mapped[User | None] = relationship()
    assignment: Mapped[CourseAssignment | None] = relationship()
    enrolment: Mapped[Enrolment | None] = relationship()
