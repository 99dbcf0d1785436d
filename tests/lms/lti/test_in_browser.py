"""Launches in Chromium. The LMS is on localhost and we are on 127.0.0.1, which is another site."""

import json
import re
from contextlib import contextmanager
from urllib.parse import urlencode

from playwright.sync_api import expect

from grader.lms.lti.dynamic_registration import invite
from grader.lms.lti.linking import issue_code
from tests.support.browser import (
    DESKTOP,
    PATIENCE_MS,
    assert_accessible,
    assert_fits_a_phone,
    chromium_path,
    sign_in,
)
from tests.support.classroom import RIGHT
from tests.support.lms.platform import INSTRUCTOR, serving
from tests.support.lms.services import Lms
from tests.support.receiver import allowing_loopback
from tests.support.service import eventually, running

_BLOCK_THIRD_PARTY, _BLOCK = 1, 2


@contextmanager
def cautious_page(browser, folder, *, no_cookies_inside=None):
    """A profile that blocks third-party cookies; inside the named site, partitioned ones too."""
    exceptions = {f"*,{no_cookies_inside}": {"setting": _BLOCK}} if no_cookies_inside else {}
    profile = {
        "cookie_controls_mode": _BLOCK_THIRD_PARTY,
        "content_settings": {"exceptions": {"cookies": exceptions}},
    }
    (folder / "Default").mkdir(parents=True)
    (folder / "Default" / "Preferences").write_text(json.dumps({"profile": profile}))
    with browser.browser_type.launch_persistent_context(
        folder,
        executable_path=chromium_path(),
        viewport=DESKTOP,
        timezone_id="Europe/Oslo",
    ) as context:
        context.set_default_timeout(PATIENCE_MS)
        yield context.pages[0]


def keeps_cookie(page, attributes):
    script = "(cookie) => { document.cookie = cookie; return document.cookie.includes('probe'); }"
    return page.frame("tool").evaluate(script, f"probe=1; Secure; SameSite=None; {attributes}")


def submit(where, answer):
    where.locator("textarea[data-answer]").fill(answer)
    where.get_by_role("button", name="Submit").click()
    expect(where.locator(".badge.good").first).to_have_text("Correct")


def test_from_registration_to_a_score_in_the_gradebook(browser, settings, classroom, tmp_path):
    classroom.assignment()
    invitation = invite(classroom.session)
    code = issue_code(classroom.session, classroom.course, classroom.person("instructor").user, own=False)
    classroom.session.commit()
    lms = Lms("canvas")
    course = lms.course()
    teacher, ada = course.add("Teacher", INSTRUCTOR), course.add("Ada")
    one_of_each = allowing_loopback(settings).model_copy(update={"worker_processes": 1})
    with (
        serving(lms.app, "localhost") as lms.url,
        running(one_of_each) as service,
        cautious_page(browser, tmp_path / "profile") as page,
    ):
        tool = page.frame_locator("[name=tool]")
        page.goto(f"{lms.url}/install?" + urlencode({"url": f"{service.url}/lti/register/{invitation}"}))
        tool.get_by_role("button", name="Register").click()
        tool.get_by_role("button", name="Finish").click()
        expect(page).to_have_title("org.imsglobal.lti.close")
        assert (keeps_cookie(page, ""), keeps_cookie(page, "Partitioned")) == (False, True)

        page.goto(lms.page_url(course, teacher, None))
        expect(tool.get_by_label("Time zone")).to_have_value("Europe/Oslo")
        tool.get_by_label("Connection code").fill(code)
        tool.get_by_role("button", name="Connect with the code").click()
        tool.get_by_label("To CNF").check()
        tool.get_by_role("button", name="Add to the LMS").click()
        expect(tool.get_by_text("Links added: 1")).to_be_visible()

        [link] = course.links
        page.goto(lms.page_url(course, ada, link))
        submit(tool, RIGHT)
        assert eventually(lambda: lms.column(link).scores) == {ada.id: 10}

        # The session is the frame's alone.
        page.goto(f"{service.url}/courses/theory/work/cnf")
        expect(page).to_have_url(re.compile("/sign-in"))


def test_a_browser_that_keeps_no_cookie_in_the_frame_opens_a_new_window(browser, campus, tmp_path):
    campus.classroom.assignment()
    campus.connect()
    site, ada = campus.serve(), campus.course.add("Ada")
    link = campus.lms.link(campus.course, "cnf", maximum=10)
    with cautious_page(browser, tmp_path / "profile", no_cookies_inside="localhost") as page:
        page.goto(campus.lms.page_url(campus.course, ada, link))
        button = page.frame_locator("[name=tool]").get_by_role("link", name="Open in a new window")
        expect(button).to_be_visible()
        assert not keeps_cookie(page, "Partitioned")
        with page.expect_popup() as opened:
            button.click()
        expect(opened.value).to_have_url(f"{site}/courses/theory/work/cnf")
        expect(opened.value.get_by_role("navigation", name="Account")).to_contain_text("Ada")


def test_pages_are_accessible_and_fit_a_phone(page, campus):
    def check(heading):
        expect(page.get_by_role("heading", level=1)).to_have_text(heading)
        assert_accessible(page)
        assert_fits_a_phone(page)

    def launch(course, person, link):
        page.goto(f"{lms.tool['login']}?{urlencode(lms.login_parameters(course, person, link))}")

    lms, room = campus.lms, campus.classroom
    task, owner = room.assignment(), room.person("instructor", password=True, admin=True)
    campus.connect()
    link = lms.link(campus.course, "cnf", maximum=10)
    ada, enrolment = campus.student("Ada", link)
    campus.course.add("Bea").email = room.person().user.email
    room.graded(task, enrolment, RIGHT)
    del campus.course.people[ada.id]
    campus.do_chores()
    site, other = campus.serve(), lms.course("Evening section")

    launch(other, ada, lms.link(other))
    check("This link could not be opened")
    launch(other, campus.teacher, None)
    check("Connect Evening section")
    page.get_by_role("button", name="Connect this course").click()
    check("Choose homework or assignments")
    page.get_by_label("Find by title").fill("to cnf")
    expect(page.get_by_role("checkbox")).to_have_count(1)
    launch(campus.course, None, link)
    check("To CNF")

    sign_in(page, owner, f"{site}/sign-in?next=/admin/lms/")
    page.get_by_role("button", name="Make a registration link").click()
    invitation = page.get_by_label("Registration link").input_value()
    check("LMS")
    page.get_by_role("link", name="Test moodle").click()
    check("Test moodle")
    page.goto(f"{site}/courses/theory/integrations/lms")
    expect(page.get_by_role("alert")).to_contain_text("have not reached the LMS")
    check("LMS")
    page.goto(f"{invitation}?{urlencode(lms.registration_parameters())}")
    check("Register grader with your LMS")
