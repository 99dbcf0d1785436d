import csv
import io

import pytest

from grader.courses.grades.adjustments import override_grade
from grader.courses.reports import exports
from grader.courses.reports.exports.sheets import text
from grader.courses.reports.gradebook import gradebook_of
from tests.support.classroom import RIGHT, UNREADABLE, WRONG
from tests.support.databases import on_both_databases
from tests.support.reviews import failed, undecided


def enrolled(classroom, name, **ids):
    student = classroom.person(name=name)
    for key, value in ids.items():
        setattr(student, key, value)
    classroom.session.commit()
    return student


def export(classroom, make, *options):
    sheet = make(gradebook_of(classroom.session, classroom.course), *options)
    return list(csv.reader(io.StringIO(sheet.as_csv(), newline=""))), sheet


def doubts(sheet):
    return {doubt.student.name: doubt.left_out for doubt in sheet.doubts}


@on_both_databases
def test_only_a_settled_grade_is_exported(classroom, session):
    task = classroom.assignment(partial_credit=False)
    names = ["right", "wrong", "idle", "unreadable", "failed", "undecided", "safe", "overridden", "queued"]
    students = {name: classroom.person(name=name) for name in names}
    for name in ("right", "safe"):
        classroom.graded(task, students[name], RIGHT)
    for name in ("wrong", "failed", "undecided", "queued"):
        classroom.graded(task, students[name], WRONG)
    classroom.graded(task, students["unreadable"], UNREADABLE)
    failed(classroom, task, students["failed"])
    for name in ("undecided", "safe", "overridden"):
        undecided(classroom, task, students[name])
    override_grade(session, task, students["overridden"], 0.25, "", classroom.person("instructor").user)
    classroom.submit(task, students["queued"], RIGHT)

    rows = csv.DictReader(io.StringIO(exports.gradebook_csv(session, classroom.course)))
    assert {row["Name"]: (row["To CNF"], row["Total"], row["Pending"]) for row in rows} == {
        "right": ("10", "10", "0"),
        "wrong": ("0", "0", "0"),
        "idle": ("", "0", "0"),
        "unreadable": ("", "0", "0"),
        "failed": ("", "", "1"),
        "undecided": ("", "", "1"),
        "queued": ("", "", "1"),
        "safe": ("10", "10", "0"),
        "overridden": ("2.5", "2.5", "0"),
    }
    for make in (exports.canvas_sheet, exports.moodle_sheet):
        assert [row[-1] for row in export(classroom, make)[0] if "queued" in row] == [""]


def test_full_points_are_not_settled_while_a_later_answer_may_count_instead(classroom):
    task, student = classroom.assignment(counts="last"), classroom.person()
    classroom.graded(task, student, RIGHT)
    classroom.submit(task, student, WRONG)
    assert export(classroom, exports.plain_sheet)[0][1][-3:] == ["", "", "1"]


def test_staff_those_who_left_and_drafts_stay_out(classroom, session):
    task, draft = classroom.assignment(), classroom.assignment("draft", title="Draft", publish=False)
    student = enrolled(classroom, "Zoë, 李", external_id="007", section="A")
    gone, assistant = classroom.person(), classroom.person("assistant")
    for sent in ((task, student), (task, gone), (task, assistant), (draft, assistant)):
        classroom.graded(*sent, RIGHT)
    gone.active = False
    session.commit()
    assert export(classroom, exports.plain_sheet)[0] == [
        ["Name", "E-mail", "External id", "Section", "To CNF", "Total", "Pending"],
        ["Zoë, 李", student.user.email, "007", "A", "10", "10", "0"],
    ]


@pytest.mark.parametrize("value", ["=1+1", "+1", "-1", "@SUM(A1)", "\tx", "\rx", "  =1", "\n=1", "＝1"])
def test_a_cell_that_could_be_a_formula_is_marked_as_text(value):
    assert text(value) == "'" + value


def test_a_formula_after_a_semicolon_is_marked_and_ordinary_text_is_not():
    assert text("a;=1") == "a;'=1"
    assert [text(value) for value in ("Jean-Luc", "a+b@c", "x; y", None)] == ["Jean-Luc", "a+b@c", "x; y", ""]


@pytest.mark.parametrize("make", [exports.plain_sheet, exports.canvas_sheet, exports.moodle_sheet])
def test_no_form_has_a_cell_that_starts_a_formula(classroom, make):
    classroom.assignment(title="=title")
    enrolled(classroom, "=name", external_id="-id", lms_id="+id", login="@login", section="\tsection")
    cells = [cell for row in export(classroom, make)[0] for cell in row]
    assert {"'=title", "'=name"} <= set(cells)
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@\t\r"))]


def test_canvas_gets_its_columns_and_the_instructor_the_doubtful_students(classroom):
    task = classroom.assignment(points=7.5)
    known = enrolled(classroom, "Known", lms_id="12", external_id="s1", login="k", section="A")
    nameless = enrolled(classroom, "No ids")
    enrolled(classroom, "Twin", lms_id="13")
    enrolled(classroom, "twin")
    classroom.graded(task, known, RIGHT)
    rows, sheet = export(classroom, exports.canvas_sheet)
    assert rows[:4] == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "To CNF"],
        ["    Points Possible", "", "", "", "", "7.5"],
        ["Known", "12", "s1", "k", "A", "7.5"],
        ["No ids", "", "", nameless.user.email, "", ""],
    ]
    assert [row[0] for row in rows[4:]] == ["Twin"]
    assert doubts(sheet) == {"No ids": False, "twin": True}


def test_titles_that_canvas_would_drop_or_confuse_are_changed_and_reported(classroom):
    for slug, title in zip("abcde", ["Final Score drill", "Sheet (2)", "Same", "Same", "ID"], strict=True):
        classroom.assignment(slug, title=title)
    rows, sheet = export(classroom, exports.canvas_sheet)
    assert rows[0][5:] == ["Final-Score drill", "Sheet [2]", "Same [c]", "Same [d]", "ID [e]"]
    assert len(sheet.notes) == 5


def test_moodle_gets_only_rows_that_it_can_match_and_no_grade_above_100(classroom):
    task = classroom.assignment(points=250)
    classroom.graded(task, enrolled(classroom, "Known", login="k"), RIGHT)
    enrolled(classroom, "Joined", login="j", self_joined=True)
    for name, login in (("No login", None), ("One", "shared"), ("Other", "shared"), ("Odd", "-x")):
        enrolled(classroom, name, login=login)
    rows, sheet = export(classroom, exports.moodle_sheet, "login")
    assert rows == [["Username", "Name", "To CNF (%)"], ["j", "Joined", ""], ["k", "Known", "100"]]
    assert doubts(sheet) == {"No login": True, "One": True, "Other": True, "Odd": True, "Joined": False}
    assert "percent" in sheet.notes[0]
