from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from threading import Barrier

import pytest
from sqlalchemy import func, select

from grader.courses.coursework.submitting import submit
from grader.courses.errors import RefusalError
from grader.courses.grades.adjustments import grant_allowance
from grader.notation.limits import MAX_ANSWER_BYTES
from grader.store.tables.base import now
from grader.store.tables.work import Job, Submission
from tests.support.classroom import RIGHT, UNREADABLE, WRONG
from tests.support.databases import on_both_databases

pytestmark = on_both_databases

DUE = datetime(2030, 3, 1, 12, tzinfo=UTC)


def count(session, table):
    return session.scalar(select(func.count(table.id)))


def race(database, assignment, requests):
    """Submit each (student, answer, key) at once; an id or a refusal's code for each."""
    barrier = Barrier(len(requests))

    def send(request):
        student, answer, key = request
        with database.session() as session:
            rows = session.merge(assignment), session.merge(student)
            barrier.wait()
            try:
                return submit(session, *rows, answer, received_at=now(), request_key=key).id
            except RefusalError as refusal:
                return refusal.code

    with ThreadPoolExecutor(len(requests)) as pool:
        return list(pool.map(send, requests))


def refusal_of(classroom, *arguments, **options):
    with pytest.raises(RefusalError) as refused:
        classroom.submit(*arguments, **options)
    return refused.value.code


def test_a_receipt_means_that_the_answer_and_its_job_are_committed(classroom, database):
    submission = classroom.submit(classroom.assignment(), classroom.person(), RIGHT)
    with database.session() as other:
        assert other.scalars(select(Job)).one().submission.answer == RIGHT
        assert other.get(Submission, submission.id).status == "queued"


def test_racing_requests_cannot_exceed_the_attempt_limit(classroom, database, session):
    assignment, student = classroom.assignment(attempts=2), classroom.person()
    outcomes = race(database, assignment, [(student, WRONG, None)] * 8)
    assert outcomes.count("no-attempts-left") == 6
    assert count(session, Submission) == count(session, Job) == 2


def test_racing_requests_with_one_key_make_one_submission(classroom, database, session):
    assignment, student = classroom.assignment(attempts=1), classroom.person()
    outcomes = race(database, assignment, [(student, RIGHT, "click")] * 8)
    assert set(outcomes) == {session.scalars(select(Submission.id)).one()}


def test_a_key_cannot_be_used_for_other_content(classroom, database, session):
    assignment, students = classroom.assignment(), [classroom.person() for _ in range(6)]
    outcomes = race(database, assignment, [(student, RIGHT, "key") for student in students])
    assert outcomes.count("key-reused") == 5
    winner = session.scalars(select(Submission)).one().enrolment
    assert refusal_of(classroom, assignment, winner, WRONG, key="key") == "key-reused"


def test_an_unreadable_answer_costs_no_attempt(classroom):
    assignment, student = classroom.assignment(attempts=1), classroom.person()
    classroom.graded(assignment, student, UNREADABLE)
    classroom.graded(assignment, student, WRONG)
    assert refusal_of(classroom, assignment, student, RIGHT) == "no-attempts-left"


def test_dates_are_in_the_courses_time_zone(classroom):
    classroom.course.time_zone = "Asia/Tokyo"
    assignment = classroom.assignment(opens=datetime(2030, 3, 1, 9), due=datetime(2030, 3, 1, 21))
    student, second = classroom.person(), timedelta(seconds=1)
    assert refusal_of(classroom, assignment, student, RIGHT, at=DUE.replace(hour=0) - second) == "not-open"
    assert classroom.submit(assignment, student, RIGHT, at=DUE).id
    assert refusal_of(classroom, assignment, student, RIGHT, at=DUE + second) == "closed"


def test_an_allowance_is_for_one_student(classroom, session):
    assignment = classroom.assignment(due=DUE, attempts=1)
    favoured, other, staff = classroom.person(), classroom.person(), classroom.person("instructor")
    later = DUE + timedelta(days=2)
    grant_allowance(session, assignment, favoured, due=later, extra_attempts=1, actor=staff.user)
    classroom.graded(assignment, favoured, WRONG, at=later)
    classroom.graded(assignment, favoured, RIGHT, at=later)
    assert classroom.grade(assignment, favoured).score == 1
    assert refusal_of(classroom, assignment, favoured, RIGHT, at=later) == "no-attempts-left"
    assert refusal_of(classroom, assignment, other, RIGHT, at=later) == "closed"


def test_only_staff_can_answer_a_draft(classroom):
    draft = classroom.assignment(publish=False)
    assert classroom.submit(draft, classroom.person("assistant"), RIGHT).id
    assert refusal_of(classroom, draft, classroom.person(), RIGHT) == "not-open"


def test_text_that_a_database_would_refuse_is_still_taken(classroom):
    assignment, student = classroom.assignment(), classroom.person()
    assert classroom.graded(assignment, student, "S -> z\x00\ud800").answer == "S -> z��"
    assert refusal_of(classroom, assignment, student, "z" * (MAX_ANSWER_BYTES + 1)) == "too-large"
