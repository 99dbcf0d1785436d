"""The preview asks what is unclear, and saving does exactly what it showed."""

import pytest

from grader.courses.people.listing import list_enrolments
from tests.support.forms import error_at, form_of, words_of

URL = "/courses/theory/people/roster"


@pytest.fixture
def client(client_for, classroom):
    return client_for(classroom.person("instructor"))


@pytest.fixture
def send(client):
    return lambda page, **changes: client.post(f"{URL}/confirm", data=form_of(page, changes))


@pytest.fixture
def preview(client):
    return lambda text: client.post(URL, data={"pasted": text})


def students(classroom):
    members = list_enrolments(classroom.session, classroom.course)
    return [(m.name, m.email) for m in members if m.role == "student" and m.active]


def test_staff_say_which_column_is_meant_and_see_the_outcome_before_it_is_saved(preview, send, classroom):
    page = preview("Name,Mail A,Mail B\nAnn,other@x.invalid,ann@x.invalid")
    assert [bool(error_at(page, f"column{n}")) for n in range(3)] == [False, True, True]
    assert "only 1 can be" in words_of(send(page, column1="email", column2="email", save=""))
    page = send(page, column1="unused", column2="email", save="")
    assert students(classroom) == []
    send(page, save="")
    assert students(classroom) == [("Ann", "ann@x.invalid")]


def test_an_unknown_status_must_be_answered(preview, send, classroom):
    page = preview("Name,Status\nAnn,Enrolled\nBob,Audit\nCy,Dropped")
    send(page, save="")
    assert students(classroom) == []
    (asked,) = (name for name, value in form_of(page).items() if name.startswith("status") and not value)
    send(send(page, **{asked: "enrol"}), save="")
    assert students(classroom) == [("Ann", None), ("Bob", None)]


def test_doubtful_rows_can_be_accepted_one_by_one(preview, send, classroom):
    send(preview("Name,ID\nRobert Roe,1\nAlice Doe,2"), save="")
    page = preview("Name,Email,ID\nBob Roe,bob@x.invalid,1\nZoe Poe,zoe@x.invalid,2")
    assert error_at(send(page, save=""), "doubts")
    send(page, save="", doubts="ticked", same0="on")
    assert students(classroom) == [("Alice Doe", None), ("Robert Roe", "bob@x.invalid")]


def test_someone_who_arrives_after_the_preview_is_not_removed_unseen(preview, send, classroom):
    classroom.person(name="Early")
    page = preview("new@x.invalid")
    classroom.person(name="Late")
    again = send(page, save="", remove_absent="on", form_version=None)  # leaves only the preview's own check
    assert "Early; Late" in words_of(again)
    assert "remove_absent" not in form_of(again)
    assert len(students(classroom)) == 2


def test_a_sheet_that_comes_back_cut_short_is_refused(preview, send):
    page = preview("new@x.invalid")
    assert send(page, sheet=form_of(page)["sheet"][:40], save="").status_code == 400


def test_the_page_for_the_largest_class_is_under_a_megabyte(preview):
    page = preview("Name,Email\n" + "".join(f"{'&' * 100},s{n}@x.invalid\n" for n in range(5000)))
    assert "of 5,000 are shown" in page.text
    assert len(page.data) < 1_000_000
