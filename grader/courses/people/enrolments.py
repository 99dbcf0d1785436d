"""Enrolling people, and finding their enrolments, courses and roles."""

from sqlalchemy import bindparam, exists, select
from sqlalchemy.orm import Session, joinedload

from grader.courses.people.named_students import take_over_placeholder
from grader.courses.people.places import opened_by
from grader.store.database import get_or_create
from grader.store.tables.lti import LtiMember
from grader.store.tables.merges import OtherAccount
from grader.store.tables.people import Course, Enrolment, Role, User

ROLE_NAMES: dict[Role, str] = {
    "student": "student",
    "assistant": "teaching assistant",
    "instructor": "instructor",
}
# Someone enrolled by an LMS needs no password, and the LMS says when they leave.
COMES_FROM_LMS = exists().where(LtiMember.enrolment_id == Enrolment.id)
HAS_OTHER_ACCOUNT = exists().where(OtherAccount.enrolment_id == Enrolment.id)

_IN_COURSE = (
    select(Enrolment)
    .where(Enrolment.course_id == bindparam("course"), opened_by(bindparam("user")))
    .order_by(Enrolment.id)
)


def find_enrolment(session: Session, course: Course, user: User) -> Enrolment | None:
    enrolment = find_any_enrolment(session, course.id, user)
    return enrolment if enrolment and enrolment.active else None


def find_any_enrolment(session: Session, course_id: int, user: User) -> Enrolment | None:
    """The person's enrolment in the course, even if they have been removed."""
    return session.scalar(_IN_COURSE, {"course": course_id, "user": user.id})


def enrol(
    session: Session, course: Course, user: User, role: Role = "student", *, vouched: bool = False
) -> Enrolment:
    """Enrol the person. An existing enrolment is returned unchanged, even if they were removed.

    `vouched` means that an instructor has confirmed that the account's holder owns its address.
    """
    session.flush()
    if found := find_any_enrolment(session, course.id, user):
        return found
    if role == "student" and (taken_over := take_over_placeholder(session, course, user, vouched=vouched)):
        return taken_over
    enrolment = get_or_create(session, Enrolment, {"role": role}, course_id=course.id, user_id=user.id)
    if enrolment.is_visit:
        enrolment.is_visit, enrolment.role, enrolment.active = False, role, True
    return enrolment


def enrol_visitor(session: Session, course: Course, administrator: User) -> Enrolment:
    """The enrolment that holds an administrator's try-outs. It gives no role, and no list shows it."""
    visit = {"role": "instructor", "is_visit": True}
    return get_or_create(session, Enrolment, visit, course_id=course.id, user_id=administrator.id)


def other_accounts_of(session: Session, enrolment: Enrolment) -> list[User]:
    query = select(User).join(OtherAccount).filter_by(enrolment_id=enrolment.id)
    return list(session.scalars(query.order_by(User.id)))


def courses_of(session: Session, user: User) -> list[Course]:
    query = select(Course).order_by(Course.created_at.desc())
    if not user.is_admin:
        query = query.join(Enrolment).where(opened_by(user.id), Enrolment.active)
    return list(session.scalars(query))


def roles_of(session: Session, user: User) -> dict[int, Role]:
    """The person's current roles, by course id."""
    query = select(Enrolment.course_id, Enrolment.role).where(opened_by(user.id), Enrolment.active)
    return dict(session.execute(query).all())


def enrolments_of(session: Session, user: User) -> list[Enrolment]:
    query = select(Enrolment).where(opened_by(user.id)).options(joinedload(Enrolment.course))
    return list(session.scalars(query.order_by(Enrolment.id)))
