"""Mail that waits to be sent. `grader.mail.sending` writes and sends it."""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import case, delete, func, insert, select
from sqlalchemy.orm import Session

from grader.outboxes.claiming import NOW, Claimable
from grader.store.database import get_or_create
from grader.store.settings import Settings
from grader.store.tables.base import now
from grader.store.tables.people import Course, MailPurpose, PendingMail

_LEASE = timedelta(minutes=5)

_IS_INVITATION = PendingMail.purpose == "invitation"
# Someone who is waiting for a password reset goes before a class's invitations.
_DUE_MAIL = Claimable(
    PendingMail,
    PendingMail.due_at,
    where=PendingMail.due_at <= NOW,
    order=(case((_IS_INVITATION, 1), else_=0), PendingMail.due_at, PendingMail.id),
)


class Backlog(NamedTuple):
    waiting: int
    given_up: int
    failure: str | None


def can_mail(settings: Settings) -> bool:
    """Whether mail is set up. It needs the public URL, since a request could claim any host for a link."""
    return bool(settings.smtp_url and settings.mail_from and settings.public_url)


def queue_mail(session: Session, purpose: MailPurpose, email: str, course: Course | None = None) -> None:
    """Queue one mail, in place of any unsent one with the same purpose and address."""
    mail = get_or_create(session, PendingMail, purpose=purpose, email=email)
    mail.course, mail.due_at, mail.tries, mail.failure = course, now(), 0, None


def queue_invitations(session: Session, course: Course, emails: Sequence[str]) -> None:
    """Queue an invitation to each address, in place of the course's and the addresses' unsent ones."""
    earlier = PendingMail.email.in_(emails) | (PendingMail.course_id == course.id)
    session.execute(delete(PendingMail).where(_IS_INVITATION, earlier))
    if emails:
        mail = {"purpose": "invitation", "course_id": course.id, "due_at": now()}
        session.execute(insert(PendingMail), [{**mail, "email": email} for email in emails])


def claim_mail(session: Session) -> PendingMail | None:
    return next(iter(_DUE_MAIL.claim(session, now(), _LEASE)), None)


def backlog_of(session: Session, course: Course | None = None) -> Backlog:
    """Count the unsent invitations of a course or, with no course, all unsent mail."""
    query = select(func.count(PendingMail.due_at), func.count(), func.max(PendingMail.failure))
    if course:
        query = query.where(PendingMail.course_id == course.id, _IS_INVITATION)
    waiting, total, failure = session.execute(query).one()
    return Backlog(waiting, total - waiting, failure)
