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
from grader.courses.people.enrolments import enrol
from grader.courses.people.links import SPENT, find_link, use_link
from grader.store.tables.people import Course, Enrolment, User

SIGN_UP = "sign-up"

_CODE_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # none that is misread from a slide
_HALF_CODE = 5


def new_code() -> str:
    return "-".join("".join(choice(_CODE_LETTERS) for _ in range(_HALF_CODE)) for _ in range(2))


def path_of_sign_up(course: Course, token: str) -> str:
    return f"/join/{course.join_code}/{token}"


def course_with_code(session: Session, typed: str) -> Course | None:
    """In any case, with or without its hyphen, or as the whole link."""
    letters = re.sub(r"[^A-Z0-9]", "", typed.rstrip("/ ").rpartition("/")[2].upper())
    return session.scalar(
        select(Course).filter_by(join_code=f"{letters[:_HALF_CODE]}-{letters[_HALF_CODE:]}")
    )


def join(session: Session, course: Course, user: User) -> None:
    if earlier := session.scalar(select(Enrolment).filter_by(course_id=course.id, user_id=user.id)):
        if not earlier.active:
            raise RefusalError("You were removed from this course. Its instructor can take you back.")
        return
    enrolment = enrol(session, course, user)
    enrolment.self_joined = True
    audit.record(
        session,
        user,
        "person.joined",
        "Joined with the code.",
        course_id=course.id,
        enrolment_id=enrolment.id,
    )


def sign_up(session: Session, course: Course, name: str, email: str, password: str) -> User:
    """Where no mail can be sent. Nothing proves the address, so no existing account can be had this way."""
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
    """The link proves the address, so an account that has it is theirs, whoever had it before."""
    email = mailed_address(session, token)
    use_link(session, SIGN_UP, token)
    user = find_user(session, email) or user_for_email(session, email, name)
    set_password(session, user, password)
    user.email_confirmed = True
    join(session, course, user)
    return user
