"""Everyone who is or was in a course, for the People page."""

from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.people.enrolments import COMES_FROM_LMS, HAS_OTHER_ACCOUNT
from grader.courses.people.searching import squashed
from grader.store.tables.people import Course, Enrolment, Role, User


class ListedEnrolment(NamedTuple):
    id: int
    name: str
    email: str | None
    role: Role
    active: bool
    external_id: str | None
    section: str | None
    self_joined: bool
    has_password: bool
    comes_from_lms: bool

    @property
    def needs_password(self) -> bool:
        return self.active and not (self.has_password or self.comes_from_lms)

    def matches(self, search: str) -> bool:
        text = squashed(f"{self.name} {self.email or ''} {self.external_id or ''} {self.section or ''}")
        return all(squashed(word) in text for word in search.split())


def list_enrolments(session: Session, course: Course) -> list[ListedEnrolment]:
    query = select(
        Enrolment.id,
        User.name,
        User.email,
        Enrolment.role,
        Enrolment.active,
        Enrolment.external_id,
        Enrolment.section,
        Enrolment.self_joined,
        User.password_hash.is_not(None) | HAS_OTHER_ACCOUNT,
        COMES_FROM_LMS,
    )
    rows = session.execute(
        query.join(Enrolment.user).where(Enrolment.course_id == course.id, ~Enrolment.is_visit)
    )
    return sorted(map(ListedEnrolment._make, rows), key=lambda one: (squashed(one.name), one.id))
