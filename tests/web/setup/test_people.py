import csv
import io
import re

import pytest
from sqlalchemy import event, select

from grader.courses.people.accounts import authenticate, find_user
from grader.courses.people.listing import list_enrolments
from grader.courses.people.roster.applying import apply_roster
from grader.courses.people.roster.reading import Row
from grader.store.tables.service import AuditEntry
from tests.support.classroom import PASSWORD, RIGHT, Classroom
from tests.support.databases import on_both_databases
from tests.support.forms import error_at, form_of, words_of

PEOPLE = "/courses/theory/people"
NEW_PASSWORD = "another long password"
NEWCOMER = {"name": "Nia New", "email": "nia@school.invalid", "password": PASSWORD}


@pytest.fixture
def join(classroom):
    classroom.course.join_code = "ABCDE-23456"
    classroom.session.commit()
    return "/join/ABCDE-23456"


def students(classroom):
    return [m for m in list_enrolments(classroom.session, classroom.course) if m.role == "student"]


def link_in(response):
    return re.search(r"/password/[\w-]+", response.text)[0]


def test_signing_up_with_a_code_as_people_type_it(client_for, classroom, join):
    visitor = client_for(None)
    assert error_at(visitor.post("/join", data={"code": "ABCDE-99999"}), "code")
    assert visitor.post("/join", data={"code": " abcde 23456 "}).location == join
    refused = visitor.post(join, data={**NEWCOMER, "password": "short"})
    assert form_of(refused)["name"] == "Nia New"
    assert find_user(classroom.session, NEWCOMER["email"]) is None
    assert "You have joined" in words_of(visitor.post(join, data=NEWCOMER, follow_redirects=True))
    assert [(m.name, m.self_joined) for m in students(classroom)] == [("Nia New", True)]


def test_the_code_claims_no_rostered_account(client_for, classroom, join):
    rostered = classroom.person().user
    asked = client_for(None).post(join, data={**NEWCOMER, "email": rostered.email.upper()})
    assert "Staff must confirm" in words_of(asked)
    classroom.session.refresh(rostered)
    assert rostered.password_hash is None


def test_a_removed_student_keeps_their_work_and_cannot_rejoin(client, client_for, classroom, join):
    student, task = classroom.person(), classroom.assignment()
    classroom.graded(task, student, RIGHT)
    client.post(f"{PEOPLE}/{student.id}", data={"step": "remove"})
    assert "You were removed" in words_of(client_for(student).post(join))
    assert client_for(student).get("/courses/theory/work/").status_code == 404
    client.post(f"{PEOPLE}/{student.id}", data={"step": "restore"})
    assert client_for(student).get("/courses/theory/work/").status_code == 200
    assert classroom.grade(task, student).score == 1
    actions = classroom.session.scalars(select(AuditEntry.action).filter_by(enrolment_id=student.id))
    assert sorted(actions) == ["person.removed", "person.restored"]


def test_a_self_made_account_is_added_only_when_vouched_for(client, client_for, session):
    other = Classroom(session, "other")
    squatter = other.person(name="Sam Squatter", password=True).user
    fields = {"name": "A Colleague", "email": squatter.email, "role": "instructor"}
    assert "Sam Squatter" in error_at(client.post(f"{PEOPLE}/add", data=fields), "vouched")
    assert client.post(f"{PEOPLE}/add", data={**fields, "vouched": "on"}).status_code == 303


def test_another_courses_member_is_not_found(client, session):
    outsider = Classroom(session, "other").person()
    assert client.post(f"{PEOPLE}/{outsider.id}/link").status_code == 404


def test_a_handed_over_link_works_once_and_ends_other_sessions(client, client_for, classroom):
    student = classroom.person(password=True)
    signed_in, visitor = client_for(student), client_for(None)
    link = link_in(client.post(f"{PEOPLE}/{student.id}/link"))
    assert visitor.get(link).status_code == 200
    assert error_at(visitor.post(link, data={"password": "short"}), "password")
    assert visitor.post(link, data={"password": NEW_PASSWORD}).status_code == 303
    assert visitor.post(link, data={"password": PASSWORD}).status_code == 404
    assert (visitor.get("/").status_code, signed_in.get("/").status_code) == (200, 302)


def test_changing_a_password_needs_the_current_one(client_for, classroom):
    student = classroom.person(password=True)
    here, elsewhere = client_for(student), client_for(student)
    assert error_at(
        here.post("/account/password", data={"current": "no", "password": NEW_PASSWORD}), "current"
    )
    here.post("/account/password", data={"current": PASSWORD, "password": NEW_PASSWORD})
    assert (here.get("/").status_code, elsewhere.get("/").status_code) == (200, 302)
    classroom.session.expire_all()
    assert authenticate(classroom.session, student.user.email, NEW_PASSWORD)


def test_changing_ones_name_leaves_a_trace(client, client_for, classroom):
    client.post("/account", data={"name": " Ida  Other "})
    events = words_of(client_for(classroom.person(admin=True)).get("/admin/"))
    assert "Ida Other Ida Other Changed the name" in events


def test_from_a_roster_to_first_passwords_with_no_mail(client, client_for, classroom, session):
    elsewhere = Classroom(session, "other").person(name="Eve Elsewhere").user
    sheet = f"Name,Email,ID\n=1+1,,007\nEve,{elsewhere.email},008\n"
    preview = client.post(
        f"{PEOPLE}/roster", data={"file": (io.BytesIO(sheet.encode()), "roster.csv"), "encoding": ""}
    )
    assert students(classroom) == []
    client.post(f"{PEOPLE}/roster/confirm", data=form_of(preview, {"save": ""}))
    rows = {
        r["Name"]: r
        for r in csv.DictReader(io.StringIO(client.post(f"{PEOPLE}/links").data.decode("utf-8-sig")))
    }
    assert [name for name, row in rows.items() if row["Link"]] == ["'=1+1"]
    assert "administrator" in rows["Eve Elsewhere"]["Note"]
    visitor, link = client_for(None), rows["'=1+1"]["Link"]
    assert error_at(visitor.post(link, data={"email": elsewhere.email, "password": PASSWORD}), "email")
    visitor.post(link, data=NEWCOMER)
    session.expire_all()
    assert authenticate(session, NEWCOMER["email"], PASSWORD).name == "=1+1"


def test_a_changed_domain_is_previewed_before_it_is_saved(client, classroom):
    preview = client.post(f"{PEOPLE}/roster", data={"pasted": "Name\tLogin\nBen King\tBK1"})
    again = client.post(
        f"{PEOPLE}/roster/confirm", data=form_of(preview, {"save": "", "domain": "@school.invalid"})
    )
    assert students(classroom) == []
    client.post(f"{PEOPLE}/roster/confirm", data=form_of(again, {"save": ""}))
    assert [member.email for member in students(classroom)] == ["bk1@school.invalid"]


def test_search_ignores_case_and_accents(client, classroom):
    classroom.person(name="Zoë Müller")
    classroom.person(name="Ben King")
    found = words_of(client.get(f"{PEOPLE}/?q=MULLER+zoe"))
    assert "Zoë Müller" in found
    assert "Ben King" not in found


@on_both_databases
def test_the_number_of_queries_does_not_grow_with_the_class(app, client_for, classroom):
    admin = classroom.person("instructor", admin=True)
    client, queries, counts = client_for(admin), [], []
    event.listen(
        app.extensions["grader"].database.engine, "before_cursor_execute", lambda *_: queries.append(1)
    )
    for size in (2, 40):
        rows = [Row(n, f"Student {n}", f"s{n}@school.invalid") for n in range(size)]
        apply_roster(classroom.session, classroom.course, rows, admin.user)
        classroom.assignment(f"task-{size}")
        queries.clear()
        for url in (f"{PEOPLE}/", "/courses/theory/manage/", "/admin/"):
            assert client.get(url).status_code == 200
        client.post(f"{PEOPLE}/roster", data={"pasted": "\n".join(row.email for row in rows)})
        counts.append(len(queries))
    assert counts[0] == counts[1]
