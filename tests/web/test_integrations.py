"""The Integrations tab."""

import re

import pytest
from playwright.sync_api import expect
from sqlalchemy import select
from standardwebhooks import Webhook

from grader.courses.integrations.tokens import course_opened_by, create_token, tokens_of
from grader.courses.integrations.webhooks import add_webhook, inbound_secret, send_test, webhooks_of
from grader.outboxes.deliveries import count_failing
from grader.store.tables.integrations import Delivery
from grader.store.tables.service import AuditEntry
from grader.web.views.integrations import PAGE_SIZE
from tests.support.api import serving
from tests.support.browser import assert_accessible, assert_fits_a_phone, sign_in
from tests.support.classroom import WRONG, Classroom
from tests.support.receiver import allowing_loopback, deliver_what_is_due, receiving

TAB = "/courses/theory/integrations/"


@pytest.fixture
def instructor(classroom, client_for):
    return client_for(classroom.person("instructor"))


def test_a_refused_form_keeps_what_was_typed(instructor, classroom, session):
    instructor.post(TAB + "webhooks", data={"url": "https://hooks.invalid/"})
    for path, name, value, cause in [
        ("webhooks", "url", "hooks.invalid", "must start with https://"),
        ("webhooks", "url", "http://127.0.0.1:9/", "GRADER_ALLOW_PRIVATE_URLS"),
        ("webhooks", "url", "https://hooks.invalid/", "already has"),
        ("tokens", "label", "x" * 101, "at most 100"),
    ]:
        reply = instructor.post(TAB + path, data={name: value})
        assert reply.status_code == 400
        assert cause in reply.text
        assert f'value="{value}"' in reply.text
    assert (len(webhooks_of(session, classroom.course)), tokens_of(session, classroom.course)) == (1, [])


def test_another_courses_things_are_out_of_reach(instructor, session, classroom, client_for):
    other = Classroom(session, "other").course
    token, webhook = (
        create_token(session, other, "", None),
        add_webhook(session, other, "https://a.invalid/", None),
    )
    send_test(session, other, webhook)
    delivery = session.scalar(select(Delivery))
    delivery.state = "failed"
    session.commit()
    paths = [f"webhooks/{webhook.id}/{action}" for action in ("test", "switch", "remove")]
    assert {
        instructor.post(TAB + path).status_code for path in [*paths, f"deliveries/{delivery.id}/resend"]
    } == {404}
    assert instructor.get(f"{TAB}deliveries/{delivery.id}").status_code == 404
    instructor.post(f"{TAB}tokens/{tokens_of(session, other)[0].id}/revoke")
    instructor.post(TAB + "deliveries/resend")
    assert "a.invalid" not in instructor.get(TAB).text + instructor.get(TAB + "deliveries").text
    assert (course_opened_by(session, token), count_failing(session, other)) == (other, 1)
    assert client_for(classroom.person("assistant")).get(TAB).status_code == 403


def test_every_failing_delivery_is_listed_and_can_be_resent_at_once(instructor, session, classroom):
    webhook = add_webhook(session, classroom.course, "https://hooks.invalid/", None)
    for _ in range(PAGE_SIZE + 3):
        send_test(session, classroom.course, webhook)
    for delivery in session.scalars(select(Delivery)).all()[1:]:
        delivery.state, delivery.last_error = "failed", "<b>Down</b>"
    session.commit()
    first = instructor.get(TAB + "deliveries?failing=1").text
    second = instructor.get(re.search(r'rel="next" href="(.+?)"', first)[1].replace("&amp;", "&")).text
    assert [page.count("&lt;b&gt;Down") for page in (first, second)] == [PAGE_SIZE, 2]
    assert instructor.get(f"{TAB}deliveries?before={2**70}").status_code == 200
    reply = instructor.post(TAB + "deliveries/resend", follow_redirects=True)
    assert f"{PAGE_SIZE + 2} deliveries are being sent again" in reply.text
    assert count_failing(session, classroom.course) == 0


@pytest.fixture
def site(app_with):
    with serving(app_with(allow_private_urls=True)) as url:
        yield url


def test_an_instructor_connects_another_system(site, page, settings, database, classroom, session):
    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    def look():
        page.wait_for_load_state()
        assert_accessible(page)
        assert_fits_a_phone(page)

    sign_in(page, classroom.person("instructor", password=True), site + TAB)
    press("Make a secret")
    inbound = page.locator(".secret").inner_text()
    assert inbound == inbound_secret(session, classroom.course).secret

    with receiving() as receiver:
        page.get_by_label("Address of a new receiver").fill(receiver.url + "/long" * 20)
        press("Add a webhook")
        page.wait_for_url("**/webhooks")
        secret = page.locator(".secret").inner_text()
        page.get_by_label("What a new token is for").fill("<i>Our</i> script")
        press("Create a token")
        expect(page.get_by_role("rowheader", name="<i>Our</i> script")).to_be_visible()
        token = page.locator(".secret").inner_text()
        assert course_opened_by(session, token) is classroom.course
        look()

        receiver.answer(410)
        classroom.graded(classroom.assignment(), classroom.person(), WRONG)
        deliver_what_is_due(allowing_loopback(settings), database)
        page.goto(site + TAB)
        assert not any(each in page.content() for each in (token, secret, inbound))
        press("Switch on")
        press("Send a test")
        expect(page.get_by_text("The receiver answered 410 Gone")).to_be_visible()
        look()
        page.get_by_role("link", name="submission.graded").click()
        expect(page.locator("pre")).to_contain_text('"verdict": "incorrect"')
        look()
        receiver.answer(204)
        press("Resend")
        expect(page.get_by_role("status")).to_contain_text("being sent again")
        deliver_what_is_due(allowing_loopback(settings), database)
    page.reload()
    expect(page.get_by_text("Delivered", exact=True)).to_have_count(2)
    heard = [Webhook(secret).verify(message.body, message.headers)["type"] for message in receiver.messages]
    assert sorted(heard) == ["submission.graded", "submission.graded", "webhook.test"]

    page.goto(site + TAB)
    for opener, button in [
        ("Revoke", "Revoke the token"),
        ("Remove", "Remove the webhook"),
        ("Switch off", "Delete the secret"),
    ]:
        page.locator("summary", has_text=opener).click()
        press(button)
        expect(page.locator("summary", has_text=opener)).to_have_count(0)
    trail = session.scalars(
        select(AuditEntry).where(AuditEntry.actor_id.is_not(None)).order_by(AuditEntry.id)
    )
    assert [entry.action for entry in trail] == [
        *("inbound.renewed", "webhook.added", "token.created", "webhook.switched", "delivery.resent"),
        *("token.revoked", "webhook.removed", "inbound.removed"),
    ]
