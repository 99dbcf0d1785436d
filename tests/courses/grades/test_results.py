from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import select

from grader.courses.grades.adjustments import override_grade, score_submissions
from grader.courses.grades.results import MOST_TRIES, do_job
from grader.exercises.assignment import Assignment
from grader.outboxes.jobs import lease_next_job
from grader.store.tables.work import Job, Result
from tests.support.classroom import RIGHT, UNREADABLE, WRONG
from tests.support.databases import on_both_databases

pytestmark = on_both_databases

DUE = datetime(2030, 3, 1, 12, tzinfo=UTC)
LIVE, EXPIRED = timedelta(minutes=1), timedelta(seconds=-1)


def test_grading_a_submission_twice_stores_one_result(classroom, database, session):
    submission = classroom.submit(classroom.assignment(), classroom.person(), RIGHT)
    with database.session() as slow, database.session() as quick:
        slow_job, quick_job = lease_next_job(slow, EXPIRED), lease_next_job(quick, LIVE)
        assert slow_job.id == quick_job.id
        do_job(quick, quick_job)
        do_job(slow, slow_job)
    session.expire_all()
    assert session.scalars(select(Result)).all() == [submission.result]
    assert (submission.status, submission.result.report.verdict) == ("graded", "correct")


def test_a_leased_job_is_not_given_out_again(classroom, session):
    classroom.submit(classroom.assignment(), classroom.person(), RIGHT)
    assert lease_next_job(session, LIVE)
    assert lease_next_job(session, LIVE) is None


def test_one_students_backlog_waits_behind_anothers_first_answer(classroom, session):
    assignment, eager, other = classroom.assignment(), classroom.person(), classroom.person()
    for student in (eager, eager, eager, other):
        classroom.submit(assignment, student, WRONG)
    order = [lease_next_job(session, LIVE).submission.enrolment for _ in range(4)]
    assert order == [eager, other, eager, eager]


@pytest.mark.parametrize("fault", ["exception", "death"])
def test_an_answer_that_cannot_be_graded_goes_to_review_for_free(classroom, session, monkeypatch, fault):
    assignment, student = classroom.assignment(attempts=1), classroom.person()
    submission = classroom.submit(assignment, student, RIGHT)
    if fault == "exception":
        monkeypatch.setattr(Assignment, "grade", lambda *_: 1 / 0)
    else:
        for _ in range(MOST_TRIES):
            lease_next_job(session, EXPIRED)
    classroom.work_off_queue()
    grade = classroom.grade(assignment, student)
    assert (submission.status, submission.result) == ("failed", None)
    assert (grade.score, grade.attempts_used, grade.awaits_review) == (None, 0, True)
    assert session.scalars(select(Job)).all() == []


@pytest.mark.parametrize(("counts", "expected"), [("best", 1), ("last", 0)])
def test_best_or_last_attempt_counts(classroom, counts, expected):
    assignment, student = classroom.assignment(counts=counts, partial_credit=False), classroom.person()
    for answer in (RIGHT, WRONG, UNREADABLE):
        classroom.graded(assignment, student, answer)
    grade = classroom.grade(assignment, student)
    assert (grade.score, grade.attempts_used) == (expected, 2)


@pytest.mark.parametrize(("seconds_late", "expected"), [(0, 1), (1, 0.6), (86_401, 0.2), (200_000, 0)])
def test_each_late_day_begun_costs_the_penalty(classroom, seconds_late, expected):
    assignment = classroom.assignment(due=DUE, closes=DUE + timedelta(days=7), late_penalty=40)
    student = classroom.person()
    classroom.graded(assignment, student, RIGHT, at=DUE + timedelta(seconds=seconds_late))
    assert classroom.grade(assignment, student).score == expected


def test_moving_the_due_date_lifts_the_penalty(classroom):
    keys = {"closes": DUE + timedelta(days=7), "late_penalty": 40}
    assignment, student = classroom.assignment(due=DUE, **keys), classroom.person()
    classroom.graded(assignment, student, RIGHT, at=DUE + timedelta(hours=1))
    classroom.assignment(due=DUE + timedelta(days=1), **keys)
    assert classroom.grade(assignment, student).score == 1


def test_automatic_grading_never_overwrites_what_staff_decided(classroom, session):
    assignment, staff = classroom.assignment(), classroom.person("instructor").user
    scored, overridden = classroom.person(), classroom.person()
    score_submissions(session, [classroom.submit(assignment, scored, RIGHT)], 0.5, "Copied.", staff)
    override_grade(session, assignment, overridden, 0.25, "Agreed.", staff)
    classroom.graded(assignment, overridden, RIGHT)
    assert [classroom.grade(assignment, one).score for one in (scored, overridden)] == [0.5, 0.25]
    override_grade(session, assignment, overridden, None, "", staff)
    assert classroom.grade(assignment, overridden).score == 1
