"""The person whom a program names by its own id for them, or by e-mail address.

A token opens one course, so it may neither enrol an account from elsewhere nor learn its name. For such
an address the course gets a stand-in, whose work passes to the account when that enters the course.
"""

from sqlalchemy import and_, bindparam, exists, select
from sqlalchemy.orm import Session

from grader.courses.people.accounts import is_email, is_unproven
from grader.store.database import get_or_create
from grader.store.tables.lti import LtiIdentity
from grader.store.tables.people import Course, Enrolment, User

# Nobody can sign in to such a place. With an address for its external id, it is a stand-in.
IS_UNCLAIMED = and_(
    Enrolment.user.has(User.email.is_(None)), ~exists().where(LtiIdentity.user_id == Enrolment.user_id)
)

_MEMBERS = select(Enrolment).filter_by(course_id=bindparam("course"))
_BY_ID = _MEMBERS.where(Enrolment.external_id.in_(bindparam("ids"))).order_by(Enrolment.id)
_BY_EMAIL = _MEMBERS.filter_by(user_id=select(User.id).filter_by(email=bindparam("email")).scalar_subquery())


def find_named(session: Session, course: Course, student: str) -> Enrolment | None:
    """Case matters in an id, as in an LMS's, but not in an address."""
    if not is_email(student):
        return session.scalar(_BY_ID, {"course": course.id, "ids": [student]})
    email = student.lower()
    by_id = session.scalar(_BY_ID, {"course": course.id, "ids": [student, email]})
    return by_id or session.scalar(_BY_EMAIL, {"course": course.id, "email": email})


def enrol_named(session: Session, course: Course, student: str, name: str | None = None) -> Enrolment:
    """Enrols on first sight. Nothing is committed, so a request that is then refused enrols nobody."""
    if found := find_named(session, course, student):
        return found
    if not is_email(student):
        return _enrol_by_id(session, course, student, name or student)
    email = student.lower()
    name = name or email
    account = get_or_create(session, User, {"name": name}, email=email)
    if account.name in (name, email) and not (account.password_hash or account.is_admin):  # nothing to learn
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
    """Call this before enrolling an existing account. Its address must be proven, or `vouched` for."""
    if user.email is None or (is_unproven(user) and not vouched):
        return None
    members = select(Enrolment).filter_by(course_id=course.id)
    enrolment = session.scalar(members.filter_by(external_id=user.email).where(IS_UNCLAIMED))
    if enrolment is None or session.scalar(members.filter_by(user_id=user.id)):
        return None
    stand_in = enrolment.user
    enrolment.user, enrolment.external_id = user, None
    session.flush()
    if not session.scalar(select(Enrolment.id).filter_by(user_id=stand_in.id).limit(1)):
        session.delete(stand_in)
    return enrolment
