from datetime import UTC, date, datetime

from grader.courses.coursework.assignments import assignments_of
from grader.courses.grades.terms import terms_of
from grader.courses.lookup import find_course
from grader.courses.people.listing import list_enrolments
from tests.support.classroom import RIGHT
from tests.support.databases import on_both_databases
from tests.support.forms import error_at, form_of, words_of

SETTINGS = "/courses/theory/settings/"


def allow_creating(classroom, person):
    person.user.may_create_courses = True
    classroom.session.commit()


@on_both_databases
def test_only_those_who_are_allowed_create_courses(client, classroom, teacher):
    fields = {"title": "Theory", "time_zone": "Asia/Tokyo"}
    assert client.post("/new-course", data=fields).status_code == 403
    allow_creating(classroom, teacher)
    assert "Another course" in error_at(client.post("/new-course", data={**fields, "slug": "theory"}), "slug")
    assert error_at(client.post("/new-course", data={**fields, "time_zone": "../etc"}), "time_zone")
    assert client.post("/new-course", data=fields).location == "/courses/theory-2/manage/"
    made = find_course(classroom.session, "theory-2")
    assert [member.role for member in list_enrolments(classroom.session, made)] == ["instructor"]


def test_a_copy_keeps_the_time_of_day_across_daylight_saving(client, classroom, teacher):
    classroom.course.time_zone = "America/New_York"
    classroom.assignment("local", opens=date(2027, 1, 11), due=datetime(2027, 1, 18, 17))
    classroom.assignment("offset", due=datetime(2027, 2, 1, 22, tzinfo=UTC))  # 17:00 in New York
    classroom.person("assistant")
    classroom.person()
    allow_creating(classroom, teacher)
    fields = {"title": "Autumn", "slug": "", "first_date": "2027-09-06", "staff": "on"}
    assert error_at(client.post(f"{SETTINGS}copy", data={**fields, "first_date": ""}), "first_date")
    client.post(f"{SETTINGS}copy", data=fields)
    copy = find_course(classroom.session, "autumn")
    local, offset = assignments_of(classroom.session, copy)
    assert terms_of(local).opens == datetime(2027, 9, 6, 4, tzinfo=UTC)
    assert terms_of(local).due == datetime(2027, 9, 13, 21, tzinfo=UTC)
    assert terms_of(offset).due == datetime(2027, 9, 27, 21, tzinfo=UTC)
    assert not local.published
    assert {member.role for member in list_enrolments(classroom.session, copy)} == {"instructor", "assistant"}


def test_a_new_time_zone_works_lateness_out_again(client, classroom):
    task = classroom.assignment(due=datetime(2027, 1, 18, 17), closes=date(2027, 1, 25), late_penalty=10)
    student = classroom.person()
    classroom.graded(task, student, RIGHT, at=datetime(2027, 1, 18, 20, tzinfo=UTC))
    assert classroom.grade(task, student).score == 0.9
    client.post(SETTINGS, data=form_of(client.get(SETTINGS), {"time_zone": "America/New_York"}))
    assert classroom.grade(task, student).score == 1


def test_an_old_join_link_stops_working(client, classroom, client_for):
    codes = []
    for joining in ("on", "on", "off"):
        client.post(f"{SETTINGS}joining", data={"joining": joining})
        classroom.session.refresh(classroom.course)
        codes.append(classroom.course.join_code)
        working = [code for code in codes if client_for(None).get(f"/join/{code}").status_code == 200]
        assert working == ([codes[-1]] if joining == "on" else [])


@on_both_databases
def test_only_a_course_that_never_had_students_can_be_deleted(client, classroom):
    classroom.assignment()
    student = classroom.person()
    assert "cannot be deleted" in words_of(client.post(f"{SETTINGS}delete", follow_redirects=True))
    student.role = "assistant"
    classroom.session.commit()
    client.post(f"{SETTINGS}delete")
    assert find_course(classroom.session, "theory") is None
