"""A small made-up class. Its answers are queued like any others, and a worker grades them."""

from datetime import datetime, timedelta
from pathlib import Path
from random import Random
from typing import NamedTuple

from sqlalchemy import update
from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import save_assignment
from grader.courses.coursework.submitting import submit
from grader.courses.lifecycle.demo.answers import FEATURED, SCRIPTS, Script
from grader.courses.lookup import ensure_course, find_course
from grader.courses.people.accounts import user_for_email
from grader.courses.people.enrolments import enrol
from grader.exercises.loading import load_assignment, read_source
from grader.store.shipped import shipped_folder
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.people import Course, Enrolment
from grader.store.tables.work import Job

DEMO_COURSE = "demo"
DEMO_EMAILS = {"instructor": "instructor@demo.invalid", "student": "student@demo.invalid"}

_CLASS_SIZE = 18
_HELPER_NAMES = ["TXYZ", "DEFG", "PUVW", "KLMN"]


class _Answer(NamedTuple):
    sent_at: datetime
    assignment: CourseAssignment
    student: Enrolment
    text: str


def seed_demo(session: Session) -> None:
    if find_course(session, DEMO_COURSE):
        return
    course = ensure_course(session, DEMO_COURSE, "Formal Languages (made-up class)")
    course.practice = "on"
    instructor = user_for_email(session, DEMO_EMAILS["instructor"], "Demo Instructor")
    instructor.is_admin = True
    enrol(session, course, instructor, "instructor")
    enrol(session, course, user_for_email(session, DEMO_EMAILS["student"], "Demo Student"))
    students = [_made_up_student(session, course, number) for number in range(1, _CLASS_SIZE + 1)]
    assignments = [
        save_assignment(
            session, course, path.stem, _with_full_feedback(read_source(path)), instructor, publish=True
        )
        for path in _featured_first(sorted(shipped_folder("assignments").glob("*.toml")))
    ]
    chance, answers = Random(4), []
    for script in SCRIPTS:
        assignment = next(one for one in assignments if one.slug.endswith(script.name))
        for student in students[:-2]:  # of the last two, one sends only the undecided answer, one nothing
            if script is FEATURED or chance.random() < 0.7:
                answers += _work_on(script, assignment, student, chance)
        if script.undecided:
            sent_at = now() - timedelta(days=script.days_ago)
            answers.append(_Answer(sent_at, assignment, students[-2], script.undecided))
    for answer in sorted(answers, key=lambda answer: answer.sent_at):
        submit(session, answer.assignment, answer.student, answer.text, received_at=answer.sent_at)
    # A visitor's own first answer does not wait behind these.
    session.execute(update(Job).values(turn=now() + timedelta(hours=1)))
    session.commit()


def _with_full_feedback(source: str) -> str:
    """So that a visitor sees all that a report can say."""
    return source.replace('feedback = "location"', 'feedback = "repair"')


def _featured_first(paths: list[Path]) -> list[Path]:
    """Order the files: the featured assignment, the rest of its topic, then all others."""
    featured = next(path for path in paths if path.stem.endswith(FEATURED.name))
    topic = load_assignment(featured).topic
    return sorted(paths, key=lambda path: (path != featured, load_assignment(path).topic != topic))


def _made_up_student(session: Session, course: Course, number: int) -> Enrolment:
    user = user_for_email(session, f"s{number:02}@demo.invalid", f"Made-up Student {number:02}")
    enrolment = enrol(session, course, user)
    enrolment.external_id, enrolment.section = f"demo{number:02}", "AB"[number % 2]
    return enrolment


def _work_on(
    script: Script, assignment: CourseAssignment, student: Enrolment, chance: Random
) -> list[_Answer]:
    """One student's answers: some with one slip each, then the right one, unless they give up."""
    slips = [slip for slip in script.slips if chance.random() < slip.share]
    texts = [slip.made_in(script.right) for slip in slips]
    if not slips or chance.random() > 0.22 * len(slips):
        texts.append(script.right)
    names = str.maketrans(script.helpers, chance.choice(_HELPER_NAMES)[: len(script.helpers)])
    moment = now() - timedelta(days=script.days_ago + chance.triangular(-1.7, 4, -1))
    answers = []
    for text in texts:
        moment += timedelta(minutes=chance.uniform(2, 25))
        answers.append(_Answer(moment, assignment, student, text.translate(names)))
    return answers
