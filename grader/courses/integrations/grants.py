"""Tokens, webhooks and inbound secrets work only while whoever made them runs the course.

That is checked at each use, so it holds however the person lost their role.
"""

from sqlalchemy import bindparam, exists, select
from sqlalchemy.orm import Session

from grader.courses.people.places import opened_by
from grader.store.tables.integrations import ApiToken, InboundSecret, Webhook
from grader.store.tables.people import Course, Enrolment, User

AnyGrant = ApiToken | Webhook | InboundSecret

LAPSED = "Whoever made it no longer runs the course."

_RUNS_COURSE = select(
    exists().where(User.id == bindparam("user"), User.is_admin)
    | exists().where(
        opened_by(bindparam("user")),
        Enrolment.course_id == bindparam("course"),
        Enrolment.role == "instructor",
        Enrolment.active,
    )
)


def is_in_force(session: Session, grant: AnyGrant) -> bool:
    if grant.grantor_id is None:
        return True
    return bool(session.scalar(_RUNS_COURSE, {"user": grant.grantor_id, "course": grant.course_id}))


def grantor_of(session: Session, grant: AnyGrant) -> User | None:
    """None for the command line, and for someone who has been erased."""
    return session.get(User, grant.grantor_id) if grant.grantor_id else None


def granted_by(session: Session, user: User) -> dict[Course, list[str]]:
    """What the person has granted and is still in force, in words, by course."""
    found: dict[Course, list[str]] = {}
    grants: list[AnyGrant] = [
        *session.scalars(select(ApiToken).filter_by(grantor_id=user.id).order_by(ApiToken.id)),
        *session.scalars(select(Webhook).filter_by(grantor_id=user.id).order_by(Webhook.id)),
        *session.scalars(select(InboundSecret).filter_by(grantor_id=user.id)),
    ]
    for grant in grants:
        if is_in_force(session, grant):
            found.setdefault(session.get_one(Course, grant.course_id), []).append(_in_words(grant))
    return found


def _in_words(grant: AnyGrant) -> str:
    match grant:
        case ApiToken():
            return f"API token {grant.id}" + (f", “{grant.label}”" if grant.label else "")
        case Webhook():
            return f"Webhook {grant.id}"
        case InboundSecret():
            return "The secret for inbound webhooks"
