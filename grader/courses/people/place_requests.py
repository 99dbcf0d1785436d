"""Asking for a place that a roster or the API has made, without proof of its address.

Whoever asks is shown a code, and gives it to staff. Staff enter it on the page of the student whom they know
that person to be. Nobody else sees the code, so several people can ask for one place and only one gets it.
"""

from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import FieldError, RefusalError
from grader.courses.people.accounts import hash_password, set_password_hash
from grader.courses.people.codes import new_code, read_code
from grader.courses.people.links import hash_token
from grader.courses.people.named_students import take_over_placeholder
from grader.courses.people.recovery import accounts_to_hand_over, leave_foreign_work
from grader.store.database import lock
from grader.store.tables.base import now
from grader.store.tables.people import Course, Enrolment, PlaceRequest, User

REQUEST_LIFETIME = timedelta(days=14)


def ask_to_set_password(session: Session, place: Enrolment, password: str) -> str:
    """Ask for a place whose account has no password yet. Returns the code."""
    return _ask(session, place, PlaceRequest(email=place.user.email, password_hash=hash_password(password)))


def ask_for_placeholder(session: Session, placeholder: Enrolment, user: User) -> str:
    """Ask for the placeholder that has the account's address. Returns the code."""
    return _ask(session, placeholder, PlaceRequest(email=user.email, user_id=user.id))


def _ask(session: Session, place: Enrolment, request: PlaceRequest) -> str:
    session.execute(delete(PlaceRequest).where(PlaceRequest.expires_at < now()))
    code = new_code()
    request.enrolment_id, request.code_hash = place.id, hash_token(code)
    request.expires_at = now() + REQUEST_LIFETIME
    session.add(request)
    return code


def requested_places(session: Session, course: Course) -> set[int]:
    """The ids of the course's enrolments that someone has asked for."""
    query = select(Enrolment.id).filter_by(course_id=course.id, active=True).join(PlaceRequest)
    return set(session.scalars(query.where(PlaceRequest.expires_at > now())))


def confirm_request(session: Session, place: Enrolment, code: str, actor: User) -> None:
    """Give the place to whoever was shown this code. Other requests for it lapse."""
    lock(session, place.course)
    session.refresh(place)
    query = select(PlaceRequest).filter_by(enrolment_id=place.id, code_hash=hash_token(read_code(code)))
    request = session.scalar(query.where(PlaceRequest.expires_at > now()))
    if request is None:
        raise FieldError("code", "Nobody who asked for this student’s place was given that code.")
    if not _hand_over(session, place, request, actor):
        raise RefusalError("This place has changed since it was asked for. Ask the student to join again.")
    session.execute(delete(PlaceRequest).filter_by(enrolment_id=place.id))
    place.address_source = "staff"
    audit.record_on(session, actor, place, "person.confirmed", "Confirmed their request for this place.")


def _hand_over(session: Session, place: Enrolment, request: PlaceRequest, actor: User) -> bool:
    """Return False if the request no longer fits the place."""
    if request.user:
        is_same = request.user.email == place.external_id
        return is_same and take_over_placeholder(session, place.course, request.user, vouched=True) is place
    owner = place.user
    lock(session, owner)
    if owner.password_hash or owner.email != request.email or request.password_hash is None:
        return False
    if not accounts_to_hand_over(session, actor, [owner]):
        raise RefusalError(
            f"{owner.name} has a course or role that you do not manage, "
            "so only an administrator can confirm this."
        )
    leave_foreign_work(session, owner, actor)
    set_password_hash(session, owner, request.password_hash)
    return True
