"""The system's Chromium, driven by Playwright."""

import shutil
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import Error, expect, sync_playwright

from tests.support.classroom import PASSWORD

PHONE = {"width": 375, "height": 740}
DESKTOP = {"width": 1280, "height": 860}
PATIENCE_MS = 20_000
_BROWSER_NAMES = ("chromium", "chromium-browser", "google-chrome")


def chromium_path():
    """None when there is no browser on the path. One from `playwright install chromium` will then do."""
    return next(filter(None, map(shutil.which, _BROWSER_NAMES)), None)


@pytest.fixture(scope="session")
def browser():
    path = shutil.which("chromium-headless-shell") or chromium_path()  # The shell takes a quarter less CPU.
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=path)
        except Error as error:
            if path:
                raise
            pytest.skip(f"Chromium is not installed: {error.message.splitlines()[0]}")
        yield chromium
        chromium.close()


@pytest.fixture
def new_page(browser):
    """Opens a page with its own cookies. A script error or a security policy breach fails the test."""
    contexts, faults = [], []

    def note_breach(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(**options):
        contexts.append(browser.new_context(**{"viewport": DESKTOP, **options}))
        contexts[-1].set_default_timeout(PATIENCE_MS)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", note_breach)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def page(new_page):
    return new_page()


def sign_in(page, person, url):
    """Goes to `url` by way of the sign-in page."""
    page.goto(url)
    page.get_by_label("E-mail").fill(person.user.email)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url(lambda address: "/sign-in" not in address)


def wait_for_controls(page):
    """Waits until the control's script, which is loaded after the page, has been attached."""
    expect(page.locator("[data-control]:not([data-script])")).to_be_attached()


def serve_from(client, page):
    """Answers the page's requests from a test client, which is cheaper than a server."""

    def serve(route):
        reply = client.get(urlsplit(route.request.url).path)
        route.fulfill(status=reply.status_code, headers=dict(reply.headers), body=reply.data)

    page.route("**/*", serve)


def assert_accessible(page):
    """axe finds nothing serious on the page as it stands."""
    serious = [
        f"{violation['id']}: {node['html']}\n{node['failureSummary']}"
        for violation in Axe().run(page).response["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]
    assert not serious, f"{page.url}\n" + "\n".join(serious)


def assert_fits_a_phone(page):
    """Only tables and drawings may scroll sideways, never the page."""
    size = page.viewport_size
    page.set_viewport_size(PHONE)
    width = page.evaluate("document.documentElement.scrollWidth")
    page.set_viewport_size(size)
    assert width <= PHONE["width"], f"{page.url} is {width} pixels wide"
