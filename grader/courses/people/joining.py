"""Joining a course by its code, and signing up on the way."""

from typing import NamedTuple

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
    is_unproven,
    set_password,
    user_for_email,
)
from grader.courses.people.codes import new_code, read_code
from grader.courses.people.enrolments import enrol, find_any_enrolment, find_enrolment
from grader.courses.people.links import SPENT, find_link, use_link
from grader.courses.people.named_students import find_placeholder
from grader.courses.people.place_requests import ask_for_placeholder, ask_to_set_password
from grader.store.tables.people import Course, User

SIGN_UP = "sign-up"

_REMOVED = "You were removed from this course. Its instructor can take you back."
_TAKEN = (
    "This address already has an account. Sign in, or ask your instructor for a link that sets your password."
)


class SignedUp(NamedTuple):
    """`user` is the new account, if one was made. With a `request_code`, staff must confirm the place."""

    user: User | None
    request_code: str | None


def path_of_sign_up(course: Course, token: str) -> str:
    return f"/join/{course.join_code}/{token}"


def course_with_code(session: Session, typed: str) -> Course | None:
    """Find the course for a typed code or a whole join link. Case and the hyphen do not matter."""
    code = read_code(typed.rstrip("/ ").rpartition("/")[2])
    return session.scalar(select(Course).filter_by(join_code=code))


def join(session: Session, course: Course, user: User) -> str | None:
    """Join the course. If work waits under an address that they have not proved, return a request's code."""
    if earlier := find_any_enrolment(session, course.id, user):
        if not earlier.active:
            raise RefusalError(_REMOVED)
        return None
    if placeholder := find_placeholder(session, course, user.email):
        if not placeholder.active:
            raise RefusalError(_REMOVED)
        if is_unproven(user):
            return ask_for_placeholder(session, placeholder, user)
    enrolment = enrol(session, course, user)
    enrolment.self_joined = True
    audit.record_on(session, user, enrolment, "person.joined", "Joined with the code.")
    return None


def sign_up(session: Session, course: Course, name: str, email: str, password: str) -> SignedUp:
    """Create an account and join, on a server without mail. A student who has a place asks for it instead."""
    if known := find_user(session, clean_email(email)):
        place = find_enrolment(session, course, known)
        if known.password_hash or place is None or place.user is not known or place.role != "student":
            raise FieldError("email", _TAKEN)
        return SignedUp(None, ask_to_set_password(session, place, password))
    user = User(name=clean_name(name), email=clean_email(email), password_hash=hash_password(password))
    session.add(user)
    try:
        session.flush()
    except IntegrityError as error:
        raise FieldError("email", _TAKEN) from error
    return SignedUp(user, join(session, course, user))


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
