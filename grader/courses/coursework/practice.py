"""When students may use the practice page. It could solve any task that shows a grammar."""

from datetime import datetime
from functools import lru_cache

from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import assignments_of
from grader.courses.grades.rows import grades_of
from grader.courses.grades.terms import terms_of
from grader.courses.grades.visibility import is_visible
from grader.exercises.loading import parse_assignment
from grader.store.tables.people import Enrolment


def may_practise(session: Session, enrolment: Enrolment, moment: datetime) -> bool:
    """Whether the page is open to them. On "auto", only while no such task is open to this student."""
    course = enrolment.course
    if course.practice != "auto":
        return course.practice == "on"
    grades = grades_of(session, enrolment.id)
    return not any(
        is_visible(assignment, moment)
        and not terms_of(assignment, grades.get(assignment.id)).has_closed(moment)
        and _shows_a_grammar(assignment.source)
        for assignment in assignments_of(session, course)
    )


@lru_cache(maxsize=1024)
def _shows_a_grammar(source: str) -> bool:
    assignment = parse_assignment(source)
    return assignment.is_personal or any(exhibit.type == "grammar" for exhibit in assignment.task().exhibits)
