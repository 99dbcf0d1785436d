"""The gradebook, its exports and the API, by homework."""

import csv
import io
from datetime import date, timedelta
from random import Random

import pytest
from sqlalchemy import select

from grader.courses.coursework.homework import homeworks_of
from grader.courses.grades.adjustments import override_grade
from grader.courses.grades.totals import homework_totals
from grader.courses.integrations.tokens import create_token
from grader.courses.reports.gradebook import gradebook_of
from grader.store.tables.people import Enrolment
from tests.support.classroom import RIGHT, UNREADABLE, WRONG
from tests.support.homework import make_homework
from tests.support.markup import Parsed
from tests.support.reviews import undecided

COURSE = "/courses/theory"
DUE = date.today() + timedelta(days=30)


@pytest.fixture
def staff(classroom, session, client_for):
    """Week 1 is worth 10 + 5. Ann has 12 of them, and Bob's second answer awaits review."""
    first, second = (
        classroom.assignment("a", title="First"),
        classroom.assignment("b", title="Second", points=5),
    )
    make_homework(classroom, [first, second], due=DUE, attempts=3, introduction="Hello")
    make_homework(classroom, [classroom.assignment("c")], "week-2", title="Draft", publish=False)
    alone, teacher = classroom.assignment("alone", title="Alone"), classroom.person("instructor")
    ann, bob, _ = (classroom.person(name=name) for name in ("Ann", "Bob", "Cy"))
    for sent in ((first, ann), (first, bob), (alone, ann)):
        classroom.graded(*sent, RIGHT)
    override_grade(session, second, ann, 0.4, "", teacher.user)
    undecided(classroom, second, bob)
    client = client_for(teacher)
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {create_token(session, classroom.course, '', None)}"
    session.commit()
    return client


def table(client, url, skipped):
    rows = csv.reader(io.StringIO(client.get(url).data.decode("utf-8-sig"), newline=""))
    return [row[skipped:] for row in rows]


def test_every_export_can_have_a_column_for_each_homework(staff):
    export = f"{COURSE}/gradebook/export.csv"
    for url in (export, f"/api/v1{COURSE}/gradebook.csv"):
        assert table(staff, url, 4)[0] == ["First", "Second", "Alone", "Total", "Pending"]
        assert table(staff, f"{url}?by=homework", 4) == [
            ["Week 1", "Alone", "Total", "Pending"],
            ["12", "10", "22", "0"],
            ["", "", "", "1"],
            ["", "", "0", "0"],
        ]
        assert staff.get(f"{url}?by=week").status_code in (404, 422)
    assert table(staff, f"{export}?by=homework&form=canvas", 5)[:3] == [
        ["Week 1", "Alone"],
        ["15", "10"],
        ["12", "10"],
    ]
    assert table(staff, f"{export}?by=homework&form=moodle&homework=week-1&graded_only=on", 1) == [
        ["Name", "Week 1"],
        ["Ann", "12"],
    ]
    assert table(staff, f"{export}?homework=week-1", 4)[:2] == [
        ["First", "Second", "Total", "Pending"],
        ["10", "2", "12", "0"],
    ]
    assert table(staff, f"{export}?by=homework&assignment=b", 4)[1] == ["2", "2", "0"]


def test_the_gradebook_opens_a_homework_into_its_problems(staff, session):
    def read(path):
        return Parsed(staff.get(f"{COURSE}/{path}").text).text

    assert "Week 1of 15Problems Aloneof 10 Ann 2212 * 10 Bob 1010 ?– Cy" in read("gradebook/").replace(
        "ProblemsAlone", "Problems Alone"
    )
    assert "Cy" in read("gradebook/?sort=h:week-1").partition("Bob")[0]
    opened = read("gradebook/?homework=week-1")
    assert "Totalof 15 Firstof 10" in opened
    assert "Alone" not in opened
    assert "Secondof 5" in read("gradebook/?by=assignment")
    ann = session.scalar(select(Enrolment.id).join(Enrolment.user).filter_by(name="Ann"))
    assert "Week 1 12 / 15 Extend 1 First 10 / 10 Solved 1 Second 2 / 5 Set by staff 0 Alone" in read(
        f"students/{ann}"
    )


def test_the_api_lists_the_homeworks_and_gives_a_submissions_total(staff):
    listed = staff.get(f"/api/v1{COURSE}/homework").json["homework"]
    keys = ("slug", "title", "published", "points", "due", "attempts", "assignments")
    assert [[one[key] for key in keys] for one in listed] == [
        ["week-1", "Week 1", True, 15, f"{DUE}T23:59:59Z", 3, ["a", "b"]],
        ["week-2", "Draft", False, 10, None, None, ["c"]],
    ]
    assignments = staff.get(f"/api/v1{COURSE}/assignments").json["assignments"]
    assert [one["homework"] for one in assignments] == ["week-1", "week-1", "week-2", None]
    totals = [staff.get(f"/api/v1/submissions/{number}").json["homework"] for number in (1, 2, 3)]
    assert [total and (total["points"], total["pending"]) for total in totals] == [(12, 0), (10, 1), None]


def test_a_homeworks_column_agrees_with_the_total_that_the_lms_gets(classroom, session):
    chance, students = Random(0), [classroom.person() for _ in range(5)]
    parts = [classroom.assignment(f"p{n}", points=points) for n, points in enumerate((0.7, 3, 11, 2.5, 6))]
    make_homework(classroom, parts[:3])
    later = make_homework(classroom, parts[3:], "week-2")
    for _ in range(25):
        place = chance.choice(parts[:4]), chance.choice(students)
        if answer := chance.choice([RIGHT, WRONG, WRONG, UNREADABLE, None]):
            classroom.graded(*place, answer)
        else:
            undecided(classroom, *place)
    parts[2].published = parts[3].published = parts[4].published = later.published = False
    session.commit()

    first, withdrawn, second = gradebook_of(session, classroom.course, by_homework=True).shown
    assert withdrawn.assignment is parts[2]
    totals = homework_totals(session, homeworks_of(session, classroom.course))
    for column, expected in zip((first, second), totals, strict=True):
        settled = {student for student, total in expected.started.items() if total.is_settled}
        assert column.graded == {student for student in settled if expected.of(student).scored}
        assert column.points == expected.possible
        for student in students:
            cell, total = column.cell(student.id), expected.of(student.id)
            assert (cell.score, cell.is_settled) == (pytest.approx(total.score), total.is_settled)
