"""Accounts and passwords."""

import re
from datetime import timedelta
from functools import cache
from secrets import token_hex

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.courses.errors import FieldError
from grader.courses.people.links import issue_link, use_link
from grader.store.database import get_or_create
from grader.store.tables.base import storable
from grader.store.tables.people import (
    Enrolment,
    OneTimeLink,
    PendingMail,
    PlaceRequest,
    SignIn,
    User,
)

SHORTEST_PASSWORD = 10
SETUP = "setup"

# RFC 5322's dot-atom, with RFC 6531's other alphabets. A mail header would decode what follows “=?”.
_ATOM = r'[^.@\s<>,;:"()\[\]\\]+'
_LABEL = r"(?:[A-Za-z0-9_-]|[^\x00-\x7f\s])+"
_EMAIL = re.compile(rf"(?!.*=\?){_ATOM}(?:\.{_ATOM})*@{_LABEL}(?:\.{_LABEL})*")

# OWASP's Argon2id parameters: light enough for a lecture hall that signs in at once.
_hasher = PasswordHasher(time_cost=2, memory_cost=19 * 1024, parallelism=1)


def is_email(text: str) -> bool:
    return len(text) <= 254 and text.isprintable() and _EMAIL.fullmatch(text) is not None


def clean_email(text: str) -> str:
    email = text.strip().lower()
    if not is_email(email):
        raise FieldError("email", f"“{text[:254]}” is not an e-mail address.")
    return email


def clean_name(text: str) -> str:
    name = " ".join(text.split())
    if not 0 < len(name) <= 200:
        raise FieldError("name", "A name needs between 1 and 200 characters.")
    return name


def find_user(session: Session, email: str) -> User | None:
    return session.scalar(select(User).filter_by(email=email.strip().lower()))


def is_unproven(user: User) -> bool:
    """Whether someone has set a password for the account without proving that its address is theirs."""
    return user.password_hash is not None and not user.email_confirmed


def is_address_in_doubt(enrolment: Enrolment) -> bool:
    """Whether only the student's own word ties their address to them, in this course."""
    source = enrolment.address_source
    is_own_word = source == "student" or (enrolment.self_joined and source != "staff")
    return is_own_word and is_unproven(enrolment.user)


def change_email(session: Session, user: User, text: str) -> None:
    """Change the account's address. Its one-time links stop working."""
    if text.strip().lower() == user.email:
        return
    email = clean_email(text)
    if find_user(session, email):
        raise FieldError("email", "Another account has this address.")
    user.email, user.email_confirmed = email, False
    session.execute(delete(OneTimeLink).filter_by(user_id=user.id))


def user_for_email(session: Session, email: str, name: str) -> User:
    """The account with this address, created without a password if there is none."""
    return get_or_create(session, User, {"name": clean_name(name)}, email=clean_email(email))


def hash_password(password: str) -> str:
    if len(password) < SHORTEST_PASSWORD:
        raise FieldError("password", f"A password needs at least {SHORTEST_PASSWORD} characters.")
    return _hasher.hash(storable(password))


def set_password(session: Session, user: User, password: str) -> None:
    set_password_hash(session, user, hash_password(password))


def set_password_hash(session: Session, user: User, password_hash: str) -> None:
    """Set the password. This ends the person's sessions, and cancels every other pending way to set it."""
    user.password_hash = password_hash
    user.session_key = token_hex(16)
    session.execute(delete(SignIn).filter_by(user_id=user.id))
    session.execute(delete(PlaceRequest).filter_by(email=user.email, user_id=None))
    session.execute(delete(PendingMail).filter_by(email=user.email, purpose="invitation"))
    session.execute(delete(OneTimeLink).filter_by(user_id=user.id))


def change_password(session: Session, user: User, current: str, password: str) -> None:
    if not _is_password_of(user, current):
        raise FieldError("current", "That is not your current password.")
    set_password(session, user, password)


def authenticate(session: Session, email: str, password: str) -> User | None:
    user = find_user(session, email)
    return user if _is_password_of(user, password) else None


def _is_password_of(user: User | None, password: str) -> bool:
    # Check a decoy for an unknown address, so that timing does not reveal which addresses exist.
    hashed = user.password_hash if user and user.password_hash else _decoy_hash()
    try:
        return _hasher.verify(hashed, storable(password))
    except VerificationError:
        return False


@cache
def _decoy_hash() -> str:
    return _hasher.hash(token_hex(16))


def has_administrator(session: Session) -> bool:
    return session.scalar(select(User.id).filter_by(is_admin=True).limit(1)) is not None


def invite_first_administrator(session: Session) -> str | None:
    """The token of a link that creates the first administrator. None if there is one already."""
    return None if has_administrator(session) else issue_link(session, SETUP, timedelta(days=7))


def create_first_administrator(session: Session, token: str, name: str, email: str, password: str) -> User:
    use_link(session, SETUP, token)
    session.execute(delete(OneTimeLink).filter_by(purpose=SETUP))
    user = user_for_email(session, email, name)
    user.name, user.is_admin, user.email_confirmed = clean_name(name), True, True
    set_password(session, user, password)
    return user


def may_create_courses(user: User) -> bool:
    return user.is_admin or user.may_create_courses
