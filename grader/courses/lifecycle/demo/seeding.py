"""A small made-up class. Its answers are queued like any others, and a worker grades them."""

from datetime import datetime, timedelta
from random import Random
from typing import NamedTuple

from sqlalchemy import update
from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import assignments_of
from grader.courses.coursework.authoring.library import library
from grader.courses.coursework.authoring.ready_homework import (
    ReadyHomework,
    add_ready_homeworks,
    ready_homeworks,
)
from grader.courses.coursework.authoring.sources import with_keys
from grader.courses.coursework.homework import revise_homework
from grader.courses.coursework.submitting import submit
from grader.courses.lifecycle.demo.answers import FEATURED, PROOFS, SCRIPTS, WRITTEN_NAME, Script
from grader.courses.lookup import ensure_course, find_course
from grader.courses.people.accounts import user_for_email
from grader.courses.people.enrolments import enrol
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.people import Course, Enrolment, User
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
    _add_homework(session, course, instructor)
    assignments = assignments_of(session, course)
    chance, answers = Random(4), []
    for script in SCRIPTS:
        assignment = next(one for one in assignments if one.slug.endswith(script.name))
        for student in students[:-2]:  # of the last two, one sends only the undecided answer, one nothing
            if script is FEATURED or chance.random() < 0.7:
                answers += _work_on(script, assignment, student, chance)
        if script.undecided:
            sent_at = now() - timedelta(days=script.days_ago)
            answers.append(_Answer(sent_at, assignment, students[-2], script.undecided))
    written = next(one for one in assignments if one.slug.endswith(WRITTEN_NAME))
    for student, proof in zip(students, PROOFS, strict=False):
        answers.append(_Answer(now() - timedelta(days=1), written, student, proof))
    for answer in sorted(answers, key=lambda answer: answer.sent_at):
        submit(session, answer.assignment, answer.student, answer.text, received_at=answer.sent_at)
    # A visitor's own first answer does not wait behind these.
    session.execute(update(Job).values(turn=now() + timedelta(hours=1)))
    session.commit()


def _add_homework(session: Session, course: Course, instructor: User) -> None:
    """The ready homeworks, due a week apart. They take late answers for years, since a demo may be kept."""
    homeworks = add_ready_homeworks(session, course, _featured_first(), instructor, publish=True)
    for week, homework in enumerate(homeworks):
        due = now().date() + timedelta(days=3, weeks=week)
        # With this feedback a visitor sees all that a report can say.
        keys = {"due": due, "closes": due + timedelta(weeks=260), "feedback": "repair"}
        revise_homework(session, homework, with_keys(homework.source, keys), instructor)  # no grades yet


def _featured_first() -> list[ReadyHomework]:
    """The ready homeworks, beginning with the featured assignment and the rest of its topic."""
    featured = next(entry for entry in library().values() if entry.slug.endswith(FEATURED.name))
    ready = [
        one._replace(entries=sorted(one.entries, key=lambda entry: entry != featured))
        for one in ready_homeworks().values()
    ]
    return sorted(
        ready, key=lambda one: (featured not in one.entries, one.entries[0].topic != featured.topic)
    )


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
