"""A form that is sent after its session has ended."""

import pytest

from grader.courses.coursework.authoring import inspection
from tests.support.classroom import PASSWORD
from tests.support.forms import form_of, words_of

EDIT = "/courses/theory/manage/edit/cnf"
SETTINGS = "/courses/theory/settings/"


@pytest.fixture(autouse=True)
def _tokens_are_checked(app):
    app.config["WTF_CSRF_ENABLED"] = True


@pytest.fixture
def teacher(classroom):
    return classroom.person("instructor", password=True)


def signed_in(app, person):
    client = app.test_client()
    typed = {"email": person.user.email, "password": PASSWORD}
    client.post("/sign-in", data=form_of(client.get("/sign-in"), typed))
    return client


def test_the_editor_keeps_its_text_until_its_author_is_back(app, classroom, teacher, monkeypatch):
    monkeypatch.setattr(inspection, "run_bounded", lambda function, *arguments: function(*arguments))
    assignment = classroom.assignment()
    typed = form_of(
        signed_in(app, teacher).get(EDIT), {"action": "save", "key-prompt": 'An "hour"\r\nof <work>'}
    )
    kept = app.test_client().post(EDIT, data=typed)
    assert kept.status_code == 401
    assert 'Prompt An "hour" of <work>' in words_of(kept)
    assert "Set-Cookie" not in kept.headers
    assert classroom.course.title not in kept.text

    client = signed_in(app, teacher)
    offered = client.post(EDIT, data=form_of(kept))
    classroom.session.refresh(assignment)
    assert assignment.version == 1
    assert client.post(EDIT, data=form_of(offered)).status_code == 303
    classroom.session.refresh(assignment)
    assert 'An "hour"\nof <work>' in assignment.source


@pytest.mark.parametrize("has_version", [True, False])
def test_a_password_is_never_given_back(app, teacher, client_for, has_version):
    typed = {"current": "the old secret", "password": "the new secret"}
    if has_version:
        typed = form_of(client_for(teacher).get("/account"), typed, holding='name="current"')
    for client in (client_for(None), client_for(teacher)):
        reply = client.post("/account/password", data=typed)
        assert reply.status_code in (302, 400, 401)
        assert " secret" not in reply.text


@pytest.mark.parametrize("fault", ["someone else's", "altered", "from another site"])
def test_only_ones_own_form_is_offered_again(classroom, teacher, client_for, fault):
    author = classroom.person("instructor") if fault == "someone else's" else teacher
    typed = form_of(client_for(author).get(SETTINGS), {"title": "Typed here"})
    if fault == "altered":
        typed["form_version"] = f"é{typed['form_version']}"
    headers = {"Sec-Fetch-Site": "cross-site"} if fault == "from another site" else {}
    reply = client_for(teacher).post(SETTINGS, data=typed, headers=headers)
    assert reply.status_code == 400
    assert "Typed here" in words_of(reply)
    assert "<form" not in reply.text.partition("<main")[2]


def test_a_form_whose_page_is_gone_gives_its_text_back(classroom, teacher, client_for):
    client, page = client_for(teacher), f"/courses/theory/students/{classroom.person().id}/cnf"
    assignment = classroom.assignment()
    typed = form_of(client.get(page), {"points": "3", "comment": "Typed here"}, holding='name="points"')
    classroom.session.delete(assignment)
    classroom.session.commit()
    reply = client.post(f"{page}/override", data=typed)
    assert (reply.status_code, "Typed here" in words_of(reply)) == (404, True)


@pytest.mark.parametrize("typed", [{"title": '"' * 600_000}, {f"f{n}": "x" for n in range(20_000)}])
def test_what_is_given_back_fits_in_a_megabyte(classroom, client_for, typed):
    reply = client_for(None).post(SETTINGS, data=typed)
    assert reply.status_code == 401
    assert len(reply.data) < 1_000_000
