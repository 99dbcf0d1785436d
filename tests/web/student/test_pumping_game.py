"""The pumping game, and the control of the kind `classify`. Both must work with no JavaScript."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_fits_a_phone
from tests.support.forms import words_of

GAME = "/courses/theory/practice/pumping"
EQUAL, RISING = "{ a^n b^n | n >= 0 }", "{ a^i b^j c^k | i <= j <= k }"


def open_in(page, client, path):
    """Answer the page's requests from a test client, with their query strings."""

    def serve(route):
        address = urlsplit(route.request.url)
        reply = client.get(address.path, query_string=address.query)
        route.fulfill(status=reply.status_code, headers=dict(reply.headers), body=reply.data)

    page.route("**/*", serve)
    page.goto(f"http://localhost{path}")


def test_a_game_and_a_classification_in_a_browser(classroom, client_for, new_page):
    classroom.assignment("sort", kind="classify", set=EQUAL)
    client, page = client_for(classroom.person()), new_page(java_script_enabled=False)
    open_in(page, client, GAME)

    def move(label, text, button):
        page.get_by_label(label, exact=True).fill(text)
        page.get_by_role("button", name=button).click()

    page.get_by_label("Show that it is").select_option("context-free")
    move("Language", RISING, "Play")
    move("Your word", "a^p b", "Choose this word")
    expect(page.locator("#move")).to_contain_text("is not in the language")
    move("Your word", "a^p b^p c^p", "Choose this word")
    move("Your count i", "2", "Pump")
    expect(page.locator(".working > li").last).to_contain_text("is still in the language")
    move("Your count i", "0", "Pump")
    expect(page.locator(".working h3").last).to_have_text("We split it another way")
    move("Your count i", "2", "Pump")
    expect(page.locator(".working h3").last).to_have_text("You win")
    won = page.url.removeprefix("http://localhost")

    page.goto("http://localhost/courses/theory/work/sort")
    for claim, boxes in (("", 0), ("regular", 1), ("context-free", 2), ("neither", 1)):
        page.get_by_label("The language is").select_option(claim)
        expect(page.locator("textarea:visible")).to_have_count(boxes)

    scripted = new_page()  # axe needs scripts
    open_in(scripted, client, won)
    assert_accessible(scripted)
    assert_fits_a_phone(scripted)


def test_we_choose_a_p_at_which_a_regular_language_wins(classroom, client_for):
    moves = {"set": "{ a^i b^j | i mod 11 = j mod 11 }", "word": "a^p b^p", "i": ["0", "2", "7"]}
    text = words_of(client_for(classroom.person()).get(GAME, query_string=moves))
    assert "We choose p = 12" in text
    assert text.count("is still in the language") == 3


@pytest.mark.parametrize(
    ("moves", "status", "message"),
    [
        ({"set": "{ a^n <b>"}, 400, "Line 1"),
        ({"set": EQUAL, "word": "a^(p^p^p)", "p": "9" * 30}, 200, "too large to play"),
        ({"set": EQUAL, "word": "ab", "p": "-1"}, 200, "needs at least 3"),
        ({"set": EQUAL, "word": "<script>"}, 200, "not in the alphabet"),
        ({"set": EQUAL, "word": "a^p b^p", "i": ["x", "-1", "9" * 5000]}, 200, "Your count i"),
    ],
)
def test_a_bad_move_is_explained(classroom, client_for, moves, status, message):
    reply = client_for(classroom.person()).get(GAME, query_string=moves)
    assert reply.status_code == status
    assert message in words_of(reply)
    assert "<script>" not in reply.text


def test_it_is_closed_while_an_assignment_on_a_set_limits_attempts_or_feedback(classroom, client_for):
    student, teacher = client_for(classroom.person()), client_for(classroom.person("instructor"))

    def status(client=student):
        return client.get(GAME, query_string={"set": "{ b^n a^n | n > 0 }", "word": "b^p a^p"}).status_code

    classroom.assignment("grammar", attempts=1)
    for kind, limit, expected in [
        ("pumping", {}, 200),
        ("pumping", {"attempts": 3, "due": "2001-01-01"}, 200),
        ("classify", {"feedback": "verdict"}, 403),
        ("pumping", {"attempts": 3}, 403),
    ]:
        classroom.assignment("task", kind=kind, set=EQUAL, **limit)
        assert (status(), status(teacher)) == (expected, 200), (kind, limit)
    classroom.course.practice = "on"
    classroom.session.commit()
    assert status() == 200
