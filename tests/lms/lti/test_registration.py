import re
from dataclasses import replace
from datetime import timedelta

import pytest
from flask import request
from sqlalchemy import select

from grader.courses.errors import RefusalError
from grader.lms.lti import keys
from grader.lms.lti.platforms import Registration, save_platform
from grader.store.tables.lti import LtiPlatform
from tests.support.lms import tokens
from tests.support.lms.campus import on_every_lms, registration_form, text_of
from tests.support.lms.platform import ASSISTANT, INSTRUCTOR


@pytest.fixture
def admin(campus):
    return campus.signed_in(campus.classroom.person(admin=True))


def invitation(admin):
    return re.search(
        r'value="(http://localhost/lti/register/.*?)"', admin.post("/admin/lms/invitations").text
    )[1]


def platform_of(campus, lms):
    campus.session.expire_all()
    return campus.session.scalar(select(LtiPlatform).filter_by(client_id=lms.client_id))


@on_every_lms
def test_a_link_registers_a_platform_once_and_everything_then_works(campus, admin, vendor):
    lms, link, browser = campus.start_lms(vendor), invitation(admin), campus.app.test_client()
    lms.tool, parameters = None, lms.registration_parameters()
    asked = browser.get(link, query_string=parameters)
    assert (asked.status_code, lms.requests) == (200, [])
    assert asked.headers["Content-Security-Policy"].endswith(f"frame-ancestors {lms.url}")
    assert "is registered" in text_of(browser.post(link, query_string=parameters))
    assert browser.post(link, query_string=parameters).status_code == 404
    assert lms.requests == ["/configuration", "/registrations"]

    platform = platform_of(campus, lms)
    assert (platform.vendor, platform.any_deployment) == (vendor, vendor != "blackboard")
    checked = admin.post(f"/admin/lms/{platform.id}/check", follow_redirects=True)
    assert text_of(checked).count("the LMS answers as it should") == 3
    course, teacher = lms.course(), campus.visitor(lms)
    asked = teacher.launch(course, course.add("Grace", INSTRUCTOR), lms.link(course))
    assert "Grace" in text_of(teacher.send(asked, title="New", time_zone="UTC"))


def test_canvas_shows_the_tool_only_where_it_is_wanted_and_tells_a_teacher_from_an_assistant(campus, admin):
    lms = campus.start_lms("canvas")
    campus.app.test_client().post(invitation(admin), query_string=lms.registration_parameters())
    course, visitor = lms.course(), campus.visitor(lms)
    link, grace = lms.link(course), course.add("Grace", INSTRUCTOR, ASSISTANT)
    grace.canvas_roles = "TaEnrollment"
    assert "has not finished setting this up" in text_of(visitor.launch(course, grace, link))
    grace.canvas_roles = "TaEnrollment,TeacherEnrollment"
    asked = visitor.launch(course, grace, link)
    assert asked.request.path.endswith("/connect")
    visitor.send(asked, title="New", time_zone="UTC")
    campus.sync()
    assert campus.enrolment_of(grace).role == "instructor"
    assert not lms.is_in_every_menu


def test_nothing_is_fetched_without_an_invitation_and_a_failure_does_not_spend_one(campus, admin):
    lms, link, browser = campus.start_lms("moodle"), invitation(admin), campus.app.test_client()
    parameters = lms.registration_parameters()
    assert browser.post("/lti/register/guessed", query_string=parameters).status_code == 404
    assert "for your LMS to open" in text_of(browser.post(link))
    assert lms.requests == []
    assert "It answered 401" in text_of(
        browser.post(link, query_string=parameters | {"registration_token": "x"})
    )

    honest = lms.app.test_client().get(
        "/configuration", headers={"Authorization": f"Bearer {lms.registration_token}"}
    )
    for changes, cause in (
        ({"issuer": campus.lms.issuer}, "comes from another server"),
        ({"jwks_uri": None}, "jwks_uri"),
    ):
        lms.interfere = lambda changes=changes: (
            honest.json | changes if request.path == "/configuration" else None
        )
        assert cause in text_of(browser.post(link, query_string=parameters))
        assert cause in campus.last_refusal()
    assert platform_of(campus, lms) is None
    lms.interfere = lambda: None
    assert browser.post(link, query_string=parameters).status_code == 200


def test_the_guard_on_private_addresses_covers_registration(campus, admin, monkeypatch):
    guarded = campus.settings.model_copy(update={"allow_private_urls": False})
    monkeypatch.setitem(
        campus.app.extensions, "grader", replace(campus.app.extensions["grader"], settings=guarded)
    )
    lms = campus.start_lms("moodle")
    address = {"openid_configuration": f"{lms.url.replace('http:', 'https:')}/configuration"}
    assert "private or local address" in text_of(admin.post(invitation(admin), query_string=address))
    assert lms.requests == []


@pytest.mark.parametrize(
    ("vendor", "site", "issuer", "token_audience"),
    [
        (
            "canvas",
            "https://a.invalid/",
            "https://canvas.instructure.com",
            "https://a.invalid/login/oauth2/token",
        ),
        (
            "moodle",
            "https://a.invalid/moodle/",
            "https://a.invalid/moodle",
            "https://a.invalid/moodle/mod/lti/token.php",
        ),
        ("brightspace", "https://a.invalid", "https://a.invalid", "https://api.brightspace.com/auth/token"),
    ],
)
def test_a_preset_needs_only_the_site_and_the_ids(session, settings, vendor, site, issuer, token_audience):
    typed = {
        "name": "A",
        "vendor": vendor,
        "sites": site,
        "client_id": " 7 ",
        "deployments": "1, 2",
        "issuer": "",
    }
    platform = save_platform(session, settings, Registration.with_preset(typed))
    assert (platform.issuer, platform.token_audience) == (issuer, token_audience)
    assert (platform.client_id, platform.sites, platform.deployments) == (
        "7",
        ["https://a.invalid"],
        ["1", "2"],
    )
    with pytest.raises(RefusalError, match="needs HTTPS"):
        save_platform(session, settings, Registration.with_preset(typed | {"keys_url": "http://a.invalid"}))


def test_the_form_registers_edits_and_removes_and_keeps_what_was_typed(campus, admin):
    lms = campus.start_lms("blackboard")
    form = registration_form(lms)
    for changes, cause in [
        ({"sites": "lms.school.invalid"}, "not an http or https address"),
        ({"client_id": " "}, "It is missing"),
        ({"any_deployment": "on"}, "Other schools share this client id"),
        ({"client_id": campus.lms.client_id, "issuer": campus.lms.issuer}, "already registered"),
    ]:
        page = admin.post("/admin/lms/new", data=form | changes)
        assert (page.status_code, cause in text_of(page), form["keys_url"] in page.text) == (400, True, True)
    address = admin.post("/admin/lms/new", data=form).location
    admin.post(address, data=form | {"token_audience": "wrong"})
    assert "Sending scores: The LMS did not give an access token" in text_of(
        admin.post(f"{address}/check", follow_redirects=True)
    )
    admin.post(f"{address}/switch", data={"to": "off"})
    assert not platform_of(campus, lms).enabled
    admin.post(f"{address}/remove")
    assert platform_of(campus, lms) is None
    campus.connect()
    assert "Courses are connected" in text_of(admin.post(f"/admin/lms/{campus.platform.id}/remove"))


def test_a_new_key_is_published_before_it_signs_and_the_old_one_after(app, session, monkeypatch):
    def state():
        published = [key["kid"] for key in app.test_client().get("/lti/jwks").json["keys"]]
        return published, tokens.header_of(keys.sign(session, {}))["kid"]

    [old], signer = state()
    assert signer == old
    keys.rotate(session)
    session.commit()
    [_, new], signer = state()
    assert signer == old
    today = keys.now()
    monkeypatch.setattr(keys, "now", lambda: today + timedelta(hours=25))
    assert state() == ([old, new], new)
    monkeypatch.setattr(keys, "now", lambda: today + timedelta(hours=49))
    assert state() == ([new], new)
    keys.rotate(session, at_once=True)
    session.commit()
    [newest], signer = state()
    assert signer == newest != new
