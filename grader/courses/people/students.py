"""The students of a course."""

from typing import NamedTuple

from sqlalchemy import and_, select
from sqlalchemy.orm import Session

from grader.courses.people.searching import folded
from grader.store.tables.people import Course, Enrolment, User

IS_STUDENT = and_(Enrolment.role == "student", Enrolment.active)


class Student(NamedTuple):
    id: int  # the enrolment's
    name: str
    email: str | None
    external_id: str | None
    lms_id: str | None
    login: str | None
    section: str | None
    self_joined: bool

    @classmethod
    def of(cls, enrolment: Enrolment) -> "Student":
        own = (getattr(enrolment, name) for name in _FROM_ENROLMENT)
        return cls(enrolment.id, enrolment.user.name, enrolment.user.email, *own)

    @property
    def ids(self) -> list[str]:
        return [known.lower() for known in (self.email, self.external_id, self.login) if known]

    def matches(self, search: str) -> bool:
        """Whether every word of the search is in the name or an id, ignoring case and accents."""
        known = folded(" ".join([self.name, *self.ids]))
        return all(word in known for word in folded(search).replace(",", " ").split())


_FROM_ENROLMENT = Student._fields[3:]


def students_of(session: Session, course_id: int) -> list[Student]:
    """The course's current students, sorted by name."""
    rows = session.execute(
        select(Enrolment.id, User.name, User.email)
        .add_columns(*(getattr(Enrolment, name) for name in _FROM_ENROLMENT))
        .join(Enrolment.user)
        .where(Enrolment.course_id == course_id, IS_STUDENT)
    )
    return sorted((Student(*row) for row in rows), key=lambda student: (folded(student.name), student.id))


def sections_of(session: Session, course_id: int) -> list[str]:
    sections = select(Enrolment.section).where(Enrolment.course_id == course_id, IS_STUDENT)
    return sorted(filter(None, session.scalars(sections.distinct())))


def has_students(session: Session, course: Course) -> bool:
    """Whether the course has any student, including those who were removed."""
    return bool(session.scalar(select(Enrolment.id).filter_by(course_id=course.id, role="student").limit(1)))
