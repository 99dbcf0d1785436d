"""Sessions end at sign-out, and what a person granted ends with their own role."""

import json
import re

import pytest
from sqlalchemy import select
from standardwebhooks import Webhook as Signer

from grader.courses.integrations.webhooks import add_webhook, renew_inbound_secret
from grader.courses.lifecycle.personal_data import erase_person
from grader.courses.people.accounts import set_password
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery
from tests.support.api import Caller
from tests.support.classroom import PASSWORD, RIGHT, Classroom
from tests.support.forms import words_of
from tests.support.passwords import cheap_hashes  # noqa: F401
from tests.support.receiver import allowing_loopback, deliver_what_is_due, receiving

COURSE = "/courses/theory"


def sign_in(client, user, password=PASSWORD, address="127.0.0.1"):
    data = {"email": user.email, "password": password}
    return client.post("/sign-in", data=data, environ_base={"REMOTE_ADDR": address}).status_code


def copy_of(app, client):
    copy = app.test_client()
    copy.set_cookie("grader", client.get_cookie("grader").value)
    return copy


def test_signing_out_ends_that_session_on_the_server_and_no_other(app, classroom):
    user, laptop, phone = classroom.person(password=True).user, app.test_client(), app.test_client()
    assert [sign_in(client, user) for client in (laptop, phone)] == [302, 302]
    copy = copy_of(app, laptop)
    assert copy.get("/account").status_code == 200
    laptop.post("/sign-out")
    assert [client.get("/account").status_code for client in (copy, phone)] == [302, 200]


def test_a_session_of_the_first_release_goes_on_until_it_is_signed_out(app, classroom, client_for):
    old = client_for(classroom.person())
    copy = copy_of(app, old)
    assert copy.get("/account").status_code == 200
    old.post("/sign-out")
    assert copy.get("/account").status_code == 302


def test_a_strangers_guesses_are_limited_and_lock_nobody_else_out(app, classroom, session):
    user, laptop, stranger = classroom.person(password=True).user, app.test_client(), app.test_client()
    sign_in(laptop, user)
    laptop.post("/sign-out")
    sign_in(stranger, classroom.person(password=True).user)
    assert [sign_in(stranger, user, "a guess", f"2001:db8::{n}") for n in range(11)] == [400] * 10 + [429]
    assert sign_in(app.test_client(), user, address="192.0.2.1") == 302
    assert sign_in(laptop, user, address="2001:db8::1") == 302
    set_password(session, user, PASSWORD)
    session.commit()
    assert sign_in(laptop, user, address="2001:db8::1") == 429  # it knew only the earlier password


def test_guesses_from_many_networks_are_limited_too(app, classroom):
    user, laptop = classroom.person(password=True).user, app.test_client()
    sign_in(laptop, user)
    guesses = [sign_in(app.test_client(), user, "a guess", f"192.0.2.{n}") for n in range(51)]
    assert guesses == [400] * 50 + [429]
    assert sign_in(laptop, user) == 302


@pytest.mark.parametrize("loss", ["removed", "demoted", "erased", "no longer administrator"])
def test_tokens_webhooks_and_secrets_end_with_their_makers_role(
    app, classroom, session, client_for, settings, loss
):
    admin, task = classroom.person("instructor", admin=True), classroom.assignment()
    by_right = loss == "no longer administrator"
    maker = Classroom(session, "other").person(admin=True) if by_right else classroom.person("instructor")
    own, from_command_line = Caller(app, classroom), Caller(app, classroom)
    made = client_for(maker).post(f"{COURSE}/integrations/tokens", data={"label": "Quiz tool"})
    own.token = re.search(r"grader_[0-9a-f]{48}", made.text)[0]
    signer = Signer(renew_inbound_secret(session, classroom.course, maker.user))

    def works():
        moment, answer = now(), {"assignment": "cnf", "student": "s1", "answer": RIGHT}
        body = json.dumps({"type": "submission.created", "data": answer})
        headers = {"webhook-id": "1", "webhook-timestamp": str(int(moment.timestamp()))}
        headers["webhook-signature"] = signer.sign("1", moment, body)
        inbound = app.test_client().post(f"/api/v1{COURSE}/inbound", data=body, headers=headers)
        return [
            reply.status_code
            for reply in (own.get("assignments"), inbound, from_command_line.get("assignments"))
        ]

    with receiving() as receiver:
        for name, actor in (("own", maker.user), ("operator", None)):
            add_webhook(session, classroom.course, f"{receiver.url}/{name}", actor)
        classroom.graded(task, classroom.person(), RIGHT)
        assert works() == [200, 202, 200]
        page = (
            f"/admin/people/{maker.user_id}"
            if by_right or loss == "erased"
            else f"{COURSE}/people/{maker.id}"
        )
        warning = words_of(client_for(admin).get(page))
        if loss == "erased":
            erase_person(session, maker.user, admin.user)
        else:
            maker.active, maker.user.is_admin = loss != "removed", False
            maker.role = "assistant" if loss == "demoted" else maker.role
        session.commit()
        assert works() == [401, 401, 200]
        deliver_what_is_due(allowing_loopback(settings), app.extensions["grader"].database)
    assert [message.path for message in receiver.messages] == ["/hook/operator"]
    assert "no longer runs" in session.scalar(select(Delivery.last_error).filter_by(state="failed"))
    assert all(words in warning for words in ("stop working", "Quiz tool", "Webhook", "inbound"))
    assert words_of(client_for(admin).get(f"{COURSE}/integrations/")).count("no longer runs this course") == 3


def test_a_registration_link_ends_with_its_administrator(classroom, session, client_for):
    admin = classroom.person(admin=True)
    link = re.search(r"/lti/register/[\w-]+", client_for(admin).post("/admin/lms/invitations").text)[0]
    assert client_for(None).get(link).status_code == 200
    admin.user.is_admin = False
    session.commit()
    assert client_for(None).get(link).status_code == 404


def test_an_administrators_student_view_leaves_no_role(classroom, session, client_for):
    teacher, admin = (
        classroom.person("instructor"),
        Classroom(session, "other").person(name="Ada Admin", admin=True),
    )
    classroom.assignment()
    visitor, staff = client_for(admin), client_for(teacher)
    assert visitor.post(f"{COURSE}/work/cnf", data={"answer": RIGHT}).status_code == 303
    assert "Ada Admin" not in staff.get(f"{COURSE}/people/?show=staff").text
    assert "only instructor" in words_of(staff.post(f"{COURSE}/people/{teacher.id}", data={"step": "remove"}))
    admin.user.is_admin = False
    session.commit()
    assert visitor.get(f"{COURSE}/work/").status_code == 404
    adding = {"name": "", "email": admin.user.email, "role": "student"}
    staff.post(f"{COURSE}/people/add", data=adding)
    assert [visitor.get(f"{COURSE}/{page}/").status_code for page in ("work", "people")] == [200, 403]
