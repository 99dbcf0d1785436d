"""Enrolling people, and finding their enrolments, courses and roles."""

from sqlalchemy import exists, select
from sqlalchemy.orm import Session, joinedload

from grader.courses.people.named_students import take_over_stand_in
from grader.store.database import get_or_create
from grader.store.tables.lti import LtiMember
from grader.store.tables.people import Course, Enrolment, Role, User

ROLE_NAMES: dict[Role, str] = {
    "student": "student",
    "assistant": "teaching assistant",
    "instructor": "instructor",
}
# Someone enrolled by an LMS needs no password, and the LMS says when they leave.
COMES_FROM_LMS = exists().where(LtiMember.enrolment_id == Enrolment.id)


def find_enrolment(session: Session, course: Course, user: User) -> Enrolment | None:
    return session.scalar(select(Enrolment).filter_by(course_id=course.id, user_id=user.id, active=True))


def find_any_enrolment(session: Session, course_id: int, user: User) -> Enrolment | None:
    """The person's enrolment in the course, even if they have been removed."""
    return session.scalar(select(Enrolment).filter_by(course_id=course_id, user_id=user.id))


def enrol(
    session: Session, course: Course, user: User, role: Role = "student", *, vouched: bool = False
) -> Enrolment:
    """Enrol the person. An existing enrolment is returned unchanged, even if they were removed.

    `vouched` means that an instructor has confirmed that the account's holder owns its address.
    """
    session.flush()
    if role == "student" and (taken_over := take_over_stand_in(session, course, user, vouched=vouched)):
        return taken_over
    return get_or_create(session, Enrolment, {"role": role}, course_id=course.id, user_id=user.id)


def courses_of(session: Session, user: User) -> list[Course]:
    query = select(Course).order_by(Course.created_at.desc())
    if not user.is_admin:
        query = query.join(Enrolment).filter_by(user_id=user.id, active=True)
    return list(session.scalars(query))


def roles_of(session: Session, user: User) -> dict[int, Role]:
    """The person's current roles, by course id."""
    query = select(Enrolment.course_id, Enrolment.role).filter_by(user_id=user.id, active=True)
    return dict(session.execute(query).all())


def enrolments_of(session: Session, user: User) -> list[Enrolment]:
    query = select(Enrolment).filter_by(user_id=user.id).options(joinedload(Enrolment.course))
    return list(session.scalars(query.order_by(Enrolment.id)))
