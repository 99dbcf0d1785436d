"""A student at a real browser, with `grader serve` and its worker behind it."""

import re
import tomllib
from itertools import count

import pytest
from playwright.sync_api import expect

from grader.exercises.registry import KINDS
from grader.store.schema import open_database
from grader.store.settings import Settings
from grader.web.controls.registry import control_for
from tests.support.browser import PHONE, assert_accessible, assert_fits_a_phone, sign_in, wait_for_controls
from tests.support.classroom import RIGHT, WRONG, Classroom
from tests.support.documented import best_verdict, documented_example
from tests.support.service import running

MATCHED = "S -> a S b | ε"
CYK = {"kind": "cyk", "grammar": "S -> A B | S B\nA -> a\nB -> b"}
JFLAP = """<?xml version="1.0"?><structure><type>grammar</type>
<production><left>S</left><right>xSy</right></production>
<production><left>S</left><right>z</right></production></structure>"""

pytestmark = pytest.mark.xdist_group("student-in-browser")

_courses = count(1)


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    """One for the whole module, with a course for each test."""
    settings = Settings(data=tmp_path_factory.mktemp("data"), web_processes=1, worker_processes=1)
    with running(settings) as service:
        service.wait_for("running at")
        yield service


@pytest.fixture
def classroom(service):
    database = open_database(service.settings)
    with database.session() as session:
        yield Classroom(session, f"course-{next(_courses)}")
    database.engine.dispose()


@pytest.fixture
def work(service, classroom):
    return f"{service.url.rstrip('/')}/courses/{classroom.course.slug}/work/"


def expect_verdict(page, number, verdict):
    expect(page.locator("#result h2")).to_contain_text(f"Answer {number}")
    expect(page.locator("#result .report")).to_have_attribute("data-verdict", verdict)


def test_a_students_first_ten_minutes(classroom, work, page):
    assignment = classroom.assignment(attempts=3)
    sign_in(page, classroom.person(password=True), work)
    assert_fits_a_phone(page)
    assert_accessible(page)
    page.get_by_role("link", name="To CNF").first.click()
    box, preview = page.get_by_label("Your grammar"), page.locator("[data-preview]")

    page.get_by_role("button", name="Insert the given grammar").click()
    page.keyboard.type("\nT ")
    page.get_by_role("button", name="Insert →").click()
    page.get_by_role("button", name="Insert ε").click()
    expect(box).to_have_value("S -> x S y | z\nT →ε")
    expect(preview).to_contain_text("Variables: S T")
    box.fill("S -> z\n-> -> ->")
    expect(preview).to_contain_text("Line 2")

    box.fill(WRONG)
    page.get_by_label("Try a word").fill("xzy")
    page.keyboard.press("Enter")
    expect(page.get_by_role("img", name=re.compile("parse tree.*S → X T"))).to_be_visible()

    page.evaluate("window.neverReloaded = true")
    page.get_by_role("button", name="Submit").dblclick(delay=80)
    expect_verdict(page, 1, "incorrect")
    expect(page.locator("#result")).to_contain_text("xxzyy")
    expect(page.locator("#terms")).to_contain_text("2 of 3 left")
    assert_fits_a_phone(page)
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        assert_accessible(page)

    box.fill(RIGHT)
    page.keyboard.press("Control+Enter")
    expect_verdict(page, 2, "correct")
    expect(page.locator("#terms")).to_contain_text("10 of 10")
    assert page.evaluate("window.neverReloaded")

    assignment.solution_released = True
    classroom.session.commit()
    page.get_by_role("link", name="Answer 1").click()
    page.get_by_role("link", name="Edit this answer").click()
    expect(box).to_have_value(WRONG)
    page.get_by_role("link", name="Worked solution").click()
    expect(page.get_by_role("heading", name="A model answer")).to_be_visible()
    assert_fits_a_phone(page)
    assert_accessible(page)

    classroom.course.practice = "on"
    classroom.session.commit()
    page.get_by_role("link", name="Practice").click()
    page.get_by_label("Grammar").fill(MATCHED)
    page.get_by_role("button", name="Show the working").click()
    expect(page.get_by_role("heading", name="Split the long rules")).to_be_visible()
    assert_fits_a_phone(page)
    assert_accessible(page)


def enter(page, values):
    fields = page.locator("[data-answer]").all()
    if fields[0].get_attribute("type") in ("radio", "checkbox"):
        for value in values:
            page.locator(f'[data-answer][value="{value}"]').check()
    else:
        for field, value in zip(fields, values, strict=True):
            is_menu = field.evaluate("element => element.tagName") == "SELECT"
            if is_menu:
                field.select_option(value)
            elif value:  # A control may hide the fields that this answer leaves empty.
                field.fill(value)


def test_every_kind_is_answered_through_its_own_control(classroom, work, page):
    sign_in(page, classroom.person(password=True), work)
    audited = set()
    for kind in KINDS:
        example = documented_example(kind)
        classroom.assignment(kind, **tomllib.loads(example.source))
        task = example.assignment.task()
        page.goto(work + kind)
        wait_for_controls(page)
        enter(page, control_for(task).to_values(example.assignment.solve(), task))
        page.reload()  # the draft brings the answer back
        wait_for_controls(page)
        page.get_by_role("button", name="Submit").click()
        expect_verdict(page, 1, best_verdict(kind))
        assert_fits_a_phone(page)
        if task.input not in audited:
            assert_accessible(page)
            audited.add(task.input)


def test_keys_move_in_the_grid_and_light_the_substring(classroom, work, page):
    classroom.assignment("table", **CYK, word="abb")
    sign_in(page, classroom.person(password=True), f"{work}table")
    wait_for_controls(page)
    page.get_by_label("Length 1 from position 1").focus()
    for key, substring in [("Right", "b"), ("Down", "bb"), ("Down", "abb"), ("Up", "ab"), ("Left", "b")]:
        page.keyboard.press(f"Arrow{key}")
        expect(page.locator(".lit")).to_have_text(list(substring))
    page.keyboard.press("Enter")
    expect(page.get_by_label("Length 2 from position 1")).to_be_focused()


def test_a_grid_says_that_it_scrolls_only_when_it_does(classroom, work, page):
    classroom.assignment("table", **CYK, word="abbbbb")
    sign_in(page, classroom.person(password=True), f"{work}table")
    wait_for_controls(page)
    note, desktop = page.get_by_text("Scroll sideways to see all 6 columns"), page.viewport_size
    page.set_viewport_size(PHONE)
    expect(note).to_be_visible()
    page.set_viewport_size(desktop)
    expect(note).to_be_hidden()


def load(page, name, content):
    page.get_by_label("Load a file").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )


def test_a_file_is_divided_among_the_stages_or_refused(classroom, work, page):
    classroom.assignment(kind="steps", grammar="S -> p | q", stages=[["no-epsilon"], ["no-unit"], ["cnf"]])
    sign_in(page, classroom.person(password=True), f"{work}cnf")
    wait_for_controls(page)
    boxes = page.locator("textarea").all()

    def expect_stages(*texts):
        for box, text in zip(boxes, texts, strict=True):
            expect(box).to_have_value(text)

    boxes[0].fill("S -> old")
    page.get_by_role("button", name="Copy stage 1 here").click()
    load(page, "two.txt", b"S -> p\n---\nS -> q")
    expect(page.get_by_role("alert")).to_contain_text("This task has 3 stages")
    expect_stages("S -> old", "S -> old", "")
    load(page, "three.txt", b"Step 1:\r\nS -> p\r\nStep 2:\r\nStep 3:\r\nS -> q\r\n")
    expect_stages("S -> p", "", "S -> q")


def test_a_draft_outlives_a_reload_an_outage_and_a_sign_in_and_is_private(classroom, work, page):
    classroom.assignment()
    author, neighbour = classroom.person(password=True), classroom.person(password=True)
    box, submit = page.get_by_label("Your grammar"), page.get_by_role("button", name="Submit")
    sign_in(page, author, f"{work}cnf")
    box.fill(RIGHT)
    page.reload()
    expect(box).to_have_value(RIGHT)

    page.context.set_offline(True)
    submit.click()
    expect(page.get_by_role("alert")).to_contain_text("could not be reached")
    page.context.set_offline(False)
    page.context.clear_cookies()
    submit.click()
    expect(page.get_by_role("alert")).to_contain_text("sign-in has expired")

    sign_in(page, neighbour, f"{work}cnf")
    expect(page.get_by_role("button", name="Insert ε")).to_be_visible()
    expect(box).to_have_value("")
    page.context.clear_cookies()
    sign_in(page, author, f"{work}cnf")
    expect(box).to_have_value(RIGHT)
    submit.click()
    expect_verdict(page, 1, "correct")
    assert page.evaluate("localStorage.length") == 0


def test_a_rate_limit_on_previews_is_quiet_and_the_preview_catches_up(classroom, work, page):
    classroom.assignment()
    sign_in(page, classroom.person(password=True), f"{work}cnf")
    box, preview = page.get_by_label("Your grammar"), page.locator("[data-preview]")
    box.fill("S -> z")
    expect(preview).to_contain_text("1 rule.")
    page.route("**/preview", lambda route: route.fulfill(status=429, headers={"Retry-After": "2"}), times=1)
    box.fill("S -> z | x")
    expect(preview).to_have_class(re.compile("stale"))
    assert "Too many" not in page.inner_text("main")
    expect(preview).to_contain_text("2 rules.")


def test_a_file_is_loaded_for_checking_and_a_refusal_keeps_the_text(classroom, work, page):
    classroom.assignment()
    sign_in(page, classroom.person(password=True), f"{work}cnf")
    box = page.get_by_label("Your grammar")

    box.fill(WRONG)
    load(page, "answer.pdf", b"%PDF-1.7\n")
    expect(page.get_by_role("alert")).to_contain_text("PDF")
    expect(box).to_have_value(WRONG)
    load(page, "answer.jff", JFLAP.encode("utf-16"))
    expect(page.locator("[data-preview]")).to_contain_text("Terminals: x y z")

    classroom.assignment(due="2001-01-01")
    page.get_by_role("button", name="Submit").click()
    expect(page.get_by_role("alert")).to_contain_text("has closed")
    expect(box).to_have_value("S -> x S y | z")


def test_answering_works_without_javascript(classroom, work, new_page):
    classroom.assignment()
    page = new_page(java_script_enabled=False)
    sign_in(page, classroom.person(password=True), f"{work}cnf")
    page.get_by_label("Your grammar").fill(RIGHT)
    page.get_by_role("button", name="Submit").click()
    expect_verdict(page, 1, "correct")


def test_a_doubtful_answer_offers_its_readings(classroom, work, page):
    classroom.assignment("plus", kind="regular", answer="regex", regex="(a|b)^+a", hidden=True)
    sign_in(page, classroom.person(password=True), f"{work}plus")
    box = page.get_by_label("Your expression")
    box.fill("(a|b)+a")
    page.locator("[data-preview]").get_by_role("button", name="+ means union").click()
    expect(box).to_have_value("(a|b)|a")

    box.fill("(a|b)+a")
    page.get_by_role("button", name="Submit").click()
    expect_verdict(page, 1, "unreadable")
    assert_accessible(page)
    assert_fits_a_phone(page)
    page.locator("#result").get_by_role("button", name="+ means one or more").click()
    expect(box).to_have_value("(a|b)^+a")
    expect(box).to_be_focused()
