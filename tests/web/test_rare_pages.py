"""Pages that the browser tours do not reach: they need a mail server, or flash by inside an LMS."""

from flask import render_template

from grader.web.access import Who, allow
from tests.support.browser import assert_accessible, assert_fits_a_phone, serve_from

PAGES = {
    "lti/new_window.html": {"url": "/"},
    "lti/return.html": {"url": "/", "token": "signed"},
    "lti/registered.html": {"platform": {"name": "Test Moodle"}},
    "accounts/forgot.html": {"can_mail": True, "typed": {}, "errors": {}},
    "accounts/join.html": {"can_mail": True, "typed": {}, "errors": {}, "joined": {"title": "Theory"}},
    "accounts/mailed.html": {},
}


def test_the_rare_pages_are_accessible(app, page):
    app.add_url_rule(
        "/rare/<path:name>", "rare", allow(Who.ANYONE)(lambda name: render_template(name, **PAGES[name]))
    )
    serve_from(app.test_client(), page)
    page.route("**/lti.js", lambda route: route.abort())  # it would leave the page at once
    for name in PAGES:
        assert page.goto(f"http://localhost/rare/{name}").ok
        assert_accessible(page)
        assert_fits_a_phone(page)
