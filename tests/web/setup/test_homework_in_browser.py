"""Building a homework in Chromium, by keyboard and without JavaScript."""

from threading import Thread

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

from tests.support.browser import assert_accessible, assert_fits_a_phone, sign_in


@pytest.fixture
def site(app):
    server = make_server("127.0.0.1", 0, app, threaded=True)
    Thread(target=server.serve_forever).start()
    yield f"http://127.0.0.1:{server.port}"
    server.shutdown()


def test_a_homework_is_built_and_reordered(site, classroom, new_page):
    teacher = classroom.person("instructor", password=True)
    classroom.assignment(title="Our own", publish=False, attempts=1)
    page = new_page(java_script_enabled=False)
    sign_in(page, teacher, f"{site}/courses/theory/manage/")
    page.get_by_role("link", name="New homework").click()
    page.get_by_label("Title").fill("Week 1")
    page.get_by_label("Due: day").fill("2099-07-01")
    page.get_by_role("button", name="Create the homework").click()
    page.get_by_role("link", name="Add assignments").click()
    for title in ("Our own", "A first derivation", "Convert to Chomsky normal form"):
        page.get_by_label(title, exact=True).check()
    page.get_by_role("button", name="Add the ticked ones").click()

    titles = page.locator(".sheet-parts li > div > a")
    page.get_by_role("button", name="Move Our own down").press("Enter")
    expect(titles).to_have_text(["A first derivation", "Our own", "Convert to Chomsky normal form"])
    expect(page.get_by_role("button", name="Move Our own down")).to_be_focused()
    page.keyboard.press("Enter")
    expect(titles).to_have_text(["A first derivation", "Convert to Chomsky normal form", "Our own"])
    expect(page.get_by_role("button", name="Move Our own up")).to_be_focused()
    page.get_by_role("button", name="Publish").click()
    expect(page.locator(".lede")).to_contain_text("Open")

    scripted = new_page(storage_state=page.context.storage_state())  # axe is a script
    scripted.goto(page.url)
    assert_accessible(scripted)
    assert_fits_a_phone(scripted)
