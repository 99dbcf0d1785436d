"""Finding or enrolling the student whom an API call names, by the caller's own id or by e-mail address.

A token is for one course, so it must not enrol an account from outside it or learn that account's name. The
course gets a stand-in instead: an account that nobody can sign in to, with the address as its external id.
The stand-in's work passes to the real account when that is enrolled.
"""

from sqlalchemy import and_, bindparam, exists, select
from sqlalchemy.orm import Session

from grader.courses.people.accounts import is_email, is_unproven
from grader.store.database import get_or_create
from grader.store.tables.lti import LtiIdentity
from grader.store.tables.people import Course, Enrolment, User

# An enrolment that nobody can sign in to. It is a stand-in if its external id is an address.
IS_UNCLAIMED = and_(
    Enrolment.user.has(User.email.is_(None)), ~exists().where(LtiIdentity.user_id == Enrolment.user_id)
)

_IN_COURSE = select(Enrolment).filter_by(course_id=bindparam("course"))
_BY_ID = _IN_COURSE.where(Enrolment.external_id.in_(bindparam("ids"))).order_by(Enrolment.id)
_BY_EMAIL = _IN_COURSE.filter_by(
    user_id=select(User.id).filter_by(email=bindparam("email")).scalar_subquery()
)


def find_named(session: Session, course: Course, student: str) -> Enrolment | None:
    """The enrolment with this external id or address. Case matters in an id, but not in an address."""
    if not is_email(student):
        return session.scalar(_BY_ID, {"course": course.id, "ids": [student]})
    email = student.lower()
    by_id = session.scalar(_BY_ID, {"course": course.id, "ids": [student, email]})
    return by_id or session.scalar(_BY_EMAIL, {"course": course.id, "email": email})


def enrol_named(session: Session, course: Course, student: str, name: str | None = None) -> Enrolment:
    """Find the student, or enrol them. Does not commit, so a request that is refused enrols nobody."""
    if found := find_named(session, course, student):
        return found
    if not is_email(student):
        return _enrol_by_id(session, course, student, name or student)
    email = student.lower()
    name = name or email
    account = get_or_create(session, User, {"name": name}, email=email)
    # An unused account whose name the caller already knows reveals nothing, so it needs no stand-in.
    if account.name in (name, email) and not (account.password_hash or account.is_admin):
        return get_or_create(session, Enrolment, {"role": "student"}, course_id=course.id, user_id=account.id)
    # A racing request may have made the account just now, under another name.
    return find_named(session, course, email) or _enrol_by_id(session, course, email, name)


def _enrol_by_id(session: Session, course: Course, external_id: str, name: str) -> Enrolment:
    user = User(name=name)
    session.add(user)
    session.flush()
    new = {"role": "student", "user_id": user.id}
    enrolment = get_or_create(session, Enrolment, new, course_id=course.id, external_id=external_id)
    if enrolment.user_id != user.id:  # a racing request was first
        session.delete(user)
    return enrolment


def take_over_stand_in(session: Session, course: Course, user: User, *, vouched: bool) -> Enrolment | None:
    """Give the account its stand-in's enrolment, if any. Its address must be proven or `vouched` for."""
    if user.email is None or (is_unproven(user) and not vouched):
        return None
    in_course = select(Enrolment).filter_by(course_id=course.id)
    enrolment = session.scalar(in_course.filter_by(external_id=user.email).where(IS_UNCLAIMED))
    if enrolment is None or session.scalar(in_course.filter_by(user_id=user.id)):
        return None
    stand_in = enrolment.user
    enrolment.user, enrolment.external_id = user, None
    session.flush()
    if not session.scalar(select(Enrolment.id).filter_by(user_id=stand_in.id).limit(1)):
        session.delete(stand_in)
    return enrolment
