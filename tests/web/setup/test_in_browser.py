"""An instructor's first ten minutes, on a real `grader serve` with an empty database."""

import csv
import re

from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_fits_a_phone
from tests.support.classroom import PASSWORD, RIGHT, WRONG

ROSTER = """\
Student;ID;SIS User ID;SIS Login ID;Section
    Points Possible;;;;
Müller, Zoë;41;007;zoe;A
New, Nia;42;008;nia;A
Student, Test;99;;f00;A
"""


def check(page):
    assert_accessible(page)
    assert_fits_a_phone(page)


def press(page, name):
    page.get_by_role("button", name=name).first.click()
    page.wait_for_load_state()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()
    page.wait_for_load_state()


def fill(page, **values):
    for name, value in values.items():
        page.locator(f"main [name='{name}']").fill(value)


def test_an_instructors_first_ten_minutes(service, new_page, tmp_path):
    page, student = new_page(timezone_id="Europe/Berlin"), new_page(color_scheme="dark")
    page.goto(service.wait_for(r"one-time link: (\S+)")[1])
    join_link = publish_from_the_library(page)
    join_and_answer(student, join_link)
    write_an_assignment(page)
    change_an_answered_task(page)
    edit_what_a_colleague_has_saved(page)
    let_the_class_in(page, student, tmp_path)
    look_at_the_other_pages(page, student, service.url)


def publish_from_the_library(page):
    check(page)
    fill(page, name="Ida Instructor", email="ida@school.invalid", password=PASSWORD)
    press(page, "Create the account")
    expect(page.get_by_label("Time zone")).to_have_value("Europe/Berlin")
    check(page)
    fill(page, title="Theory")
    press(page, "Create the course")
    follow(page, "Add from the library")
    check(page)
    press(page, "Publish Convert to Chomsky normal form")
    check(page)
    return page.get_by_label("Join link for students").input_value()


def join_and_answer(student, join_link):
    student.goto(join_link)
    check(student)
    fill(student, name="Nia New", email="nia@school.invalid", password=PASSWORD)
    press(student, "Sign up and join")
    follow(student, "Convert to Chomsky normal form")
    fill(student, answer="S -> a")
    press(student, "Submit")
    expect(student.locator("[data-verdict=incorrect]")).to_be_visible()


def write_an_assignment(page):
    follow(page, "Write a new one")
    check(page)
    follow(page, "Transform a grammar")
    preview = page.locator("#preview")
    page.get_by_label("Chomsky normal form").check()
    page.get_by_label("Grammar", exact=True).fill("S -> x S y")
    expect(preview).to_contain_text("derives no word")
    press(page, "Save and publish")
    expect(page.get_by_label("Title")).to_be_focused()
    check(page)

    page.get_by_label("Title").fill("My own")
    page.get_by_label("Grammar", exact=True).fill("S -> x S y | z")
    expect(preview).to_contain_text("The model answer")
    fill(page, answer=WRONG)
    press(page, "Grade it")
    expect(preview.locator("[data-verdict=incorrect]")).to_contain_text("xxzyy")
    check(page)
    page.get_by_label("Grammar", exact=True).fill(RIGHT)
    expect(preview).to_contain_text("already meets the task")
    expect(preview.locator("[name=answer]")).to_have_value(WRONG)

    page.get_by_label("Grammar", exact=True).fill("S -> x S y | z")
    page.get_by_label("Due: day").fill("2099-07-01")
    page.get_by_label("Due: time").fill("17:00")
    press(page, "Save and publish")
    expect(page.get_by_role("row", name="My own")).to_contain_text("1 Jul 2099, 17:00 CEST")


def change_an_answered_task(page):
    follow(page, "Convert to Chomsky normal form")
    page.get_by_label("Grammar", exact=True).fill("S -> a S | a")
    press(page, "Save")
    follow(page, "See what a regrade would change")
    expect(page).to_have_title(re.compile("Regrade"))
    page.go_back()
    follow(page, "History")
    check(page)


def edit_what_a_colleague_has_saved(page):
    follow(page, "Assignments")
    follow(page, "My own")
    colleague = page.context.new_page()
    colleague.goto(page.url)
    colleague.get_by_label("Points").fill("20")
    press(colleague, "Save")
    colleague.close()
    press(page, "Edit as text")
    check(page)
    fill(page, text=page.locator("[name=text]").input_value() + "attempts = 3\n")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("saved version 2 while you were editing")
    check(page)
    press(page, "Save")


def let_the_class_in(page, student, folder):
    follow(page, "People")
    follow(page, "Upload a roster")
    check(page)
    (folder / "roster.csv").write_text(ROSTER, encoding="cp1252")
    page.get_by_label("Roster file").set_input_files(folder / "roster.csv")
    press(page, "Preview")
    fill(page, domain="school.invalid")
    page.keyboard.press("Enter")
    expect(page.get_by_role("row", name="Zoë Müller")).to_contain_text("zoe@school.invalid")
    check(page)
    page.get_by_label("They are the same people").check()
    press(page, "Save the roster")
    expect(page.get_by_role("status")).to_have_text("Roster saved: 1 added, 1 updated, 1 left out.")
    check(page)

    with page.expect_download() as sheet:
        press(page, "Download the links")
    (zoe,) = csv.DictReader(sheet.value.path().read_text(encoding="utf-8-sig").splitlines())
    student.goto(zoe["Link"])
    check(student)
    fill(student, password=PASSWORD)
    press(student, "Set the password")
    check(student)
    follow(student, "Theory")
    expect(student.get_by_role("link", name="My own").first).to_be_visible()

    follow(page, "Nia New")
    press(page, "Make a password link")
    check(page)


def look_at_the_other_pages(page, visitor, site):
    in_course = ["people/add", "settings/", "settings/copy", "manage/import", "manage/dates?slug=my-own"]
    in_course += ["manage/new?kind=steps", "manage/new?kind=closure"]
    on_site = ["account", "new-course", "admin/", "admin/people/new", "admin/people/2"]
    for path in [*(f"courses/theory/{path}" for path in in_course), *on_site]:
        assert page.goto(f"{site}/{path}").ok
        check(page)
    for path in ["sign-in", "join", "forgot-password", "password/spent", "nowhere"]:
        visitor.goto(f"{site}/{path}")
        check(visitor)
