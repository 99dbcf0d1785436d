"""API tokens. Each gives access to one course, and only its hash is stored."""

from datetime import timedelta
from secrets import token_hex

from sqlalchemy import bindparam, delete, select, update
from sqlalchemy.orm import Session, joinedload

from grader.courses import audit
from grader.courses.errors import FieldError, RefusalError
from grader.courses.integrations.grants import LAPSED, is_in_force
from grader.courses.people.links import hash_token
from grader.store.tables.base import now
from grader.store.tables.integrations import ApiToken
from grader.store.tables.people import Course, User

LONGEST_LABEL = 100

_USE_NOTED_EVERY = timedelta(minutes=10)  # so that reading seldom has to write
_BY_HASH = select(ApiToken).filter_by(token_hash=bindparam("hash")).options(joinedload(ApiToken.course))


def create_token(session: Session, course: Course, label: str, actor: User | None) -> str:
    label = " ".join(label.split())
    if len(label) > LONGEST_LABEL:
        raise FieldError("label", f"A token's label can have at most {LONGEST_LABEL} characters.")
    token = f"grader_{token_hex(24)}"
    row = ApiToken(course_id=course.id, label=label, token_hash=hash_token(token), ending=token[-4:])
    row.grantor_id = actor.id if actor else None
    session.add(row)
    session.flush()
    audit.record_on(session, actor, course, "token.created", f"API token {row.id} was created.")
    return token


def tokens_of(session: Session, course: Course) -> list[ApiToken]:
    return list(session.scalars(select(ApiToken).filter_by(course_id=course.id).order_by(ApiToken.id)))


def revoke_token(session: Session, course: Course, token_id: int, actor: User | None) -> None:
    if not session.scalar(
        delete(ApiToken).filter_by(course_id=course.id, id=token_id).returning(ApiToken.id)
    ):
        raise RefusalError(f"The course has no token {token_id}.")
    audit.record_on(session, actor, course, "token.revoked", f"API token {token_id} was revoked.")


def course_opened_by(session: Session, token: str) -> Course | None:
    """The token's course, or None for an unknown token. May commit, to note when it was last used."""
    found = session.scalar(_BY_HASH, {"hash": hash_token(token)})
    if found and not is_in_force(session, found):
        raise RefusalError(f"This token has stopped working. {LAPSED}", "bad-token")
    if found and (found.used_at is None or now() - found.used_at > _USE_NOTED_EVERY):
        session.execute(update(ApiToken).filter_by(id=found.id).values(used_at=now()))
        session.commit()
    return found.course if found else None
