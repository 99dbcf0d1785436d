"""Finding or enrolling the student whom an API call names, by the caller's own id or by e-mail address.

A token is for one course, so it must not enrol an account from outside it or learn that account's name. Nor
may work go to someone who has only typed the address. In both cases the course gets a placeholder: an account
that nobody can sign in to, with the address as its external id. The placeholder's work passes to the real
account once that is in the course, with its address proved or confirmed by staff.
"""

from sqlalchemy import and_, bindparam, delete, exists, select
from sqlalchemy.orm import Session

from grader.courses.people.accounts import is_address_in_doubt, is_email, is_unproven
from grader.store.database import create_unless_present, get_or_create
from grader.store.tables.lti import LtiIdentity
from grader.store.tables.merges import OtherAccount, OtherId
from grader.store.tables.people import Course, Enrolment, PlaceRequest, User

# An enrolment that nobody can sign in to. It is a placeholder if its external id is an address.
IS_UNCLAIMED = and_(
    Enrolment.user.has(User.email.is_(None)), ~exists().where(LtiIdentity.user_id == Enrolment.user_id)
)

_IN_COURSE = select(Enrolment).filter_by(course_id=bindparam("course"), is_visit=False)
_BY_ID = _IN_COURSE.where(Enrolment.external_id.in_(bindparam("ids"))).order_by(Enrolment.id)
_BY_OTHER_ID = (
    select(Enrolment)
    .join(OtherId)
    .where(OtherId.course_id == bindparam("course"), OtherId.value.in_(bindparam("ids")))
)
_BY_EMAIL = _IN_COURSE.filter_by(
    user_id=select(User.id).filter_by(email=bindparam("email")).scalar_subquery()
)


def find_named(session: Session, course: Course, student: str) -> Enrolment | None:
    """The enrolment with this external id or address. Case matters in an id, but not in an address."""
    email = student.lower() if "@" in student else None
    named = {"course": course.id, "ids": [student, email or student]}
    if by_id := session.scalar(_BY_ID, named):
        return by_id
    holder = session.scalar(_BY_EMAIL, {"course": course.id, "email": email}) if email else None
    # Someone who was removed is found in any case, so that their answers are refused.
    if holder and not (holder.active and is_address_in_doubt(holder)):
        return holder
    return session.scalar(_BY_OTHER_ID, named)


def other_ids_of(session: Session, enrolment: Enrolment) -> list[str]:
    return sorted(session.scalars(select(OtherId.value).filter_by(enrolment_id=enrolment.id)))


def enrol_named(session: Session, course: Course, student: str, name: str | None = None) -> Enrolment:
    """Find the student, or enrol them. Does not commit, so a request that is refused enrols nobody."""
    if found := find_named(session, course, student):
        return found
    if not is_email(student):
        return _enrol_by_id(session, course, student, name or student)
    email = student.lower()
    name = name or email
    if account := create_unless_present(session, User, {"name": name, "email": email}):
        new = {"role": "student", "address_source": "api"}
        return get_or_create(session, Enrolment, new, course_id=course.id, user_id=account.id)
    # A racing request may have made the account just now.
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


def find_placeholder(session: Session, course: Course, email: str | None) -> Enrolment | None:
    query = select(Enrolment).filter_by(course_id=course.id, external_id=email, role="student")
    return session.scalar(query.where(IS_UNCLAIMED)) if email else None


def take_over_placeholder(session: Session, course: Course, user: User, *, vouched: bool) -> Enrolment | None:
    """Give the account its placeholder's enrolment, if any. Its address must be proven or `vouched` for."""
    if is_unproven(user) and not vouched:
        return None
    enrolment = find_placeholder(session, course, user.email)
    own = select(Enrolment.id).filter_by(course_id=course.id, user_id=user.id)
    if enrolment is None or session.scalar(own):
        return None
    placeholder = enrolment.user
    enrolment.user, enrolment.external_id = user, None
    session.execute(delete(PlaceRequest).filter_by(enrolment_id=enrolment.id))
    discard_if_unused(session, placeholder)
    return enrolment


def is_only_named(enrolment: Enrolment) -> bool:
    """Whether an API call made this student, and nothing else identifies them."""
    ids = (enrolment.external_id, enrolment.lms_id, enrolment.login)
    return enrolment.address_source == "api" and enrolment.role == "student" and not any(ids)


def leave_to_placeholder(session: Session, enrolment: Enrolment) -> None:
    """Take the enrolment from its account. It keeps its work, and the API finds it by the same address."""
    account = enrolment.user
    enrolment.user, enrolment.external_id = User(name=account.name), account.email
    enrolment.address_source = None
    session.add(enrolment.user)


def discard_if_unused(session: Session, user: User) -> None:
    """Delete an account that nobody can sign in to, unless an enrolment needs it."""
    session.flush()
    uses = (exists().where(table.user_id == user.id) for table in (Enrolment, OtherAccount, LtiIdentity))
    if user.email is None and not any(session.execute(select(*uses)).one()):
        session.delete(user)
