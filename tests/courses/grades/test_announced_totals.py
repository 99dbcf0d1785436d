"""The homework's total in a webhook's event."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import timedelta
from threading import Barrier, BrokenBarrierError

import pytest
from sqlalchemy import select

from grader.courses.grades import events
from grader.courses.grades.adjustments import override_grade
from grader.courses.grades.results import do_job
from grader.courses.grades.totals import homework_totals
from grader.courses.integrations.webhooks import add_webhook
from grader.outboxes.jobs import lease_next_job
from grader.store.tables.integrations import Delivery
from tests.support.classroom import RIGHT
from tests.support.databases import on_both_databases
from tests.support.homework import make_homework


@pytest.fixture
def parts(session, classroom):
    add_webhook(session, classroom.course, "https://hooks.invalid/", None)
    parts = [classroom.assignment("a"), classroom.assignment("b", points=5)]
    make_homework(classroom, parts, feedback="none")
    return parts


def announced(session):
    session.commit()
    payloads = session.scalars(select(Delivery.payload).order_by(Delivery.id))
    return [payload["data"]["homework"] for payload in payloads]


def test_each_event_about_a_part_has_the_total(session, classroom, parts):
    student, teacher = classroom.person(), classroom.person("instructor").user
    classroom.graded(classroom.assignment("alone"), student, RIGHT)
    classroom.graded(parts[0], student, RIGHT)
    override_grade(session, parts[1], student, 1, "", teacher)
    session.rollback()
    override_grade(session, parts[1], student, 0.4, "", teacher)
    alone, *totals = announced(session)
    assert alone is None
    assert [(one["slug"], one["points"], one["points_possible"]) for one in totals] == [
        ("week-1", 10, 15),
        ("week-1", 12, 15),
    ]


@on_both_databases
def test_two_workers_leave_the_whole_total_as_the_last_word(database, session, classroom, parts, monkeypatch):
    student, both_have_read = classroom.person(), Barrier(2)
    for part in parts:
        classroom.submit(part, student, RIGHT)

    def read_and_linger(*arguments):
        totals = homework_totals(*arguments)
        with suppress(BrokenBarrierError):  # the other is kept out, as it should be
            both_have_read.wait(timeout=0.5)
        return totals

    monkeypatch.setattr(events, "homework_totals", read_and_linger)
    with database.session() as one, database.session() as other, ThreadPoolExecutor() as workers:
        jobs = [lease_next_job(each, timedelta(minutes=1)) for each in (one, other)]
        list(workers.map(do_job, (one, other), jobs))
    earlier, later = sorted(announced(session), key=lambda total: total["as_of"])
    assert (earlier["pending"], later["pending"], later["points"]) == (1, 0, 15)
