"""What an export does to the gradebook of the LMS that imports it."""

import csv
import io

import pytest
from sqlalchemy import select

from grader.courses.integrations.tokens import create_token
from grader.store.tables.lti import LtiColumn, LtiIdentity
from tests.support.classroom import RIGHT
from tests.support.databases import on_both_databases
from tests.support.homework import make_homework
from tests.support.lms.importers import CanvasGrades, MoodleGrades
from tests.support.lms_rows import add_lms_context, add_lms_identity

EXPORT = "/courses/theory/gradebook/export"


@pytest.fixture
def staff(classroom, client_for):
    return client_for(classroom.person("instructor"))


def link(classroom, **what):
    context = add_lms_context(classroom.session, classroom.course)
    classroom.session.add(LtiColumn(context=context, url="https://lms.invalid/1", path="/1", **what))
    classroom.session.commit()


def table(response):
    return list(csv.reader(io.StringIO(response.data.decode("utf-8-sig"), newline="")))


def test_an_import_into_moodle_does_not_block_later_passback(classroom, staff):
    linked, other = classroom.assignment(), classroom.assignment("other", title="Other")
    student = classroom.person()
    classroom.graded(other, student, RIGHT)
    link(classroom, assignment=linked)
    address = student.user.email
    moodle = MoodleGrades([address], activities=["To CNF"])
    moodle.import_csv(staff.get(f"{EXPORT}.csv?form=moodle").data)
    moodle.pass_back(address, "To CNF", 7)
    assert moodle.grades == {(address, "To CNF"): 7, (address, "Other"): 10}

    assert (
        "Left out, since their grades go straight to the LMS: “To CNF”"
        in staff.get(f"{EXPORT}?form=moodle").text
    )
    for query in ("", "form=canvas&linked=on"):
        assert "To CNF" in table(staff.get(f"{EXPORT}.csv?{query}"))[0]


def test_a_linked_homework_is_left_out_with_its_parts(classroom, staff):
    linked = make_homework(classroom, [classroom.assignment("a", title="A")])
    make_homework(classroom, [classroom.assignment("b", title="B")], "week-2", title="Week 2")
    link(classroom, homework_id=linked.id)
    headers = [table(staff.get(f"{EXPORT}.csv?form=moodle&by={by}"))[0][2:] for by in ("homework", "")]
    assert headers == [["Week 2"], ["B"]]


def test_an_import_into_canvas_can_spare_those_who_have_no_grade_here(classroom, staff):
    task, busy, excused = classroom.assignment(), classroom.person(), classroom.person()
    classroom.graded(task, busy, RIGHT)
    canvas = CanvasGrades({(excused.user.email, "To CNF"): "EX"})
    canvas.import_csv(staff.get(f"{EXPORT}.csv?form=canvas&graded_only=on").data)
    assert canvas.grades == {(excused.user.email, "To CNF"): "EX", (busy.user.email, "To CNF"): "10"}
    assert "1 empty cell" in staff.get(f"{EXPORT}?form=canvas").text
    assert "1 empty cell" not in staff.get(f"{EXPORT}?form=canvas&graded_only=on").text


@on_both_databases
def test_moodle_finds_students_by_the_address_that_it_gave(classroom, session, staff):
    task, context = classroom.assignment(), add_lms_context(session, classroom.course)
    launched, merged = classroom.person(name="Launched"), classroom.person(name="Merged")
    launched.user.email = None
    for student in (launched, merged):
        add_lms_identity(session, student, student.user.name, context)
        classroom.graded(task, student, RIGHT)
    for identity in session.scalars(select(LtiIdentity)):
        identity.email = f"{identity.subject.lower()}@moodle.invalid"
    session.commit()

    moodle = MoodleGrades(["launched@moodle.invalid", "merged@moodle.invalid"])
    moodle.import_csv(staff.get(f"{EXPORT}.csv?form=moodle").data)
    assert moodle.grades == {(address, "To CNF"): 10 for address in moodle.addresses}
    addresses = [row[1] for row in table(staff.get(f"{EXPORT}.csv"))[1:]]
    assert addresses == ["launched@moodle.invalid", merged.user.email]
    assert "launched@moodle.invalid" in staff.get(f"/courses/theory/students/{launched.id}").text


def test_the_work_of_those_who_left_can_still_be_exported(classroom, session, staff):
    task, gone, _ = classroom.assignment(), classroom.person(name="Gone"), classroom.person(name="Here")
    classroom.graded(task, gone, RIGHT)
    gone.active, gone.lms_id = False, "7"
    token = create_token(session, classroom.course, "", None)
    session.commit()
    assert "Include 1 student who left" in staff.get(EXPORT).text
    assert [row[0] for row in table(staff.get(f"{EXPORT}.csv"))] == ["Name", "Here"]
    by_api = staff.get(
        "/api/v1/courses/theory/gradebook.csv?leavers=true", headers={"Authorization": f"Bearer {token}"}
    )
    for response in (staff.get(f"{EXPORT}.csv?leavers=on"), by_api):
        assert [[row[0], *row[4:]] for row in table(response)] == [
            ["Name", "To CNF", "Total", "Pending", "Left"],
            ["Gone", "10", "10", "0", "yes"],
            ["Here", "", "0", "0", ""],
        ]
    assert table(staff.get(f"{EXPORT}.csv?form=moodle&leavers=on"))[1][1:] == ["Gone", "10"]
    assert "Has left the course" in staff.get(f"{EXPORT}?form=canvas&leavers=on").text
