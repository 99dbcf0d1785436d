import re

import pytest

from grader.courses.people.accounts import find_user
from tests.support.classroom import PASSWORD, RIGHT
from tests.support.forms import error_at, form_of, words_of


@pytest.fixture
def teacher(classroom):
    return classroom.person("instructor", "Ada Admin", admin=True)


def test_an_added_instructor_gets_in_and_can_create_a_course(client, client_for):
    page = client.post("/admin/people/new", data={"name": "Ian", "email": "ian@school.invalid"}).location
    link = re.search(r"/password/[\w-]+", client.post(f"{page}/link").text)[0]
    home = client_for(None).post(link, data={"password": PASSWORD}, follow_redirects=True)
    assert "Create your first course" in words_of(home)
    assert "Gave the right to create courses" in words_of(client.get("/admin/"))


def test_the_last_administrator_stays_one(client, classroom, teacher):
    own, other = f"/admin/people/{teacher.user_id}", f"/admin/people/{classroom.person().user_id}"
    stepping_down = form_of(client.get(own), {"is_admin": None})
    assert "only administrator" in words_of(client.post(own, data=stepping_down))
    client.post(other, data=form_of(client.get(other), {"is_admin": "on"}))
    client.post(own, data=stepping_down)
    assert client.get("/admin/").status_code == 403


def test_export_then_erase(client, classroom):
    student = classroom.person(name="Zoë Müller")
    classroom.graded(classroom.assignment(), student, RIGHT)
    page = f"/admin/people/{student.user_id}"
    assert page in client.get("/admin/?q=zoe").text
    assert client.post(f"{page}/export").json["tables"]["submissions"][0]["answer"] == RIGHT
    assert error_at(client.post(f"{page}/erase", data={"confirmation": "Zoë"}), "confirmation")
    assert find_user(classroom.session, student.user.email)
    client.post(f"{page}/erase", data={"confirmation": "zoë müller"})
    assert client.get(page).status_code == 404
