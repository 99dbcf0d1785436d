"""Which events each change puts in the outbox."""

from datetime import timedelta

import pytest
from sqlalchemy import delete, select

from grader.courses.grades.adjustments import grant_allowance, override_grade, score_submissions
from grader.courses.grades.regrading import apply_next_batch, apply_regrade, propose_regrade
from grader.courses.integrations.webhooks import add_webhook, switch_webhook
from grader.exercises.assignment import Assignment
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery
from grader.store.tables.people import User
from grader.store.tables.work import Result
from tests.support.classroom import RIGHT, UNREADABLE, WRONG, Classroom
from tests.support.databases import on_both_databases


@pytest.fixture(autouse=True)
def webhook(session, classroom):
    return add_webhook(session, classroom.course, "https://hooks.invalid/", None)


@pytest.fixture
def teacher(classroom):
    return classroom.person("instructor").user


def events(session):
    session.commit()
    return list(session.scalars(select(Delivery.payload).order_by(Delivery.id)))


def types(session):
    return [event["type"] for event in events(session)]


def regrade(classroom, assignment, teacher):
    proposal = propose_regrade(classroom.session, assignment, teacher)
    classroom.session.commit()
    classroom.work_off_queue()
    apply_regrade(classroom.session, proposal, teacher)
    while apply_next_batch(classroom.session):
        pass


def break_down(*_, **__):
    raise RuntimeError


@on_both_databases
def test_each_submission_is_announced_once_with_its_report_and_the_grade(session, classroom):
    assignment, student = classroom.assignment(points=4), classroom.person()
    sent = [classroom.graded(assignment, student, answer).id for answer in (UNREADABLE, RIGHT, WRONG)]
    assert types(session) == ["submission.graded"] * 3
    assert [
        (data["id"], data["status"], data["report"]["verdict"], data["grade"]["points"], data["student"])
        for data in (event["data"] for event in events(session))
    ] == [
        (sent[0], "graded", "unreadable", None, student.user.email),
        (sent[1], "graded", "correct", 4, student.user.email),
        (sent[2], "graded", "incorrect", 4, student.user.email),
    ]


def test_a_result_is_not_stored_without_its_event(session, classroom, monkeypatch):
    classroom.submit(classroom.assignment(), classroom.person(), RIGHT)
    monkeypatch.setattr("grader.courses.grades.events.queue_messages", break_down)
    with pytest.raises(RuntimeError):
        classroom.work_off_queue()
    session.rollback()
    assert session.scalar(select(Result)) is None


def test_what_staff_decide_is_announced_when_it_changes_the_score(session, classroom, teacher):
    terms = {"due": now() - timedelta(hours=1), "closes": now() + timedelta(days=1)}
    assignment, student = classroom.assignment(**terms, late_penalty=50), classroom.person()
    submission = classroom.graded(assignment, student, RIGHT)
    classroom.assignment(**terms, late_penalty=20)
    grant_allowance(session, assignment, student, due=now(), extra_attempts=0, actor=teacher)
    score_submissions(session, [submission], 0.7, "", teacher)
    for score in (0.1, 0.1, None):
        override_grade(session, assignment, student, score, "", teacher)
    changes = [event["data"] for event in events(session) if event["type"] == "grade.changed"]
    assert [
        (data["previous_score"], data["grade"]["score"], data["grade"]["overridden"]) for data in changes
    ] == [
        (0.5, 0.8, False),
        (0.8, 1, False),
        (1, 0.7, False),
        (0.7, 0.1, True),
        (0.1, 0.7, False),
    ]


def test_a_change_of_points_is_announced_to_those_who_have_a_grade(session, classroom):
    assignment = classroom.assignment(points=4)
    classroom.graded(assignment, classroom.person(), RIGHT)
    classroom.graded(assignment, classroom.person(), UNREADABLE)
    classroom.assignment(points=6)
    classroom.assignment(points=6, attempts=9)
    [change] = events(session)[2:]
    assert (change["type"], change["data"]["grade"]["points"]) == ("grade.changed", 6)
    assert change["data"]["grade"]["changed_at"] > events(session)[0]["data"]["grade"]["changed_at"]


def test_a_regrade_announces_the_grades_that_change_and_no_submission_again(session, classroom, teacher):
    assignment = classroom.assignment()
    classroom.graded(assignment, classroom.person(), RIGHT)
    classroom.graded(assignment, classroom.person(), UNREADABLE)
    regrade(classroom, classroom.assignment(grammar="S -> x S y | y"), teacher)
    assert types(session) == ["submission.graded", "submission.graded", "grade.changed"]


def test_a_failed_submission_is_announced_as_such_and_as_graded_once_it_is(session, classroom, teacher):
    assignment = classroom.assignment()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Assignment, "grade", break_down)
        classroom.graded(assignment, classroom.person(), RIGHT)
    [failed] = events(session)
    assert (failed["type"], failed["data"]["status"], failed["data"]["report"]) == (
        "submission.failed",
        "failed",
        None,
    )
    for _ in range(2):
        regrade(classroom, assignment, teacher)
    assert types(session) == ["submission.failed", "grade.changed", "submission.graded"]


def test_only_the_courses_own_active_webhooks_hear(session, classroom, webhook, teacher):
    add_webhook(session, Classroom(session, "other").course, "https://other.invalid/", None)
    second = add_webhook(session, classroom.course, "https://second.invalid/", None)
    switch_webhook(session, webhook, False, teacher)
    classroom.graded(classroom.assignment(), classroom.person(), RIGHT)
    assert session.scalars(select(Delivery.webhook_id)).all() == [second.id]


@on_both_databases
def test_erasing_a_student_erases_the_messages_about_them(session, classroom):
    assignment, gone, staying = classroom.assignment(), classroom.person(), classroom.person()
    for student in (gone, staying):
        classroom.graded(assignment, student, RIGHT)
    session.execute(delete(User).filter_by(id=gone.user_id))
    assert [event["data"]["enrolment"] for event in events(session)] == [staying.id]
