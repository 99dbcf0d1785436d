"""A roster uploaded on the page meets work that waits, merged students and doubted addresses."""

import pytest
from sqlalchemy import select

from grader.courses.lifecycle import merging
from grader.courses.people.enrolments import enrol_visitor
from grader.courses.people.named_students import enrol_named, find_named
from grader.courses.people.students import students_of
from grader.store.tables.people import Enrolment, User
from tests.support.api import Caller
from tests.support.classroom import PASSWORD, RIGHT, Classroom
from tests.support.forms import error_at, form_of, words_of
from tests.support.passwords import cheap_hashes  # noqa: F401

PEOPLE = "/courses/theory/people"


@pytest.fixture
def caller(app, classroom):
    classroom.course.join_code = "ABCDE-23456"
    classroom.assignment()
    return Caller(app, classroom)


@pytest.fixture
def upload(client, session):
    """Previews and saves a roster. Returns the words of the preview and of the page after it."""

    def send(text, **choices):
        preview = client.post(f"{PEOPLE}/roster", data={"pasted": text})
        fields = form_of(preview, {"save": "", **choices})
        saved = client.post(f"{PEOPLE}/roster/confirm", data=fields, follow_redirects=True)
        assert "Roster saved" in saved.text
        session.expire_all()
        return words_of(preview), words_of(saved)

    return send


def joined(client_for, name, email):
    client = client_for(None)
    client.post("/join/ABCDE-23456", data={"name": name, "email": email, "password": PASSWORD})
    return client


def can_read(client, receipt):
    return client.get(f"/courses/theory/work/cnf/submissions/{receipt.json['id']}").status_code == 200


def test_a_roster_passes_on_waiting_work_and_says_what_still_waits(client_for, caller, upload, monkeypatch):
    monkeypatch.setattr(merging, "MOST_AT_ONCE", 1)
    ann, bob = joined(client_for, "Ann", "ann@x.invalid"), joined(client_for, "Bob", "bob@x.invalid")
    anns, bobs = caller.submit("ann@x.invalid", RIGHT), caller.submit("bob@x.invalid", RIGHT)
    sheet = "Name,Email\nAnn,ann@x.invalid\nBob,bob@x.invalid"
    preview, saved = upload(sheet, doubts="accept", remove_absent="on")
    assert preview.count("Gets the answers that the API received") == 2
    assert "Not on this roster" not in preview
    assert "1 more" in saved
    assert (can_read(ann, anns), can_read(bob, bobs)) == (True, False)
    assert caller.submit("bob@x.invalid", RIGHT).status_code == 202
    assert "Upload the roster again" not in upload(sheet)[1]
    assert can_read(bob, bobs)


def test_a_row_confirms_only_the_address_that_it_has(client_for, caller, upload):
    sam = joined(client_for, "Sam Roe", "ann@x.invalid")
    before, sheet = caller.submit("ann@x.invalid", RIGHT), "Name,Student number\nSam Roe,7"
    upload(sheet, doubts="accept")
    assert (can_read(sam, before), can_read(sam, caller.submit("ann@x.invalid", RIGHT))) == (False, False)
    assert can_read(sam, caller.submit("7", RIGHT))
    assert "In doubt" not in upload(sheet)[0]


def test_the_ids_of_a_merged_student_stay_theirs(client, classroom, session, teacher, upload):
    upload("Name,Email,Student number\nAnn Lee,ann@x.invalid,1\nAnn Lee,lee@x.invalid,2\nBob,bob@x.invalid,3")
    kept, merged, bob = (find_named(session, classroom.course, number) for number in "123")
    merging.merge_students(session, kept, merged, teacher.user)
    session.commit()
    for sheet in ("Name,Email,Student number\nAnn Lee,lee@x.invalid,2", "lee@x.invalid"):
        assert "In doubt" not in upload(sheet)[0]
    taking = client.post(f"{PEOPLE}/{bob.id}", data={"step": "save", "role": "student", "external_id": "2"})
    assert "Ann Lee" in error_at(taking, "external_id")
    names = ("1", "2", "ann@x.invalid", "lee@x.invalid")
    assert {find_named(session, classroom.course, name) for name in names} == {kept}


def test_an_administrator_who_has_only_visited_is_enrolled_like_anyone(classroom, session, upload):
    admin = Classroom(session, "other").person("instructor", "Ada", admin=True).user
    task, visit = classroom.assignment(), enrol_visitor(session, classroom.course, admin)
    classroom.graded(task, visit, RIGHT)
    assert "Stays instructor" not in upload(f"Name,Email,Student number\nAda,{admin.email},7")[0]
    assert [(one.id, one.external_id) for one in students_of(session, classroom.course.id)] == [
        (visit.id, "7")
    ]
    assert classroom.grade(task, visit).score is None


def test_a_roster_names_the_students_whom_the_api_left_nameless(classroom, session, upload):
    for student, name in (("ann@x.invalid", None), ("7", None), ("8", "Cy")):
        enrol_named(session, classroom.course, student, name)
    session.commit()
    upload("Name,Email,Student number\nAnn Lee,ann@x.invalid,\nBob Roe,,7\nCy Poe,,8")
    names = select(User.name).join(Enrolment).filter_by(role="student").order_by(User.name)
    assert session.scalars(names).all() == ["Ann Lee", "Bob Roe", "Cy"]
