"""What a link opens and a column grades: an assignment or a homework.

Its key is its slug, which unlike an id still works after both courses are copied for a new semester.
"""

from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import find_assignment
from grader.courses.coursework.homework import find_homework, parts_of
from grader.courses.grades.terms import terms_of
from grader.courses.grades.totals import homework_totals
from grader.lms.lti.messages import Launch
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.people import Course

Target = CourseAssignment | Homework

HOMEWORK_PREFIX = "homework:"  # no slug has a colon


def key_of(target: Target) -> str:
    return HOMEWORK_PREFIX + target.slug if isinstance(target, Homework) else target.slug


def find_target(session: Session, course: Course, key: str) -> Target | None:
    if key.startswith(HOMEWORK_PREFIX):
        return find_homework(session, course, key.removeprefix(HOMEWORK_PREFIX))
    return find_assignment(session, course, key)


def parameters_for(target: Target) -> dict[str, str]:
    """The custom parameters of a link to it."""
    return {"homework" if isinstance(target, Homework) else "assignment": target.slug}


def key_in(launch: Launch) -> str | None:
    homework = launch.parameter("homework")
    return HOMEWORK_PREFIX + homework if homework else launch.parameter("assignment")


def assignments_in(session: Session, target: Target) -> list[CourseAssignment]:
    return parts_of(session, target) if isinstance(target, Homework) else [target]


def points_for(session: Session, target: Target) -> float:
    if isinstance(target, Homework):
        return homework_totals(session, [target], enrolment_ids=())[0].possible
    return terms_of(target).points
