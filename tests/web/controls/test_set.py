"""A set in Chromium: typed by an instructor in the editor, and by a student as an answer."""

import pytest
from playwright.sync_api import expect

from grader.courses.coursework.assignments import save_assignment
from tests.support.api import serving
from tests.support.browser import assert_fits_a_phone, sign_in

DESCRIBE = 'title = "Describe it"\nkind = "describe"\ngrammar = "S -> a S b | a S | ε"'
LONG = "{ x '#' y | x, y in {0,1}*, #0(x) mod 3 = 1, not y contains 11, |x| != |y| or x = y^R }"


@pytest.fixture
def site(app):
    with serving(app) as address:
        yield f"{address}/courses/theory"


def test_a_set_is_typeset_and_its_first_words_are_listed(site, classroom, page):
    save_assignment(classroom.session, classroom.course, "task", DESCRIBE, None, publish=True)
    classroom.session.commit()
    sign_in(page, classroom.person("instructor", password=True), f"{site}/manage/new?kind=language")
    page.locator("[name=key-title]").fill("Blocks")
    page.locator("[name=key-set]").fill(LONG)
    preview = page.locator("#preview")
    expect(preview).to_contain_text("0#, 0#0, 01#, 10#")
    expect(preview).to_contain_text("no model answer")
    expect(page.get_by_role("button", name="Try the model answer")).to_have_count(0)
    expect(preview.locator("math").first).to_be_visible()
    assert_fits_a_phone(page)

    page.goto(f"{site}/work/task")
    page.get_by_label("Your set", exact=True).fill("{ a^n b^m | n > m }")
    expect(page.get_by_text("a, aa, aaa, aab")).to_be_visible()
    assert_fits_a_phone(page)
