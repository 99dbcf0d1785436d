"""Writing and sending the mail that waits. No transaction stays open while the mail server answers."""

import logging
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from grader.courses.people import joining, recovery
from grader.courses.people.accounts import find_user
from grader.courses.people.links import discard_expired_links, hash_token, issue_link
from grader.mail.smtp import MailError, send_mail
from grader.outboxes.mail import can_mail, claim_mail
from grader.store.settings import Settings
from grader.store.tables.base import now
from grader.store.tables.people import OneTimeLink, PendingMail

RETRY_GAPS = [timedelta(minutes=minutes) for minutes in (1, 5, 30, 120)]

# Anyone can ask for a reset or sign-up mail, so one address gets at most one in this time.
_QUIET_TIME = timedelta(minutes=2)

log = logging.getLogger(__name__)


class _Draft(NamedTuple):
    token: str
    path: str
    lifetime: timedelta
    subject: str
    opening: str


def send_next(session: Session, settings: Settings) -> bool:
    """Send the next mail that is due, and commit. Return False if there is none."""
    mail = claim_mail(session) if can_mail(settings) else None
    if mail is None:
        return False
    draft = _write(session, mail)
    session.commit()
    if draft and (error := _try_to_send(draft, mail.email, settings)):
        session.execute(delete(OneTimeLink).filter_by(token_hash=hash_token(draft.token)))
        _record_failure(session, mail, error)
    else:
        session.execute(delete(PendingMail).filter_by(id=mail.id))
    session.commit()
    return True


def _try_to_send(draft: _Draft, email: str, settings: Settings) -> MailError | None:
    try:
        send_mail(settings, email, draft.subject, _text(draft, settings))
    except MailError as error:
        log.warning("a mail was not sent", extra={"cause": str(error)})
        return error
    return None


def _record_failure(session: Session, mail: PendingMail, error: MailError) -> None:
    """Schedule another try or give up. An invitation that is given up stays, for staff to see."""
    again = not error.permanent and mail.tries < len(RETRY_GAPS)
    due_at = now() + RETRY_GAPS[mail.tries] if again else None
    if again or mail.purpose == "invitation":
        failed = {"due_at": due_at, "tries": mail.tries + 1, "failure": str(error)}
        session.execute(update(PendingMail).filter_by(id=mail.id).values(failed))
    else:
        session.execute(delete(PendingMail).filter_by(id=mail.id))


def _write(session: Session, mail: PendingMail) -> _Draft | None:
    """Make the mail's link and wording. Return None if there is nothing to send after all."""
    discard_expired_links(session)
    course = mail.course
    if mail.purpose != "invitation" and _was_just_mailed(session, mail.email):
        return None
    if mail.purpose == "sign-up":
        if not (course and course.join_code):
            return None
        lifetime = recovery.RESET_LINK_LIFETIME
        token = issue_link(session, joining.SIGN_UP, lifetime, mailed_to=mail.email)
        opening = f"Someone, probably you, asked to join {course.title} with this address."
        return _Draft(
            token, joining.path_of_sign_up(course, token), lifetime, f"Join {course.title}", opening
        )
    user = find_user(session, mail.email)
    if user is None:
        return None
    lifetime = recovery.lifetime_for(user)
    token = issue_link(session, recovery.PASSWORD, lifetime, user, mailed_to=mail.email)
    if course:
        subject, opening = f"Your account for {course.title}", f"You have an account for {course.title}."
    else:
        subject, opening = "Set a new password", "Someone, probably you, asked for a new password."
    return _Draft(token, recovery.path_of_link(token), lifetime, subject, opening)


def _was_just_mailed(session: Session, email: str) -> bool:
    recent = select(OneTimeLink.id).filter_by(email=email).where(OneTimeLink.created_at > now() - _QUIET_TIME)
    return session.scalar(recent.limit(1)) is not None


def _text(draft: _Draft, settings: Settings) -> str:
    days = draft.lifetime.days
    return (
        f"{draft.opening}\n\nChoose your password here:\n\n{settings.public_url}{draft.path}\n\n"
        f"The link works once, for {'a day' if days == 1 else f'{days} days'}. "
        "If you did not expect this mail, you can ignore it.\n"
    )
