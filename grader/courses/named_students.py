"""The person whom a program names by its own id for them, or by e-mail address."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.accounts import is_email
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
    """A token opens one course, so it may neither enrol another's account nor learn its name."""
    if not is_email(student):
        return None
    account = get_or_create(session, User, {"name": name}, email=student)
    is_blank = account.name in (name, student) and not (account.password_hash or account.is_admin)
    return account if is_blank else None
