"""Accounts, courses, and who is in which."""

from datetime import datetime
from secrets import token_hex
from typing import Literal

from sqlalchemy import UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from grader.store.tables.base import NEVER_REUSE_IDS, Table, mention_of, now, part_of

Role = Literal["student", "assistant", "instructor"]
Practice = Literal["auto", "on", "off"]
# An API call named the address, the student typed it for a place that had none, or staff confirmed it.
AddressSource = Literal["api", "student", "staff"]
MailPurpose = Literal["reset", "sign-up", "invitation"]


class User(Table):
    __tablename__ = "users"
    __table_args__ = NEVER_REUSE_IDS

    name: Mapped[str]
    # Lower case. Null for someone known only to an LMS or a script.
    email: Mapped[str | None] = mapped_column(unique=True)
    password_hash: Mapped[str | None]
    # Whether the password was set through a link that was mailed or came from an administrator.
    # If not, whoever knows the password may only have claimed the address.
    email_confirmed: Mapped[bool] = mapped_column(default=False)
    is_admin: Mapped[bool] = mapped_column(default=False)
    may_create_courses: Mapped[bool] = mapped_column(default=False)
    # Session cookies hold this key, so changing it signs the person out everywhere.
    session_key: Mapped[str] = mapped_column(unique=True, default=lambda: token_hex(16))
    created_at: Mapped[datetime] = mapped_column(default=now)


class SignIn(Table):
    """A browser's session. Its cookie works only while this row exists."""

    __tablename__ = "sign_ins"

    user_id: Mapped[int] = part_of("users")
    key_hash: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[datetime] = mapped_column(default=now)


class OneTimeLink(Table):
    __tablename__ = "one_time_links"

    purpose: Mapped[str]
    token_hash: Mapped[str] = mapped_column(unique=True)
    user_id: Mapped[int | None] = part_of("users")
    # The address that the link was mailed to, or the member of staff who was given it to hand over.
    email: Mapped[str | None] = mapped_column(index=True)
    issuer_id: Mapped[int | None] = part_of("users")
    created_at: Mapped[datetime] = mapped_column(default=now)
    expires_at: Mapped[datetime]

    user: Mapped[User | None] = relationship(foreign_keys="OneTimeLink.user_id")
    issuer: Mapped[User | None] = relationship(foreign_keys="OneTimeLink.issuer_id")


class AccountEvent(Table):
    """An audit entry about an account, outside any course. People are named only by reference."""

    __tablename__ = "account_events"

    actor_id: Mapped[int | None] = mention_of("users")
    user_id: Mapped[int | None] = part_of("users")
    detail: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=now)

    actor: Mapped[User | None] = relationship(foreign_keys="AccountEvent.actor_id")
    user: Mapped[User | None] = relationship(foreign_keys="AccountEvent.user_id")


class Course(Table):
    __tablename__ = "courses"
    __table_args__ = NEVER_REUSE_IDS

    slug: Mapped[str] = mapped_column(unique=True)
    title: Mapped[str]
    time_zone: Mapped[str] = mapped_column(default="UTC")
    # Null while students cannot join by themselves.
    join_code: Mapped[str | None] = mapped_column(unique=True)
    practice: Mapped[Practice] = mapped_column(default="auto")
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
    # Joined with the code, and no roster has listed them since.
    self_joined: Mapped[bool] = mapped_column(default=False)
    # Null where a roster, an instructor or the join page gave the address.
    address_source: Mapped[AddressSource | None]
    # Only holds the try-outs of an administrator who is not in the course. It gives no role.
    is_visit: Mapped[bool] = mapped_column(default=False, server_default=false())
    # The institution's or the API caller's id for the person.
    external_id: Mapped[str | None]
    # As a roster gave them, since an LMS matches an imported gradebook on them.
    lms_id: Mapped[str | None]
    login: Mapped[str | None]
    section: Mapped[str | None]

    course: Mapped[Course] = relationship()
    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)


class PlaceRequest(Table):
    """A request for a student's place, from someone who has not proved its address. Staff confirm it."""

    __tablename__ = "place_requests"

    enrolment_id: Mapped[int] = part_of("enrolments")
    email: Mapped[str]
    # Either the account that asks, or the password chosen for the place's own account, which has none.
    user_id: Mapped[int | None] = part_of("users")
    password_hash: Mapped[str | None]
    code_hash: Mapped[str]
    expires_at: Mapped[datetime]

    user: Mapped[User | None] = relationship()


class PendingMail(Table):
    """A mail still to be sent. Its link is made only then, so that no token is ever stored."""

    __tablename__ = "pending_mails"
    __table_args__ = (UniqueConstraint("email", "purpose"), NEVER_REUSE_IDS)

    email: Mapped[str]
    purpose: Mapped[MailPurpose]
    course_id: Mapped[int | None] = part_of("courses")
    # Null once it has been given up.
    due_at: Mapped[datetime | None]
    tries: Mapped[int] = mapped_column(default=0)
    failure: Mapped[str | None]

    course: Mapped[Course | None] = relationship()
