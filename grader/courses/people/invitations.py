"""Mailing people the links with which they sign up or set a password."""

from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.people.accounts import clean_email
from grader.courses.people.recovery import without_password
from grader.outboxes import mail
from grader.store.database import lock
from grader.store.tables.people import Course, MailPurpose, User


def request_mail(session: Session, purpose: MailPurpose, email: str, course: Course | None = None) -> None:
    """Queue a mail to an address as typed. It never looks for an account, so it reveals none."""
    mail.queue_mail(session, purpose, clean_email(email), course)


def invite_everyone(session: Session, course: Course, actor: User) -> int:
    """Mail a link to each member who has an address and no password yet. Return how many."""
    lock(session, course)
    emails = [member.user.email for member in without_password(session, course) if member.user.email]
    mail.queue_invitations(session, course, emails)
    if emails:
        detail = f"Mailed {len(emails)} password links."
        audit.record(session, actor, "people.invited", detail, course_id=course.id)
    return len(emails)
