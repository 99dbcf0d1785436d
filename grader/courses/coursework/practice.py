"""When students may use the practice pages, each of which could solve some assignments."""

from collections.abc import Callable
from datetime import datetime
from functools import lru_cache

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import assignments_of
from grader.courses.grades.rows import grades_of
from grader.courses.grades.terms import StudentTerms, terms_of
from grader.courses.grades.visibility import is_visible
from grader.courses.people.students import IS_STUDENT
from grader.exercises.loading import parse_assignment
from grader.exercises.report import reaches
from grader.store.tables.people import Course, Enrolment

Solves = Callable[[str, StudentTerms], bool]

# The game plays any set, and tells whether a word is in it.
_KINDS_THAT_THE_GAME_SOLVES = ("pumping", "classify", "decide", "words")


def solved_by_working(source: str, _terms: StudentTerms) -> bool:
    """Whether the worked steps for a grammar could solve the assignment with this source."""
    return _shows_a_grammar(source)


def solved_by_game(source: str, terms: StudentTerms) -> bool:
    """Whether the pumping game tells more than submitting to the assignment again and again would."""
    is_limited = terms.attempts is not None or not reaches(terms.feedback, "counterexamples")
    return is_limited and _asks_about_a_set(source)


def course_locking_practice(
    session: Session, enrolment: Enrolment, moment: datetime, solves: Solves = solved_by_working
) -> Course | None:
    """The course that closes a page to this student, or None if it is open.

    A page takes any grammar or set, so a task in another of their courses closes it too, unless that course
    leaves its own practice on. Such a course is named first, since it binds those who are staff here too.
    """
    others = select(Enrolment).where(Enrolment.user_id == enrolment.user_id, Enrolment.id != enrolment.id)
    elsewhere = session.scalars(others.where(IS_STUDENT).order_by(Enrolment.id))
    for place in (*elsewhere, enrolment):
        if place.course.practice != "on" and _has_open_task(session, place, moment, solves):
            return place.course
    return enrolment.course if enrolment.course.practice == "off" else None


def _has_open_task(session: Session, enrolment: Enrolment, moment: datetime, solves: Solves) -> bool:
    grades = grades_of(session, enrolment.id)
    return any(
        is_visible(assignment, moment)
        and not (terms := terms_of(assignment, grades.get(assignment.id))).has_closed(moment)
        and solves(assignment.source, terms)
        for assignment in assignments_of(session, enrolment.course)
    )


@lru_cache(maxsize=1024)
def _shows_a_grammar(source: str) -> bool:
    assignment = parse_assignment(source)
    if assignment.kind == "apply" and getattr(assignment, "answer", None) == "grammar":
        return True  # The later parts are about the student's own grammar.
    return assignment.is_personal or any(exhibit.type == "grammar" for exhibit in assignment.task().exhibits)


@lru_cache(maxsize=1024)
def _asks_about_a_set(source: str) -> bool:
    assignment = parse_assignment(source)
    return assignment.kind in _KINDS_THAT_THE_GAME_SOLVES and getattr(assignment, "set", None) is not None
