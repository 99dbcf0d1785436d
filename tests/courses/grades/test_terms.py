"""Days are counted on the course's clocks, also when those are put back or forward."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from grader.courses.grades.terms import read_deadline, terms_of
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Course
from grader.store.tables.work import Grade
from tests.support.classroom import source

ZONE = "America/New_York"  # back on 1 November 2026, forward on 14 March 2027


def at(text, fold=0):
    return datetime.fromisoformat(text).replace(tzinfo=ZoneInfo(ZONE), fold=fold).astimezone(UTC)


def terms(extended_due=None, **keys):
    assignment = CourseAssignment(source=source(**keys), course=Course(time_zone=ZONE))
    return terms_of(assignment, Grade(extended_due=extended_due, extra_attempts=0))


@pytest.mark.parametrize(
    ("due", "received", "days"),
    [
        ("2026-10-31", at("2026-10-31 23:59:59"), 0),
        ("2026-10-31", at("2026-11-01 00:00"), 1),
        ("2026-10-31", at("2026-11-01 23:30"), 1),
        ("2026-10-31", at("2026-11-02 23:30"), 2),
        ("2027-03-13", at("2027-03-15 00:30"), 2),
        ("2026-11-01T01:30:00", at("2026-11-01 01:10", fold=1), 0),
        ("2026-11-01T01:30:00", at("2026-11-01 01:31", fold=1), 1),
        ("2026-10-31T01:30:00", at("2026-11-01 01:45"), 1),
        ("2027-03-14T02:30:00", at("2027-03-14 03:29"), 0),
        ("2026-10-31", at("2026-10-31 23:59:59.9"), 0),
        ("2026-10-20T23:59:00", at("2026-10-20 23:59:30"), 0),
        ("2026-10-21T03:59:00Z", at("2026-10-20 23:59:30"), 0),
        ("2026-10-20T17:00:00", at("2026-10-20 17:00:30"), 1),
    ],
)
def test_days_late(due, received, days):
    assert terms(due=due).days_late(received) == days


@pytest.mark.parametrize(
    "written", ["2026-10-20", "2026-10-20T23:59", "2026-11-01T01:30", "2026-10-20T17:00"]
)
def test_a_file_and_an_extension_mean_the_same_by_a_deadline(written):
    assert terms(due=written).closes == read_deadline(written, ZONE)


def test_an_extension_keeps_the_time_of_day_at_which_answers_stop():
    extended = terms(at("2026-10-31 23:59:59"), due="2026-10-26", closes="2026-10-28")
    assert extended.closes == at("2026-11-02 23:59:59")


def test_an_extension_into_the_hour_that_comes_twice_runs_to_its_end():
    until = at("2026-11-01 01:30", fold=1)
    assert terms(until, due="2026-10-26").closes == until
