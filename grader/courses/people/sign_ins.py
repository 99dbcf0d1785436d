"""The server's record of who is signed in, so that a copied cookie is worthless after sign-out."""

from secrets import token_urlsafe

from sqlalchemy import bindparam, delete, select
from sqlalchemy.orm import Session

from grader.courses.people.links import hash_token
from grader.store.tables.people import SignIn, User

# Most people never sign out, so each person's oldest sessions end when there are more than this.
MOST_SESSIONS = 100

_SIGNED_IN = select(User).join(SignIn).where(SignIn.key_hash == bindparam("hash"))


def record_sign_in(session: Session, user: User) -> str:
    """Return the new session's key, for its cookie."""
    own = select(SignIn.id).filter_by(user_id=user.id).order_by(SignIn.id.desc())
    session.execute(delete(SignIn).where(SignIn.id.in_(own.offset(MOST_SESSIONS - 1))))
    key = token_urlsafe(24)
    session.add(SignIn(user_id=user.id, key_hash=hash_token(key)))
    return key


def user_signed_in_with(session: Session, key: str) -> User | None:
    return session.scalar(_SIGNED_IN, {"hash": hash_token(key)})


def end_sign_in(session: Session, key: str) -> None:
    session.execute(delete(SignIn).filter_by(key_hash=hash_token(key)))
