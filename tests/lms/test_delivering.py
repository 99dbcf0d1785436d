"""The outbox's rules, with no sending: leases, retries, topics and pauses."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import select

from grader.courses.errors import RefusalError
from grader.courses.integrations.resending import resend, resend_failing
from grader.lms import delivering
from grader.lms.delivering import LEASE, Outcome, destinations_due, lease_deliveries, settle
from grader.outboxes import deliveries
from grader.store.database import lock
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery
from tests.support.databases import on_both_databases

DELIVERED, RETRY = Outcome("delivered"), Outcome("retry", "It is down.")


class Outbox:
    """Every method commits. `ahead` is how far the sender's clock has been put forward."""

    def __init__(self, session, course):
        self.session, self.course, self.ahead = session, course, timedelta(0)

    def queue(self, destination="lms", **options):
        message = deliveries.Message("lti", destination, "score", {}, self.course.id, **options)
        deliveries.queue_messages(self.session, [message])
        self.session.commit()
        return self.session.scalar(select(Delivery).order_by(Delivery.id.desc()).limit(1))

    def lease(self, destination="lms"):
        is_due = destination in destinations_due(self.session)
        leases = lease_deliveries(self.session, destination, 10) if is_due else []
        self.session.commit()
        return leases

    def settle(self, leases, outcome):
        settled = settle(self.session, dict.fromkeys(leases, outcome))
        self.session.commit()
        self.session.expire_all()
        return settled


@pytest.fixture
def outbox(session, classroom, monkeypatch):
    outbox = Outbox(session, classroom.course)
    monkeypatch.setattr(delivering, "now", lambda: now() + outbox.ahead)
    return outbox


@on_both_databases
def test_racing_senders_never_hold_the_same_delivery(outbox, database):
    queued = [outbox.queue().id for _ in range(40)]

    def take_all(_):
        taken = []
        with database.session() as session:
            while session.scalar(select(Delivery.id).filter_by(leased_until=None).limit(1)):
                leases = lease_deliveries(session, "lms", 3)
                session.commit()
                taken += [lease.delivery_id for lease in leases]
        return taken

    with ThreadPoolExecutor(5) as pool:
        assert sorted(id for taken in pool.map(take_all, range(5)) for id in taken) == queued


@on_both_databases
def test_a_dead_senders_delivery_is_taken_over_and_its_late_word_ignored(outbox):
    delivery = outbox.queue()
    first = outbox.lease()
    assert outbox.lease() == []
    outbox.ahead = LEASE + timedelta(seconds=1)
    second = outbox.lease()
    assert outbox.settle(first, Outcome("failed", "Late.")) == set(first)
    assert (delivery.state, outbox.lease()) == ("pending", [])
    outbox.settle(second, DELIVERED)
    assert (delivery.state, delivery.tries) == ("delivered", 1)


@on_both_databases
def test_retries_back_off_for_more_than_a_day_and_then_stop(outbox):
    delivery, gaps = outbox.queue(), []
    while delivery.state == "pending":
        outbox.ahead = max(outbox.ahead, delivery.due_at - now())
        [lease] = outbox.lease()
        outbox.settle([lease], RETRY)
        gaps.append(delivery.due_at - delivery.tried_at)
    assert gaps[0] < timedelta(seconds=3) < timedelta(hours=12) < gaps[-2]
    assert timedelta(days=3) < outbox.ahead < timedelta(days=4)
    assert (delivery.state, delivery.last_error, outbox.lease()) == ("failed", "It is down.", [])
    assert deliveries.count_failing(outbox.session, outbox.course) == 1


@on_both_databases
def test_deliveries_that_fail_together_come_back_apart(outbox):
    deliveries = [outbox.queue() for _ in range(10)]
    outbox.settle(outbox.lease(), RETRY)
    times = [delivery.due_at for delivery in deliveries]
    assert times != sorted(times)


@on_both_databases
def test_what_was_not_tried_is_free_again_at_no_cost(outbox):
    delivery = outbox.queue()
    outbox.settle(outbox.lease(), Outcome("untried"))
    assert (delivery.tries, len(outbox.lease())) == (0, 1)


@on_both_databases
def test_a_scheduled_delivery_waits_for_its_time(outbox):
    outbox.queue(due_at=now() + timedelta(days=2))
    assert outbox.lease() == []
    outbox.ahead = timedelta(days=2)
    assert len(outbox.lease()) == 1


@on_both_databases
def test_a_pause_holds_back_later_deliveries_too_but_only_for_that_receiver(outbox):
    outbox.queue()
    outbox.settle(outbox.lease(), RETRY._replace(pause=timedelta(minutes=10)))
    outbox.queue(), outbox.queue("other")
    outbox.ahead = timedelta(minutes=9)
    assert destinations_due(outbox.session) == ["other"]
    outbox.ahead = timedelta(minutes=10)
    assert len(outbox.lease()) == 2


def test_resending_does_not_wait_for_a_pause_to_end(outbox, classroom):
    delivery = outbox.queue()
    outbox.settle(outbox.lease(), RETRY._replace(pause=timedelta(hours=9)))
    resend(outbox.session, delivery, classroom.person("instructor").user)
    assert len(outbox.lease()) == 1


@on_both_databases
def test_a_newer_message_waits_for_the_older_one_in_flight_which_is_then_not_retried(outbox):
    older = outbox.queue(topic="a grade")
    in_flight = outbox.lease()
    newer = outbox.queue(topic="a grade")
    assert outbox.lease() == []
    outbox.settle(in_flight, RETRY)
    outbox.ahead = timedelta(days=1)
    assert [lease.delivery_id for lease in outbox.lease()] == [newer.id]
    assert (older.state, deliveries.count_failing(outbox.session, outbox.course)) == ("superseded", 0)


@on_both_databases
def test_an_older_message_cannot_be_resent_over_a_newer_one(outbox, classroom):
    teacher, older = classroom.person("instructor").user, outbox.queue(topic="a grade")
    outbox.settle(outbox.lease(), DELIVERED)
    failed = outbox.queue(topic="a grade")
    outbox.settle(outbox.lease(), Outcome("failed", "No."))
    outbox.queue(topic="a grade")
    for delivery in (older, failed):
        with pytest.raises(RefusalError, match="newer"):
            resend(outbox.session, delivery, teacher)
    assert resend_failing(outbox.session, outbox.course, teacher) == 0


@on_both_databases
def test_an_outcome_for_an_erased_delivery_is_dropped(outbox):
    delivery = outbox.queue()
    leases = outbox.lease()
    outbox.session.delete(delivery)
    assert outbox.settle(leases, DELIVERED) == set(leases)


@on_both_databases
def test_only_old_deliveries_that_need_nothing_more_are_forgotten(outbox):
    old = now() - deliveries.KEPT_FOR - timedelta(days=1)
    for state, due_at in [
        ("delivered", old),
        ("superseded", old),
        ("failed", old),
        ("pending", old),
        ("delivered", now()),
    ]:
        outbox.queue(due_at=due_at).state = state
    deliveries.forget_old_deliveries(outbox.session)
    kept = outbox.session.scalars(select(Delivery.state).order_by(Delivery.id))
    assert kept.all() == ["failed", "pending", "delivered"]


@pytest.mark.parametrize("backend", ["postgresql"])
def test_recording_waits_for_no_row_so_it_cannot_deadlock_with_grading(outbox, database):
    busy, _ = outbox.queue(), outbox.queue()
    leases = outbox.lease()
    with database.session() as other:
        lock(other, other.get(Delivery, busy.id))
        assert outbox.settle(leases, DELIVERED) == {leases[1]}
    assert outbox.settle(leases[:1], DELIVERED) == {leases[0]}
    assert busy.state == "delivered"
