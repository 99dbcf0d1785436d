"""The assignment editor shows only the fields that apply."""

import tomllib
from threading import Thread

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

from grader.courses.coursework.assignments import assignments_of
from grader.exercises.registry import KINDS, kind_class
from grader.web.assignment_form.relevance import RELEVANCE
from grader.web.assignment_form.subjects import summaries_by_subject
from tests.support.browser import sign_in


@pytest.fixture
def site(app, checks_in_process):
    server = make_server("127.0.0.1", 0, app, threaded=True)
    Thread(target=server.serve_forever).start()
    yield f"http://127.0.0.1:{server.port}"
    server.shutdown()


def test_every_kind_is_offered_once_and_the_rules_name_its_own_keys():
    assert sorted(kind for kinds in summaries_by_subject().values() for kind in kinds) == sorted(KINDS)
    for kind in KINDS.keys() & RELEVANCE.keys():
        ways, only_if = RELEVANCE[kind]
        named = {*ways, *only_if, *(key for condition in only_if.values() for key in condition)}
        assert named - {"given"} <= set(kind_class(kind).model_fields), kind


def test_what_is_typed_into_a_field_that_no_longer_applies_is_not_saved(site, classroom, page):
    sign_in(
        page, classroom.person("instructor", password=True), f"{site}/courses/theory/manage/new?kind=regular"
    )

    def field(key):
        return page.locator(f"[name=key-{key}]")

    expect(field("regex")).to_be_hidden()
    field("title").fill("Mine")
    field("set").fill("{ a^n | n >= 0 }")
    field("answer").select_option("dfa")
    field("minimal").check()
    field("answer").select_option("nfa")
    expect(field("minimal")).to_be_hidden()
    page.get_by_label("Start from").select_option("regex")
    page.get_by_role("button", name="Save the draft").click()
    expect(page.locator("#key-regex-notes .field-error")).to_have_text("This is needed.")
    field("regex").fill("a*b")
    page.get_by_role("button", name="Save the draft").click()
    page.wait_for_url("**/edit/mine")
    expect(page.get_by_label("Start from")).to_have_value("regex")
    (saved,) = assignments_of(classroom.session, classroom.course)
    assert tomllib.loads(saved.source).keys() == {"title", "kind", "feedback", "regex", "answer"}
