"""Accounts, courses, and who is in which."""

from datetime import datetime
from secrets import token_hex
from typing import Literal

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.base import NEVER_REUSE_IDS, Table, now, part_of

Role = Literal["student", "assistant", "instructor"]


class User(Table):
    __tablename__ = "users"
    __table_args__ = NEVER_REUSE_IDS

    name: Mapped[str]
    # Lower case. Null for someone known only to an LMS or a script.
    email: Mapped[str | None] = mapped_column(unique=True)
    password_hash: Mapped[str | None]
    is_admin: Mapped[bool] = mapped_column(default=False)
    # What a session cookie names. A new one signs the person out everywhere.
    session_key: Mapped[str] = mapped_column(unique=True, default=lambda: token_hex(16))
    created_at: Mapped[datetime] = mapped_column(default=now)


class OneTimeLink(Table):
    __tablename__ = "one_time_links"

    purpose: Mapped[str]
    token_hash: Mapped[str] = mapped_column(unique=True)
    user_id: Mapped[int | None] = part_of("users")
    expires_at: Mapped[datetime]

    user: Mapped[User | None] = relationship()


class Course(Table):
    __tablename__ = "courses"
    __table_args__ = NEVER_REUSE_IDS

    slug: Mapped[str] = mapped_column(unique=True)
    title: Mapped[str]
    time_zone: Mapped[str] = mapped_column(default="UTC")
    # Null while students cannot join by themselves.
    join_code: Mapped[str | None] = mapped_column(unique=True)
    practice: Mapped[Literal["auto", "on", "off"]] = mapped_column(default="auto")
    created_at: Mapped[datetime] = mapped_column(default=now)


class Enrolment(Table):
    __tablename__ = "enrolments"
    __table_args__ = (
        UniqueConstraint("course_id", "user_id"),
        UniqueConstraint("course_id", "external_id"),
        NEVER_REUSE_IDS,
    )

    course_id: Mapped[int] = part_of("courses", index=False)
    user_id: Mapped[int] = part_of("users")
    role: Mapped[Role]
    # Someone who leaves the course is kept, inactive, so that their work is.
    active: Mapped[bool] = mapped_column(default=True)
    # The institution's or the API caller's id for the person.
    external_id: Mapped[str | None]
    # As a roster gave them, since an LMS matches an imported gradebook on them.
    lms_id: Mapped[str | None]
    login: Mapped[str | None]
    section: Mapped[str | None]

    course: Mapped[Course] = relationship()
    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)
