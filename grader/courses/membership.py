"""Courses, and the people in them."""

import re

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.errors import RefusalError
from grader.store.database import get_or_create
from grader.store.tables.people import Course, Enrolment, Role, User


def check_slug(slug: str, what: str) -> str:
    if not re.fullmatch(r"\w[\w.-]{0,79}", slug):
        raise RefusalError(
            f"“{slug}” cannot name {what} in an address. Use up to 80 letters, digits, hyphens and dots."
        )
    return slug


def find_course(session: Session, slug: str) -> Course | None:
    return session.scalar(select(Course).filter_by(slug=slug))


def ensure_course(session: Session, slug: str, title: str | None = None) -> Course:
    return get_or_create(session, Course, {"title": title or slug}, slug=check_slug(slug, "a course"))


def find_enrolment(session: Session, course: Course, user: User) -> Enrolment | None:
    return session.scalar(select(Enrolment).filter_by(course_id=course.id, user_id=user.id, active=True))


def enrol(session: Session, course: Course, user: User, role: Role = "student") -> Enrolment:
    """Someone who is or was in the course keeps their role, and stays inactive if they were."""
    session.flush()
    return get_or_create(session, Enrolment, {"role": role}, course_id=course.id, user_id=user.id)


def courses_of(session: Session, user: User) -> list[Course]:
    query = select(Course).order_by(Course.created_at.desc())
    if not user.is_admin:
        query = query.join(Enrolment).filter_by(user_id=user.id, active=True)
    return list(session.scalars(query))
