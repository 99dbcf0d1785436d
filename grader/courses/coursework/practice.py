"""When students may use the practice page. It could solve any task that shows a grammar."""

from datetime import datetime
from functools import lru_cache

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import assignments_of
from grader.courses.grades.rows import grades_of
from grader.courses.grades.terms import terms_of
from grader.courses.grades.visibility import is_visible
from grader.courses.people.students import IS_STUDENT
from grader.exercises.loading import parse_assignment
from grader.store.tables.people import Course, Enrolment


def course_locking_practice(session: Session, enrolment: Enrolment, moment: datetime) -> Course | None:
    """The course that closes the page to this student, or None if it is open.

    The page takes any grammar, so a task in another of their courses closes it too, unless that course
    leaves its own page on. Such a course is named first, since it binds those who are staff here too.
    """
    others = select(Enrolment).where(Enrolment.user_id == enrolment.user_id, Enrolment.id != enrolment.id)
    elsewhere = session.scalars(others.where(IS_STUDENT).order_by(Enrolment.id))
    for place in (*elsewhere, enrolment):
        if place.course.practice != "on" and _has_open_grammar_task(session, place, moment):
            return place.course
    return enrolment.course if enrolment.course.practice == "off" else None


def _has_open_grammar_task(session: Session, enrolment: Enrolment, moment: datetime) -> bool:
    grades = grades_of(session, enrolment.id)
    return any(
        is_visible(assignment, moment)
        and not terms_of(assignment, grades.get(assignment.id)).has_closed(moment)
        and _shows_a_grammar(assignment.source)
        for assignment in assignments_of(session, enrolment.course)
    )


@lru_cache(maxsize=1024)
def _shows_a_grammar(source: str) -> bool:
    assignment = parse_assignment(source)
    return assignment.is_personal or any(exhibit.type == "grammar" for exhibit in assignment.task().exhibits)
