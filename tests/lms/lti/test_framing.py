"""Who may frame which page, and which cookie carries which session."""

import re

from grader.web import sessions
from tests.support.classroom import PASSWORD
from tests.support.lms.campus import register, text_of
from tests.support.lms.platform import CLAIM

FRAMED = {"Sec-Fetch-Dest": "iframe"}


def framers(response):
    policy = dict(rule.split(" ", 1) for rule in response.headers["Content-Security-Policy"].split("; "))
    assert (policy["form-action"], policy["script-src"]) == ("'self'", "'self'")
    return set(policy["frame-ancestors"].split())


def test_only_the_launching_platform_may_frame_and_only_its_own_session(campus):
    other = campus.start_lms("canvas")
    register(campus.session, campus.settings, other)
    teacher = campus.connect()
    assert framers(teacher.client.get("/courses/theory/work/")) == {campus.lms.url}
    assert framers(teacher.client.get("/nowhere")) == {campus.lms.url}
    second_name = {CLAIM + "launch_presentation": {"return_url": "https://lms.school.invalid/back"}}
    page = teacher.launch(campus.course, campus.teacher, campus.course.links[0], second_name)
    assert framers(page) == {campus.lms.url, "https://lms.school.invalid"}

    assert framers(campus.signed_in(campus.classroom.person()).get("/courses/theory/work/")) == {"'none'"}
    assert framers(campus.app.test_client().get("/sign-in")) == {"'none'"}
    signed_out = teacher.client.post("/sign-out", follow_redirects=True, headers=FRAMED)
    assert "Open this from your course" in text_of(signed_out)
    assert ("password" in signed_out.text, framers(signed_out)) == (False, {campus.lms.url, other.url})


def test_the_launched_cookie_is_partitioned_and_an_ordinary_sign_in_replaces_it(campus):
    local = campus.classroom.person(name="Local", password=True)
    client = campus.connect().client
    launched = client.get_cookie("grader_lms")
    assert (launched.secure, launched.http_only, launched.same_site) == (True, True, "None")
    assert client.get_cookie("grader") is None
    client.post("/sign-in", data={"email": local.user.email, "password": PASSWORD})
    assert (client.get_cookie("grader_lms"), client.get_cookie("grader").same_site) == (None, "Lax")
    assert "Local" in text_of(client.get("/courses/theory/work/"))

    client.set_cookie("grader", launched.value)
    assert client.get("/courses/theory/work/").location.startswith("/sign-in")


def test_a_second_launch_keeps_the_first_tabs_form_valid_but_not_another_persons(campus):
    campus.classroom.assignment()
    campus.connect()
    campus.app.config["WTF_CSRF_ENABLED"] = True
    visitor, ada, link = campus.visitor(), campus.course.add("Ada"), campus.lms.link(campus.course, "cnf")
    first_tab = visitor.launch(campus.course, ada, link)
    form = {
        "answer": "S -> a",
        "csrf_token": re.search(r'name="csrf_token" value="(.*?)"', first_tab.text)[1],
    }
    assert visitor.send(first_tab, answer="S -> a").status_code == 400
    visitor.launch(campus.course, ada, link)
    assert visitor.send(first_tab, **form).status_code == 200
    visitor.launch(campus.course, campus.course.add("Bea"), link)
    assert visitor.send(first_tab, **form).status_code == 400


def test_a_launched_session_runs_out_and_a_new_launch_renews_it(campus, monkeypatch):
    teacher, later = campus.connect(), sessions.now() + sessions.LAUNCH_LIFETIME
    monkeypatch.setattr(sessions, "now", lambda: later)
    assert teacher.client.get("/courses/theory/work/").location.startswith("/sign-in")
    teacher.launch(campus.course, campus.teacher, campus.course.links[0])
    assert teacher.client.get("/courses/theory/work/").status_code == 200


def test_a_window_that_keeps_no_cookie_is_told_so(campus):
    client = campus.app.test_client(use_cookies=False)
    parameters = campus.lms.login_parameters(campus.course, campus.teacher, None)
    page = client.get(
        "/lti/login", query_string=parameters, follow_redirects=True, headers={"Sec-Fetch-Dest": "document"}
    )
    assert "Allow cookies for this site" in text_of(page)
