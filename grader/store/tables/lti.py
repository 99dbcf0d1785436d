"""LTI 1.3: the registered platforms, and how their courses, people and grade columns map to ours."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, UniqueConstraint, false
from sqlalchemy.orm import Mapped, MappedColumn, mapped_column, relationship

from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.base import NEVER_REUSE_IDS, Json, Table, mention_of, now, part_of
from grader.store.tables.people import Course, Enrolment, Role, User


def _flag() -> MappedColumn[bool]:
    return mapped_column(default=False, server_default=false())


class LtiKey(Table):
    """One of our signing keys."""

    __tablename__ = "lti_keys"

    number: Mapped[int] = mapped_column(unique=True)
    kid: Mapped[str]
    pem: Mapped[str]
    signs_from: Mapped[datetime]


class LtiPlatform(Table):
    __tablename__ = "lti_platforms"
    __table_args__ = (UniqueConstraint("issuer", "client_id"), NEVER_REUSE_IDS)

    name: Mapped[str]
    vendor: Mapped[str]
    issuer: Mapped[str]
    client_id: Mapped[str]
    authorization_url: Mapped[str]
    token_url: Mapped[str]
    token_audience: Mapped[str]
    keys_url: Mapped[str]
    # The origins of its pages, which alone may frame ours.
    sites: Mapped[list[str]] = mapped_column(JSON)
    deployments: Mapped[list[str]] = mapped_column(JSON)
    any_deployment: Mapped[bool] = mapped_column(default=False)
    enabled: Mapped[bool] = mapped_column(default=True)

    cached_keys: Mapped[list[Any] | None] = mapped_column(JSON(none_as_null=True))
    keys_fetched_at: Mapped[datetime | None]
    keys_tried_at: Mapped[datetime | None]


class LtiAccessToken(Table):
    __tablename__ = "lti_access_tokens"
    __table_args__ = (UniqueConstraint("platform_id", "scope"),)

    platform_id: Mapped[int] = part_of("lti_platforms", index=False)
    scope: Mapped[str]
    token: Mapped[str]
    expires_at: Mapped[datetime]


class LtiLogin(Table):
    """A launch under way, from the login until the person is let in."""

    __tablename__ = "lti_logins"

    platform_id: Mapped[int] = part_of("lti_platforms")
    state: Mapped[str] = mapped_column(unique=True)
    # Null once an id token has been presented for it.
    nonce: Mapped[str | None]
    # The hash of a secret that is kept in a cookie of the browser that began the login.
    browser_hash: Mapped[str]
    parameters: Mapped[Json]
    # The verified launch, kept while an instructor connects a course or picks assignments.
    launch: Mapped[Json | None]
    expires_at: Mapped[datetime] = mapped_column(index=True)

    platform: Mapped[LtiPlatform] = relationship()


class LtiFailure(Table):
    """Why a launch or a registration was refused."""

    __tablename__ = "lti_failures"
    __table_args__ = NEVER_REUSE_IDS

    platform_id: Mapped[int | None] = mention_of("lti_platforms")
    cause: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=now)

    platform: Mapped[LtiPlatform | None] = relationship()


class LtiIdentity(Table):
    """A person as one platform knows them."""

    __tablename__ = "lti_identities"
    __table_args__ = (UniqueConstraint("platform_id", "subject"), NEVER_REUSE_IDS)

    platform_id: Mapped[int] = part_of("lti_platforms", index=False)
    subject: Mapped[str]
    user_id: Mapped[int] = part_of("users")
    # As the platform gives them. They suggest a matching student to an instructor, who must confirm it.
    email: Mapped[str | None]
    student_id: Mapped[str | None]

    platform: Mapped[LtiPlatform] = relationship(lazy="joined", innerjoin=True)
    user: Mapped[User] = relationship()


class LtiContext(Table):
    """An LMS course that is connected to one of ours."""

    __tablename__ = "lti_contexts"
    __table_args__ = (UniqueConstraint("platform_id", "deployment_id", "lms_id"), NEVER_REUSE_IDS)

    platform_id: Mapped[int] = part_of("lti_platforms", index=False)
    deployment_id: Mapped[str]
    lms_id: Mapped[str]
    course_id: Mapped[int] = part_of("courses")
    title: Mapped[str]

    roster_url: Mapped[str | None]
    columns_url: Mapped[str | None]
    columns_scope: Mapped[str | None]
    # The links that came with no column, by their id: what each opens, or null once it is dealt with.
    bare_links: Mapped[Json | None]
    sync_due_at: Mapped[datetime | None] = mapped_column(index=True)
    synced_at: Mapped[datetime | None]
    sync_summary: Mapped[str] = mapped_column(default="")
    sync_error: Mapped[str] = mapped_column(default="")

    platform: Mapped[LtiPlatform] = relationship()
    course: Mapped[Course] = relationship()


class LtiMember(Table):
    """A person in an LMS course."""

    __tablename__ = "lti_members"
    __table_args__ = (UniqueConstraint("context_id", "identity_id"), NEVER_REUSE_IDS)

    context_id: Mapped[int] = part_of("lti_contexts", index=False)
    identity_id: Mapped[int] = part_of("lti_identities")
    enrolment_id: Mapped[int] = part_of("enrolments")
    # What the last launch and the last roster said, and the role that follows: null if they have left.
    launch_role: Mapped[Role | None]
    roster_role: Mapped[Role | None]
    role: Mapped[Role | None]
    # Whether staff here had set another role when the LMS's last changed.
    is_overruled: Mapped[bool] = _flag()
    # Whether the roster lacks them, along with so many others that an instructor must confirm their leaving.
    is_missing: Mapped[bool] = _flag()
    launched_at: Mapped[datetime | None]

    identity: Mapped[LtiIdentity] = relationship()
    enrolment: Mapped[Enrolment] = relationship()


class LtiColumn(Table):
    """A column of an LMS gradebook: a line item. It is for either an assignment or a homework."""

    __tablename__ = "lti_columns"
    __table_args__ = (UniqueConstraint("context_id", "path"), NEVER_REUSE_IDS)

    context_id: Mapped[int] = part_of("lti_contexts", index=False)
    assignment_id: Mapped[int | None] = part_of("assignments")
    homework_id: Mapped[int | None] = part_of("homeworks")
    url: Mapped[str]
    # The address without its host, since one LMS may go by several.
    path: Mapped[str]
    # Its points in the LMS, as of the last sync.
    maximum: Mapped[float | None]
    # When to send the grades that were earned before the column was linked. Null once that is done.
    catch_up_at: Mapped[datetime | None] = mapped_column(index=True)

    context: Mapped[LtiContext] = relationship()
    assignment: Mapped[CourseAssignment | None] = relationship()
    homework: Mapped[Homework | None] = relationship()

    @property
    def target(self) -> CourseAssignment | Homework:
        target = self.assignment or self.homework
        assert target
        return target


class LtiCell(Table):
    """One student's place in a column. Whatever queues or sends its score locks it, after any grade."""

    __tablename__ = "lti_cells"
    __table_args__ = (UniqueConstraint("column_id", "member_id"), NEVER_REUSE_IDS)

    column_id: Mapped[int] = part_of("lti_columns", index=False)
    member_id: Mapped[int] = part_of("lti_members")
    # The score and due time of the newest delivery. Null time: none was queued, or it was withdrawn.
    queued_score: Mapped[float | None]
    queued_pending: Mapped[int] = mapped_column(default=0, server_default="0")  # parts not in that total yet
    queued_for: Mapped[datetime | None]
    # The timestamp on the last score that left here, whether or not it arrived.
    stamp: Mapped[datetime | None]
    # Whether the LMS has accepted that score. A delivery may still wait for a hidden part to be shown.
    arrived: Mapped[bool] = mapped_column(default=False)
    # Whether the LMS has been told that the student handed something in.
    is_submitted: Mapped[bool] = _flag()

    column: Mapped[LtiColumn] = relationship()
    member: Mapped[LtiMember] = relationship()
