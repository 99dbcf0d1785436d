"""A course to test with, built through the product's own functions."""

from datetime import timedelta
from itertools import count

import pytest
import tomlkit

from grader.courses.coursework.assignments import save_assignment
from grader.courses.coursework.submitting import submit
from grader.courses.grades.results import grade_next
from grader.courses.grades.rows import find_grade
from grader.courses.lookup import ensure_course
from grader.courses.people.accounts import set_password, user_for_email
from grader.courses.people.enrolments import enrol
from grader.store.tables.base import now

PASSWORD = "a long enough password"
CNF_TASK = {"title": "To CNF", "kind": "transform", "grammar": "S -> x S y | z\n", "forms": ["cnf"]}
RIGHT = "S -> X T | z\nT -> S Y\nX -> x\nY -> y\n"
WRONG = "S -> X T | z\nT -> Z Y\nX -> x\nY -> y\nZ -> z\n"  # loses xxzyy
UNREADABLE = "no idea"


def source(**keys):
    """An assignment file: the CNF task with these keys changed, or, given a `kind`, only these."""
    return tomlkit.dumps({"title": "A task", **keys} if "kind" in keys else {**CNF_TASK, **keys})


class Classroom:
    """Every method commits."""

    _numbers = count(1)

    def __init__(self, session, slug="theory"):
        self.session = session
        self.course = ensure_course(session, slug, slug.title())
        session.commit()

    def person(self, role="student", name=None, *, password=False, admin=False):
        """The new person's enrolment. With `password`, they can sign in with PASSWORD."""
        number = next(self._numbers)
        user = user_for_email(self.session, f"{role}{number}@school.invalid", name or f"{role} {number}")
        user.is_admin = admin
        if password:
            set_password(self.session, user, PASSWORD)
        enrolment = enrol(self.session, self.course, user, role)
        self.session.commit()
        return enrolment

    def assignment(self, slug="cnf", *, publish=True, **keys):
        """Calling it again with the same slug makes a new version."""
        saved = save_assignment(self.session, self.course, slug, source(**keys), None, publish=publish)
        self.session.commit()
        return saved

    def submit(self, assignment, student, answer, *, at=None, key=None):
        return submit(self.session, assignment, student, answer, received_at=at or now(), request_key=key)

    def work_off_queue(self):
        """Do in this process what a worker would."""
        while grade_next(self.session, timedelta(minutes=1)):
            pass
        self.session.expire_all()

    def graded(self, assignment, student, answer, **options):
        submission = self.submit(assignment, student, answer, **options)
        self.work_off_queue()
        return submission

    def grade(self, assignment, student):
        self.session.expire_all()
        return find_grade(self.session, assignment.id, student.id)


@pytest.fixture
def classroom(session):
    return Classroom(session)
