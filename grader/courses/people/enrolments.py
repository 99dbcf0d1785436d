"""Courses, and the people in them."""

import re
import unicodedata
from collections.abc import Container
from itertools import count

from sqlalchemy import bindparam, exists, select
from sqlalchemy.orm import Session

from grader.courses.errors import FieldError
from grader.courses.people.named_students import take_over_stand_in
from grader.store.database import get_or_create
from grader.store.tables.lti import LtiMember
from grader.store.tables.people import Course, Enrolment, Role, User

ROLE_NAMES: dict[Role, str] = {
    "student": "student",
    "assistant": "teaching assistant",
    "instructor": "instructor",
}
# Such a member needs no password, and the LMS says when they leave.
COMES_FROM_LMS = exists().where(LtiMember.enrolment_id == Enrolment.id)

_BY_SLUG = select(Course).filter_by(slug=bindparam("slug"))


def is_slug(text: str) -> bool:
    return re.fullmatch(r"\w[\w.-]{0,79}", text) is not None


def check_slug(slug: str, what: str) -> str:
    if not is_slug(slug):
        raise FieldError(
            "slug",
            f"“{slug}” cannot name {what} in an address. Use up to 80 letters, digits, hyphens and dots.",
        )
    return slug


def slug_from(text: str, taken: Container[str] = ()) -> str:
    """A name for an address, numbered if it is taken."""
    stem = (
        "-".join(re.findall(r"\w+", unicodedata.normalize("NFC", text.lower())))[:60].rstrip("-")
        or "untitled"
    )
    return next(slug for n in count(1) if (slug := stem if n == 1 else f"{stem}-{n}") not in taken)


def find_course(session: Session, slug: str) -> Course | None:
    return session.scalar(_BY_SLUG, {"slug": slug})


def ensure_course(session: Session, slug: str, title: str | None = None) -> Course:
    return get_or_create(session, Course, {"title": title or slug}, slug=check_slug(slug, "a course"))


def find_enrolment(session: Session, course: Course, user: User) -> Enrolment | None:
    return session.scalar(select(Enrolment).filter_by(course_id=course.id, user_id=user.id, active=True))


def enrol(
    session: Session, course: Course, user: User, role: Role = "student", *, vouched: bool = False
) -> Enrolment:
    """Someone who is or was in the course keeps their role, and stays inactive if they were.

    `vouched` is an instructor's word that the account's holder owns its address.
    """
    session.flush()
    if role == "student" and (taken_over := take_over_stand_in(session, course, user, vouched=vouched)):
        return taken_over
    return get_or_create(session, Enrolment, {"role": role}, course_id=course.id, user_id=user.id)


def courses_of(session: Session, user: User) -> list[Course]:
    query = select(Course).order_by(Course.created_at.desc())
    if not user.is_admin:
        query = query.join(Enrolment).filter_by(user_id=user.id, active=True)
    return list(session.scalars(query))


def roles_of(session: Session, user: User) -> dict[int, Role]:
    """By the id of the course."""
    query = select(Enrolment.course_id, Enrolment.role).filter_by(user_id=user.id, active=True)
    return dict(session.execute(query).all())
