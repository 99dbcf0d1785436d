"""The person whom a program names by its own id for them, or by e-mail address.

A token opens one course, so it may neither enrol an account from elsewhere nor learn its name. For such
an address the course gets a stand-in, whose work passes to the account when that enters the course.
"""

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.accounts import is_email, is_unproven
from grader.store.database import get_or_create, lock
from grader.store.tables.people import Course, Enrolment, User


def find_named(session: Session, course: Course, student: str) -> Enrolment | None:
    """Case matters in an id, as in an LMS's, but not in an address."""
    members = select(Enrolment).filter_by(course_id=course.id)
    found = session.scalar(members.filter_by(external_id=student))
    if found or not is_email(student):
        return found
    email = student.lower()
    account = select(User.id).filter_by(email=email).scalar_subquery()
    return session.scalar(members.filter_by(external_id=email)) or session.scalar(
        members.filter_by(user_id=account)
    )


def enrol_named(session: Session, course: Course, student: str, name: str | None = None) -> Enrolment:
    """Enrols on first sight. Nothing is committed, so a request that is then refused enrols nobody."""
    if found := find_named(session, course, student):
        return found
    lock(session, course)  # of two first sights, the second finds what the first has made
    if found := find_named(session, course, student):
        return found
    student = student.lower() if is_email(student) else student
    name = name or student
    if account := _unclaimed_account(session, student, name):
        return get_or_create(session, Enrolment, {"role": "student"}, course_id=course.id, user_id=account.id)
    enrolment = Enrolment(course=course, user=User(name=name), role="student", external_id=student)
    session.add(enrolment)
    session.flush()
    return enrolment


def _unclaimed_account(session: Session, student: str, name: str) -> User | None:
    if not is_email(student):
        return None
    account = get_or_create(session, User, {"name": name}, email=student)
    is_blank = account.name in (name, student) and not (account.password_hash or account.is_admin)
    return account if is_blank else None


def take_over_stand_in(session: Session, course: Course, user: User) -> Enrolment | None:
    """Call this before enrolling an existing account."""
    if user.email is None or is_unproven(user):
        return None
    members = select(Enrolment).filter_by(course_id=course.id)
    enrolment = session.scalar(members.filter_by(external_id=user.email))
    if enrolment is None or enrolment.user.email or session.scalar(members.filter_by(user_id=user.id)):
        return None
    stand_in = enrolment.user
    enrolment.user, enrolment.external_id = user, None
    session.flush()
    if not session.scalar(select(Enrolment.id).filter_by(user_id=stand_in.id).limit(1)):
        session.delete(stand_in)
    return enrolment
