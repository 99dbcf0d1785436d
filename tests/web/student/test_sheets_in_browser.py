"""A homework in a real browser, answered from a test client."""

from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_fits_a_phone
from tests.support.homework import make_homework

REFUSE_STORAGE = "Storage.prototype.setItem = () => { throw new DOMException('', 'SecurityError'); }"


def test_a_student_moves_through_a_sheet_and_prints_it(classroom, client_for, page, monkeypatch):
    monkeypatch.setattr("grader.web.views.homework.CPU_SECONDS", 0)  # one problem in each reply
    make_homework(classroom, [classroom.assignment(f"p{n}", title=f"Part {n}") for n in (1, 2, 3)])
    client = client_for(classroom.person())

    def serve(route):
        address = urlsplit(route.request.url)
        reply = client.get(address.path, query_string=address.query)
        route.fulfill(status=reply.status_code, headers=dict(reply.headers), body=reply.data)

    def follow(name):
        with page.expect_navigation():
            page.get_by_role("link", name=name, exact=True).first.click()

    page.route("**/*", serve)
    page.goto("http://localhost/courses/theory/work/")
    assert_fits_a_phone(page)
    follow("Start")
    follow("Start")
    answer = page.locator("[data-answer]")
    answer.fill("S -> half done")
    follow("Next")
    expect(answer).to_be_empty()
    follow("Previous")
    expect(answer).to_have_value("S -> half done")
    assert_fits_a_phone(page)

    page.evaluate(f"() => {{ {REFUSE_STORAGE} }}")
    answer.fill("S -> kept nowhere")
    with page.expect_event("dialog") as asked:
        page.evaluate("setTimeout(() => document.querySelector('.back').click())")
    with page.expect_navigation():
        asked.value.accept()
    expect(page.locator(".contents li:has([data-draft-of]:visible) a")).to_have_text(["Part 1"])
    assert_accessible(page)

    follow("Print")
    expect(page.get_by_role("button", name="Print")).to_be_enabled()
    page.emulate_media(media="print")
    expect(page.locator("h2:visible")).to_have_text(["1. Part 1", "2. Part 2", "3. Part 3"])
    expect(page.locator("a:visible, button:visible, #remaining")).to_have_count(0)
