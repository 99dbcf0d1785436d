"""What the pages tell staff."""

import re
from datetime import UTC, datetime

import pytest

from grader.courses.coursework.assignments import save_assignment
from grader.courses.grades.variants import variant_for
from grader.monitoring.health import record_heartbeat
from tests.support.classroom import RIGHT, WRONG, Classroom
from tests.support.databases import on_both_databases
from tests.support.documented import AUTOMATIC_KINDS, documented_example
from tests.support.reading import COURSE, hidden_fields, read
from tests.support.reviews import undecided

NOT_IN_FORM = "S -> x S y | z"


@pytest.fixture
def staff(classroom, client_for):
    return client_for(classroom.person("instructor"))


def test_the_overview_says_what_needs_attention(classroom, session, staff):
    assert "Add an assignment" in read(staff, "overview/")
    task, stuck = classroom.assignment(), classroom.person(name="Stuck One")
    classroom.person(name="Idle One")
    for _ in range(3):
        classroom.graded(task, stuck, WRONG)
    undecided(classroom, task, classroom.person())
    undecided(classroom, task, classroom.person("assistant"))
    classroom.submit(task, classroom.person(), RIGHT)
    text = read(staff, "overview/")
    for expected in ("to review 1 ", "stuck 1 ", "not started 1 ", "to be graded 1 ", "No worker is grading"):
        assert expected in text
    assert "Stuck Stuck One To CNF 3 attempts Not started Idle One" in text
    record_heartbeat(session, "one@here")
    session.commit()
    assert "the worker is running" in read(staff, "overview/")


def test_an_assignment_shows_its_figures_and_the_largest_mistake_first(classroom, session, staff):
    classroom.course.time_zone = "Asia/Tokyo"
    task, moment = classroom.assignment(), datetime(2026, 3, 1, 16, 30, tzinfo=UTC)
    signed = f"# by Some Name\n{WRONG}"
    for answers in ([NOT_IN_FORM] * 3, [RIGHT], [signed, RIGHT], [signed]):
        student = classroom.person(name="Some Name")
        for answer in answers:
            last = classroom.graded(task, student, answer, at=moment)
    classroom.graded(task, classroom.person("assistant"), NOT_IN_FORM)
    text = read(staff, "results/cnf")
    assert "Solved 2 of 4 students" in text
    assert "Attempts Students 1 1 2 1 3 0 4 0 5 0 6 or more 0 Not yet correct 2" in text
    assert "Mon 2 Mar, 01:00 JST 2 5" in text
    assert re.search(
        r"2 students .*xxzyy.* 2 submissions.* 1 student went on to solve.* 1 student .* 3 submissions", text
    )
    assert "Some Name" not in text + read(staff, f"results/cnf/mistakes/{last.mistake}")


def test_submissions_are_filtered_and_paged(classroom, staff):
    task, one, other = classroom.assignment(), classroom.person(name="Ann"), classroom.person(name="Bo")
    wrong = classroom.graded(task, one, WRONG)
    classroom.graded(task, one, RIGHT)
    for _ in range(50):
        classroom.submit(task, other, RIGHT)
    found = {"": 52, "q=ann": 2, "outcome=queued": 50, "counted=on": 1, f"mistake={wrong.mistake}": 1}
    for query, count in found.items():
        assert f" {count} submission" in read(staff, f"results/cnf/submissions/?{query}")
    last = read(staff, "results/cnf/submissions/?page=99")
    assert ("Page 2 of 2" in last, "Ann" in last, "Bo " in last) == (True, True, False)


def test_a_submission_is_shown_in_full_beside_the_students_own_variant(classroom, session, staff):
    dates = {"due": "2020-01-01", "closes": "2099-01-01", "late_penalty": 10, "feedback": "none"}
    task = classroom.assignment(kind="cyk", generate={"difficulty": "easy"}, **dates)
    student = classroom.person()
    variant = variant_for(session, task, student)
    sent = classroom.graded(task, student, variant.solve(), at=datetime(2020, 1, 3, 12, tzinfo=UTC))
    text = read(staff, f"results/cnf/submissions/{sent.id}")
    for expected in ("own variant", sent.result.report.summary, "2 days late, 20% off", "Grade 8 of 10"):
        assert expected in text


def test_every_kind_of_mistake_has_a_slide(classroom, session, staff):
    student = classroom.person()
    for kind in AUTOMATIC_KINDS:
        example = documented_example(kind)
        task = save_assignment(session, classroom.course, kind, example.source, None, publish=True)
        sent = classroom.graded(task, student, example.spoiled)
        assert "1 student" in read(staff, f"results/{kind}")
        assert "What goes wrong" in read(staff, f"results/{kind}/mistakes/{sent.mistake}")


def test_nothing_of_another_course_can_be_reached_through_this_one(classroom, session, staff):
    classroom.assignment()
    other = Classroom(session, "other")
    sent = other.graded(other.assignment(), other.person(name="Outsider"), WRONG)
    paths = [f"results/cnf/submissions/{sent.id}", f"results/cnf/mistakes/{sent.mistake}"]
    for path in [*paths, f"students/{sent.enrolment_id}", f"students/{sent.enrolment_id}/cnf"]:
        assert staff.get(f"{COURSE}/{path}").status_code == 404
    for path in [*paths, f"students/{sent.enrolment_id}/cnf/override"]:
        form = {"points": "10", "newest": sent.id}
        assert staff.post(f"{COURSE}/{path}", data=form).status_code == 404
    assert "Outsider" not in read(staff, f"audit/?student={sent.enrolment_id}") + read(staff, "overview/")


@on_both_databases
def test_odd_parameters_break_no_page(classroom, staff):
    classroom.graded(classroom.assignment(), classroom.person(), WRONG)
    names = ("q", "section", "assignment", "state", "sort", "page", "outcome", "mistake", "action", "student")
    for value in ("%00", "-" + "9" * 30, "9" * 30, "%ED%A0%80"):
        for path in ("gradebook/", "gradebook/export", "results/cnf", "results/cnf/submissions/", "audit/"):
            read(staff, f"{path}?" + "&".join(f"{name}={value}" for name in names))


def test_a_download_opens_in_a_spreadsheet_and_is_not_cached(classroom, staff):
    classroom.assignment()
    classroom.person(name="Zoë 李")
    left_out = classroom.person(name="Unknown to Moodle")
    response = staff.get(f"{COURSE}/gradebook/export.csv?form=moodle&without={left_out.user.email}")
    assert response.data.startswith(b"\xef\xbb\xbfEmail address,Name,To CNF\r\n")
    assert response.data.endswith(",Zoë 李,\r\n".encode())
    assert b"Unknown" not in response.data
    assert response.headers["Content-Disposition"].startswith("attachment; filename=theory-moodle-")
    assert response.headers["Cache-Control"] == "no-store"


def test_a_file_that_leaves_students_out_comes_only_after_they_were_named(classroom, staff):
    classroom.assignment()
    classroom.person(name="No Id")
    download = f"{COURSE}/gradebook/export.csv"
    by_email = hidden_fields(staff.get(f"{COURSE}/gradebook/export?form=moodle"))
    report = staff.get(download, query_string=by_email | {"key": "external_id"}, follow_redirects=True)
    assert "1 student that Moodle may not find" in report.text
    assert "No Id" in report.text
    file = staff.get(download, query_string=hidden_fields(report) | {"key": "external_id"})
    assert file.data.decode("utf-8-sig") == "ID number,Name,To CNF\r\n"
