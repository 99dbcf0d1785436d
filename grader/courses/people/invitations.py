"""Asking for mail to be sent, and seeing how that is going."""

from typing import NamedTuple

from sqlalchemy import delete, func, insert, select
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.people.accounts import clean_email
from grader.courses.people.recovery import without_password
from grader.store.database import get_or_create, lock
from grader.store.settings import Settings
from grader.store.tables.base import now
from grader.store.tables.people import Course, MailPurpose, PendingMail, User


class Backlog(NamedTuple):
    waiting: int
    given_up: int
    failure: str | None


def can_mail(settings: Settings) -> bool:
    """Without the public address, a link's host would be whatever a request claimed."""
    return bool(settings.smtp_url and settings.mail_from and settings.public_url)


def queue_mail(session: Session, purpose: MailPurpose, email: str, course: Course | None = None) -> None:
    """It does the same whether or not the address has an account, so it gives nothing away."""
    mail = get_or_create(session, PendingMail, purpose=purpose, email=clean_email(email))
    mail.course, mail.due_at, mail.tries, mail.failure = course, now(), 0, None


def invite_everyone(session: Session, course: Course, actor: User) -> int:
    """Mail a link to each member who has an address and no password yet. Gives their number."""
    lock(session, course)
    emails = [member.user.email for member in without_password(session, course) if member.user.email]
    earlier = delete(PendingMail).filter_by(purpose="invitation")
    session.execute(earlier.where(PendingMail.email.in_(emails) | (PendingMail.course_id == course.id)))
    if emails:
        mail = {"purpose": "invitation", "course_id": course.id, "due_at": now()}
        session.execute(insert(PendingMail), [{**mail, "email": email} for email in emails])
        audit.record(
            session, actor, "people.invited", f"Mailed {len(emails)} password links.", course_id=course.id
        )
    return len(emails)


def backlog_of(session: Session, course: Course | None = None) -> Backlog:
    """Of one course's invitations, or of all mail."""
    query = select(func.count(PendingMail.due_at), func.count(), func.max(PendingMail.failure))
    if course:
        query = query.where(PendingMail.course_id == course.id, PendingMail.purpose == "invitation")
    waiting, total, failure = session.execute(query).one()
    return Backlog(waiting, total - waiting, failure)
