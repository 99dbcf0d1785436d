"""The students of a course."""

from typing import NamedTuple

from sqlalchemy import and_, func, select
from sqlalchemy.orm import Session, object_session

from grader.courses.people.searching import folded
from grader.store.tables.lti import LtiIdentity, LtiMember
from grader.store.tables.people import Course, Enrolment, User

IS_STUDENT = and_(Enrolment.role == "student", Enrolment.active)

# Of several LMS accounts, the newest that its LMS still lists.
_LMS_EMAIL = (
    select(LtiIdentity.email)
    .join(LtiMember, LtiMember.identity_id == LtiIdentity.id)
    .where(LtiMember.enrolment_id == Enrolment.id, LtiIdentity.email.is_not(None))
    .order_by(LtiMember.role.is_(None), LtiMember.id.desc())
    .limit(1)
    .scalar_subquery()
)
_ROWS = (
    select(Enrolment.id, User.name, func.coalesce(User.email, _LMS_EMAIL), _LMS_EMAIL)
    .add_columns(Enrolment.external_id, Enrolment.lms_id, Enrolment.login, Enrolment.section)
    .add_columns(Enrolment.self_joined, ~Enrolment.active)
    .join(Enrolment.user)
)


class Student(NamedTuple):
    id: int  # the enrolment's
    name: str
    email: str | None  # for showing only: it may be just what an LMS says
    lms_email: str | None
    external_id: str | None
    lms_id: str | None
    login: str | None
    section: str | None
    self_joined: bool
    has_left: bool

    @classmethod
    def of(cls, enrolment: Enrolment) -> "Student":
        session = object_session(enrolment)
        assert session
        return cls(*session.execute(_ROWS.where(Enrolment.id == enrolment.id)).one())

    @property
    def ids(self) -> list[str]:
        return [
            known.lower() for known in (self.email, self.lms_email, self.external_id, self.login) if known
        ]

    def matches(self, search: str) -> bool:
        """Whether every word of the search is in the name or an id, ignoring case and accents."""
        known = folded(" ".join([self.name, *self.ids]))
        return all(word in known for word in folded(search).replace(",", " ").split())


def students_of(session: Session, course_id: int, *, leavers: bool = False) -> list[Student]:
    """The course's current students, sorted by name. With `leavers`, also those who have left."""
    wanted = Enrolment.role == "student" if leavers else IS_STUDENT
    rows = session.execute(_ROWS.where(Enrolment.course_id == course_id, wanted))
    return sorted((Student(*row) for row in rows), key=lambda student: (folded(student.name), student.id))


def count_leavers(session: Session, course_id: int) -> int:
    leavers = select(func.count(Enrolment.id)).filter_by(course_id=course_id, role="student", active=False)
    return session.scalars(leavers).one()


def sections_of(session: Session, course_id: int) -> list[str]:
    sections = select(Enrolment.section).where(Enrolment.course_id == course_id, IS_STUDENT)
    return sorted(filter(None, session.scalars(sections.distinct())))


def has_students(session: Session, course: Course) -> bool:
    """Whether the course has any student, including those who were removed."""
    return bool(session.scalar(select(Enrolment.id).filter_by(course_id=course.id, role="student").limit(1)))
