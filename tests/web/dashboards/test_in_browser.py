"""An instructor at a real browser."""

import re
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from grader.courses.grades import regrading
from grader.courses.grades.adjustments import grant_allowance, override_grade, score_submissions
from grader.store.tables.base import now
from tests.support.api import serving
from tests.support.browser import assert_accessible, assert_fits_a_phone, sign_in
from tests.support.classroom import RIGHT, WRONG
from tests.support.databases import on_both_databases
from tests.support.reviews import failed, undecided

MARKUP = """</title></svg></textarea>"'><i class="injected">x</i>"""


@pytest.fixture
def service_settings(service_settings):
    return service_settings.model_copy(update={"web_processes": 1, "worker_processes": 1})


@on_both_databases
def test_from_sign_in_to_verdict_to_dashboard_to_regrade(service, classroom, new_page):
    classroom.assignment(partial_credit=False)
    course = f"{service.url}/courses/theory/"
    student, instructor = new_page(), new_page()
    sign_in(student, classroom.person(name="The Student", password=True), course)
    student.get_by_role("link", name="To CNF").first.click()
    student.get_by_label("Your grammar").fill(WRONG)
    student.get_by_role("button", name="Submit").click()
    expect(student.locator("#result .report")).to_have_attribute("data-verdict", "incorrect")

    sign_in(instructor, classroom.person("instructor", password=True), course)
    expect(instructor.locator("#attention")).to_contain_text("the worker is running")
    expect(instructor.locator("#people")).to_contain_text("The Student")
    instructor.get_by_role("link", name="To CNF").click()
    expect(
        instructor.get_by_role("img", name=re.compile("^Scores.*0% to under 10%”, with 1"))
    ).to_be_visible()
    instructor.get_by_role("link", name=re.compile("xxzyy")).click()
    instructor.get_by_role("button", name="Present").click()
    expect(instructor.locator("#slide:fullscreen")).to_be_visible()

    classroom.assignment(grammar="S -> x z y | z", partial_credit=False)
    instructor.goto(f"{course}results/cnf")
    instructor.get_by_role("link", name="See what a regrade would change").click()
    instructor.get_by_role("button", name="Work out a regrade").click()
    expect(instructor.get_by_role("row", name=re.compile("The Student 0 10"))).to_be_visible()
    instructor.get_by_role("button", name="Apply the regrade").click()
    expect(instructor.locator("#regrade")).to_contain_text("has been applied")
    student.reload()
    expect(student.locator("#terms")).to_contain_text("10 of 10")


@pytest.fixture
def site(app):
    with serving(app) as url:
        yield f"{url}/courses/theory/"


def test_every_page_is_accessible_fits_a_phone_and_shows_markup_as_text(classroom, session, site, page):
    terms = {"title": MARKUP, "attempts": 9, "due": now() - timedelta(hours=1), "late_penalty": 10}
    terms["closes"] = now() + timedelta(days=1)
    task, staff = classroom.assignment(**terms), classroom.person("instructor", MARKUP, password=True)
    student, stuck = classroom.person(name=MARKUP), classroom.person(name="W" * 80)
    student.section = MARKUP
    sent = classroom.graded(task, student, f"{RIGHT}S -> '<i>'\n# {MARKUP}", at=now() - timedelta(days=20))
    for who, answer in [(student, WRONG), *[(stuck, WRONG)] * 3, (classroom.person(), RIGHT)]:
        classroom.graded(task, who, answer)
    undecided(classroom, task, student, MARKUP)
    failed(classroom, task, classroom.person())
    score_submissions(session, [sent], 0.5, MARKUP, staff.user)
    override_grade(session, task, student, 0.7, MARKUP, staff.user)
    grant_allowance(session, task, student, due=now() + timedelta(days=1), extra_attempts=1, actor=staff.user)
    regrading.propose_regrade(session, classroom.assignment(grammar="S -> x z y | z", **terms), staff.user)
    classroom.work_off_queue()

    sign_in(page, staff, site)
    page.wait_for_url("**/overview/")
    paths = [
        *("overview/", "gradebook/", "gradebook/?assignment=cnf", "gradebook/export?form=canvas"),
        *(f"results/cnf{end}" for end in ("", "/submissions/", f"/submissions/{sent.id}", "/regrade")),
        *(f"results/cnf/mistakes/{sent.mistake}", f"students/{student.id}", f"students/{student.id}/cnf"),
        *("review/", "audit/"),
    ]
    for path in paths:
        assert page.goto(site + path).ok, path
        assert MARKUP in page.locator("main").text_content(), path
        assert page.locator(".injected, main i:not([class])").count() == 0, path
        page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
        assert_fits_a_phone(page)
        assert_accessible(page)
    page.emulate_media(color_scheme="dark")
    for path in ("gradebook/", f"students/{student.id}/cnf"):  # the pages with tints of their own
        page.goto(site + path)
        assert_accessible(page)
