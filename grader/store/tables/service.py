"""The service's own records."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import Table, mention_of, now, part_of
from grader.store.tables.people import Enrolment, User


class Secret(Table):
    __tablename__ = "secrets"

    name: Mapped[str] = mapped_column(unique=True)
    value: Mapped[str]


class Heartbeat(Table):
    __tablename__ = "heartbeats"

    part: Mapped[str] = mapped_column(unique=True)
    seen_at: Mapped[datetime] = mapped_column(default=now)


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
