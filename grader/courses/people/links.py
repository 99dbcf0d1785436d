"""Links that work once. Only a hash of the token is stored."""

from datetime import timedelta
from hashlib import sha256
from secrets import token_urlsafe

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.courses.errors import RefusalError
from grader.store.tables.base import now, storable
from grader.store.tables.people import OneTimeLink, User

SPENT = "This link has expired or has already been used."


def hash_token(token: str) -> str:
    return sha256(storable(token).encode()).hexdigest()


def issue_link(
    session: Session,
    purpose: str,
    lifetime: timedelta,
    user: User | None = None,
    *,
    issuer: User | None = None,
    mailed_to: str | None = None,
) -> str:
    token = token_urlsafe(24)
    session.add(
        OneTimeLink(
            purpose=purpose,
            token_hash=hash_token(token),
            user=user,
            issuer=issuer,
            email=mailed_to,
            expires_at=now() + lifetime,
        )
    )
    return token


def discard_expired_links(session: Session) -> None:
    session.execute(delete(OneTimeLink).where(OneTimeLink.expires_at < now()))


def find_link(session: Session, purpose: str, token: str) -> OneTimeLink | None:
    query = select(OneTimeLink).filter_by(purpose=purpose, token_hash=hash_token(token))
    return session.scalar(query.where(OneTimeLink.expires_at > now()))


def use_link(session: Session, purpose: str, token: str) -> User | None:
    """Use up the link and return the person it was for. Of two simultaneous uses, one is refused."""
    link = find_link(session, purpose, token)
    user = link.user if link else None
    if link is None or not session.scalar(
        delete(OneTimeLink).filter_by(id=link.id).returning(OneTimeLink.id)
    ):
        raise RefusalError(SPENT, "link-spent")
    return user
