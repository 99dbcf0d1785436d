"""A small made-up class. Its answers are queued like any others, and a worker grades them."""

from datetime import timedelta
from random import Random

from sqlalchemy.orm import Session

from grader.courses.accounts import user_for_email
from grader.courses.assignments import save_assignment
from grader.courses.grades import find_grade
from grader.courses.membership import enrol, ensure_course, find_course
from grader.courses.problems import problem_for
from grader.courses.submitting import obstacle, submit
from grader.exercises.assignment import Assignment
from grader.exercises.loading import read_source
from grader.store.shipped import shipped_folder
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.people import Enrolment

DEMO_COURSE = "demo"
DEMO_EMAILS = {"instructor": "instructor@demo.invalid", "student": "student@demo.invalid"}

_CLASS_SIZE = 12


def seed_demo(session: Session) -> None:
    if find_course(session, DEMO_COURSE):
        return
    course = ensure_course(session, DEMO_COURSE, "Formal Languages (made-up class)")
    instructor = user_for_email(session, DEMO_EMAILS["instructor"], "Demo Instructor")
    instructor.is_admin = True
    enrol(session, course, instructor, "instructor")
    enrol(session, course, user_for_email(session, DEMO_EMAILS["student"], "Demo Student"))
    students = [
        enrol(session, course, user_for_email(session, f"s{n}@demo.invalid", f"Made-up Student {n:02}"))
        for n in range(1, _CLASS_SIZE + 1)
    ]
    assignments = [
        save_assignment(session, course, path.stem, read_source(path), instructor, publish=True)
        for path in sorted(shipped_folder("assignments").glob("*.toml"))
    ]
    chance = Random(0)
    for assignment in assignments:
        if assignment.slug.endswith("chomsky-normal-form") or assignment.position <= 3:
            for student in chance.sample(students, _CLASS_SIZE - 2):
                _work_on(session, assignment, student, chance)
    session.commit()


def _work_on(session: Session, assignment: CourseAssignment, student: Enrolment, chance: Random) -> None:
    problem = problem_for(session, assignment, student)
    answers = [_with_a_slip(problem, chance) for _ in range(chance.randint(0, 3))]
    if not answers or chance.random() < 0.7:
        answers.append(problem.solve())
    moment = now() - timedelta(hours=chance.uniform(3, 120))
    for answer in answers:
        moment += timedelta(minutes=chance.uniform(2, 40))
        if not obstacle(assignment, student, find_grade(session, assignment.id, student.id), moment):
            submit(session, assignment, student, answer, received_at=moment)


def _with_a_slip(problem: Assignment, chance: Random) -> str:
    """The model answer less one alternative or step. There are few choices, so mistakes recur."""
    answer = problem.solve()
    separator = next((mark for mark in (" | ", " => ", ", ", "\n") if mark in answer), " ")
    pieces = answer.split(separator)
    whole = [index for index, piece in enumerate(pieces) if index and "\n" not in piece][:4]
    if whole:
        del pieces[chance.choice(whole)]
    return separator.join(pieces)
