"""From a grade in the database to a request at a real receiver."""

import base64
import hashlib
import hmac
import threading
import time
from datetime import timedelta

import pytest
from sqlalchemy import select, update
from sqlalchemy.exc import OperationalError
from standardwebhooks import Webhook

from grader.courses.integrations.webhooks import add_webhook, send_test
from grader.lms.channels import SENDERS, try_delivery
from grader.lms.delivering import Lease
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery
from grader.store.tables.service import AuditEntry
from grader.worker import delivery_sender as sender_module
from grader.worker.delivery_sender import THREADS_PER_RECEIVER, DeliverySender
from grader.worker.sweeper import repeat
from tests.support.classroom import RIGHT
from tests.support.databases import on_both_databases
from tests.support.receiver import allowing_loopback, deliver_what_is_due, receiving
from tests.support.service import eventually


@pytest.fixture
def receiver():
    with receiving() as receiver:
        yield receiver


@pytest.fixture
def webhook(session, classroom, receiver):
    return add_webhook(session, classroom.course, receiver.url + "?key=hush", None)


@pytest.fixture
def queue(session, classroom, webhook):
    def queue_tests(count=1, to=webhook):
        for _ in range(count):
            send_test(session, classroom.course, to)
        session.commit()

    return queue_tests


@pytest.fixture
def deliver(settings, database, session):
    """Sends what is due, and gives every delivery as it then stands."""

    def run(settings=allowing_loopback(settings)):  # noqa: B008
        session.commit()
        deliver_what_is_due(settings, database)
        session.expire_all()
        return session.scalars(select(Delivery).order_by(Delivery.id)).all()

    return run


def make_due(session):
    session.execute(update(Delivery).values(due_at=now()))


@on_both_databases
def test_the_signature_verifies_with_the_library_and_by_hand(classroom, receiver, webhook, deliver):
    submission = classroom.graded(classroom.assignment(), classroom.person(), RIGHT + "S -> ε")
    [delivery] = deliver()
    [message] = receiver.messages
    event = Webhook(webhook.secret).verify(message.body, message.headers)
    assert (event["type"], event["data"]["id"], delivery.state) == (
        "submission.graded",
        submission.id,
        "delivered",
    )
    assert list(event) == ["type", "timestamp", "data"]

    key = base64.b64decode(webhook.secret.removeprefix("whsec_"), validate=True)
    signed = f"{message.id}.{message.headers['webhook-timestamp']}.".encode() + message.body
    digest = base64.b64encode(hmac.digest(key, signed, hashlib.sha256)).decode()
    assert message.headers["webhook-signature"] == f"v1,{digest}"
    assert 24 <= len(key) <= 64
    assert "." not in message.id


@pytest.mark.parametrize(
    ("status", "words"), [(500, "500 Internal"), (404, "404 Not Found"), (302, "not followed")]
)
def test_a_retry_is_the_same_message(session, receiver, webhook, queue, deliver, caplog, status, words):
    receiver.answer(status, {"Location": receiver.url}, b"an inner page")
    queue()
    [delivery] = deliver()
    assert delivery.state == "pending"
    assert words in delivery.last_error
    said = delivery.last_error + str([vars(record) for record in caplog.records])
    assert not any(secret in said for secret in ("hush", webhook.secret, "inner page"))

    receiver.answer(200, body=b"x" * 100_000)
    make_due(session)
    deliver()
    assert (delivery.state, delivery.last_error) == ("delivered", None)
    assert len(receiver.messages) > 1
    assert len({(message.id, message.body) for message in receiver.messages}) == 1


def test_loopback_gets_nothing_unless_the_operator_allows_it(settings, receiver, queue, deliver):
    queue()
    [delivery] = deliver(settings)
    assert "GRADER_ALLOW_PRIVATE_URLS" in delivery.last_error
    assert receiver.messages == []


@on_both_databases
def test_410_switches_the_webhook_off(session, receiver, webhook, queue, deliver):
    receiver.answer(410)
    queue(20)
    assert {delivery.state for delivery in deliver()} == {"failed"}
    assert not webhook.active
    assert len(receiver.messages) <= THREADS_PER_RECEIVER
    assert len(session.scalars(select(AuditEntry).filter_by(action="webhook.switched")).all()) == 1


@pytest.mark.parametrize("status", [429, 503])
def test_retry_after_holds_back_the_whole_queue(receiver, queue, deliver, status):
    receiver.answer(status, {"Retry-After": "600"})
    queue(30)
    tried = [delivery for delivery in deliver() if delivery.tries]
    assert 0 < len(tried) == len(receiver.messages) <= THREADS_PER_RECEIVER
    assert all(delivery.due_at > now() + timedelta(minutes=9) for delivery in tried)


@on_both_databases
def test_a_receiver_that_hangs_holds_up_no_other_and_no_grading(
    settings, database, classroom, receiver, queue
):
    receiver.hang()
    queue(40)
    sender = DeliverySender(allowing_loopback(settings), database)
    eventually(lambda: sender.do_round() and len(receiver.messages) == THREADS_PER_RECEIVER)
    with receiving() as prompt:
        queue(20, add_webhook(classroom.session, classroom.course, prompt.url, None))
        classroom.graded(classroom.assignment(), classroom.person(), RIGHT)
        eventually(lambda: sender.do_round() and len(prompt.messages) == 21)
    assert len(receiver.messages) == THREADS_PER_RECEIVER
    receiver.released.set()
    eventually(lambda: sender.do_round() and sender.is_idle)
    assert len({message.id for message in receiver.messages}) == len(receiver.messages) == 41


@on_both_databases
def test_several_senders_send_each_message_once(settings, database, receiver, queue):
    queue(120)
    arguments = (allowing_loopback(settings), database)
    threads = [threading.Thread(target=deliver_what_is_due, args=arguments) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len({message.id for message in receiver.messages}) == len(receiver.messages) == 120


def test_an_outcome_outlasts_a_round_without_the_database(settings, database, session, receiver, queue):
    def settle_in_vain(_session, outcomes):
        if outcomes:
            raise OperationalError("", None, OSError())
        return set()

    queue()
    sender = DeliverySender(allowing_loopback(settings), database)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sender_module, "settle", settle_in_vain)
        with pytest.raises(OperationalError):
            eventually(lambda: not sender.do_round())
    sender.do_round()
    assert (session.scalar(select(Delivery.state)), len(receiver.messages)) == ("delivered", 1)


def test_nothing_is_begun_that_could_outlast_its_lease(settings, database, session, receiver, queue):
    queue()
    lease = Lease(session.scalar(select(Delivery.id)), now() + timedelta(seconds=5))
    assert try_delivery(allowing_loopback(settings), database, lease).kind == "untried"
    assert receiver.messages == []


def test_a_fault_in_a_sender_is_a_retry(queue, deliver, monkeypatch):
    monkeypatch.setitem(SENDERS, "webhook", lambda *_: {}["hush"])
    queue()
    [delivery] = deliver()
    assert (delivery.state, delivery.last_error) == ("pending", "Sending failed on our side, with KeyError.")


def test_a_failing_round_does_not_end_the_sweeper(monkeypatch, caplog):
    faults = [ValueError(), OperationalError("", None, OSError()), KeyboardInterrupt()]

    def do_round():
        raise faults.pop(0)

    monkeypatch.setattr(time, "sleep", lambda _: None)
    with pytest.raises(KeyboardInterrupt):
        repeat("testing", do_round)
    assert [record.message for record in caplog.records] == ["a round failed", "the database failed"]
