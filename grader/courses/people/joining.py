"""Joining a course by its code, and signing up on the way."""

import re
from secrets import choice

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import FieldError, RefusalError
from grader.courses.people.accounts import (
    clean_email,
    clean_name,
    find_user,
    hash_password,
    set_password,
    user_for_email,
)
from grader.courses.people.enrolments import enrol, find_any_enrolment
from grader.courses.people.links import SPENT, find_link, use_link
from grader.store.tables.people import Course, User

SIGN_UP = "sign-up"

_CODE_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # without look-alikes such as O and 0
_HALF_CODE = 5


def new_code() -> str:
    return "-".join("".join(choice(_CODE_LETTERS) for _ in range(_HALF_CODE)) for _ in range(2))


def path_of_sign_up(course: Course, token: str) -> str:
    return f"/join/{course.join_code}/{token}"


def course_with_code(session: Session, typed: str) -> Course | None:
    """Find the course for a typed code or a whole join link. Case and the hyphen do not matter."""
    letters = re.sub(r"[^A-Z0-9]", "", typed.rstrip("/ ").rpartition("/")[2].upper())
    return session.scalar(
        select(Course).filter_by(join_code=f"{letters[:_HALF_CODE]}-{letters[_HALF_CODE:]}")
    )


def join(session: Session, course: Course, user: User) -> None:
    if earlier := find_any_enrolment(session, course.id, user):
        if not earlier.active:
            raise RefusalError("You were removed from this course. Its instructor can take you back.")
        return
    enrolment = enrol(session, course, user)
    enrolment.self_joined = True
    audit.record_on(session, user, enrolment, "person.joined", "Joined with the code.")


def sign_up(session: Session, course: Course, name: str, email: str, password: str) -> User:
    """Create an account and join, on a server without mail. An address that has an account is refused."""
    user = User(name=clean_name(name), email=clean_email(email), password_hash=hash_password(password))
    session.add(user)
    try:
        session.flush()
    except IntegrityError as error:
        raise FieldError(
            "email",
            "This address already has an account, perhaps from your instructor’s roster. "
            "Sign in, or ask your instructor for a link that sets your password.",
        ) from error
    join(session, course, user)
    return user


def mailed_address(session: Session, token: str) -> str:
    link = find_link(session, SIGN_UP, token)
    if link is None or link.email is None:
        raise RefusalError(SPENT, "link-spent")
    return link.email


def sign_up_by_mail(session: Session, course: Course, token: str, name: str, password: str) -> User:
    """Join through a mailed link. It proves the address, so it takes over any account with that address."""
    email = mailed_address(session, token)
    use_link(session, SIGN_UP, token)
    user = find_user(session, email) or user_for_email(session, email, name)
    set_password(session, user, password)
    user.email_confirmed = True
    join(session, course, user)
    return user


def set_joining(session: Session, course: Course, actor: User, *, allowed: bool) -> None:
    """Turn joining by code on or off. Turning it on makes a new code, so the old link stops working."""
    course.join_code = new_code() if allowed else None
    detail = "Made a new join code." if allowed else "Turned the join code off."
    audit.record_on(session, actor, course, "course.joining", detail)
