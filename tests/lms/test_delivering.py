"""The outbox's rules, with no sending: leases, retries, topics and pauses."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import select

from grader.courses.errors import RefusalError
from grader.lms import delivering
from grader.lms.delivering import LEASE, Outcome, destinations_due, lease_deliveries, settle
from grader.outboxes import deliveries
from grader.store.database import lock
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery
from tests.support.databases import on_both_databases

DELIVERED, RETRY = Outcome("delivered"), Outcome("retry", "It is down.")


class Desk:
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
def desk(session, classroom, monkeypatch):
    desk = Desk(session, classroom.course)
    monkeypatch.setattr(delivering, "now", lambda: now() + desk.ahead)
    return desk


@on_both_databases
def test_racing_senders_never_hold_the_same_delivery(desk, database):
    queued = [desk.queue().id for _ in range(40)]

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
def test_a_dead_senders_delivery_is_taken_over_and_its_late_word_ignored(desk):
    delivery = desk.queue()
    first = desk.lease()
    assert desk.lease() == []
    desk.ahead = LEASE + timedelta(seconds=1)
    second = desk.lease()
    assert desk.settle(first, Outcome("failed", "Late.")) == set(first)
    assert (delivery.state, desk.lease()) == ("pending", [])
    desk.settle(second, DELIVERED)
    assert (delivery.state, delivery.tries) == ("delivered", 1)


@on_both_databases
def test_retries_back_off_for_more_than_a_day_and_then_stop(desk):
    delivery, gaps = desk.queue(), []
    while delivery.state == "pending":
        desk.ahead = max(desk.ahead, delivery.due_at - now())
        [lease] = desk.lease()
        desk.settle([lease], RETRY)
        gaps.append(delivery.due_at - delivery.tried_at)
    assert gaps[0] < timedelta(seconds=3) < timedelta(hours=12) < gaps[-2]
    assert timedelta(days=3) < desk.ahead < timedelta(days=4)
    assert (delivery.state, delivery.last_error, desk.lease()) == ("failed", "It is down.", [])
    assert deliveries.count_failing(desk.session, desk.course) == 1


@on_both_databases
def test_deliveries_that_fail_together_come_back_apart(desk):
    deliveries = [desk.queue() for _ in range(10)]
    desk.settle(desk.lease(), RETRY)
    times = [delivery.due_at for delivery in deliveries]
    assert times != sorted(times)


@on_both_databases
def test_what_was_not_tried_is_free_again_at_no_cost(desk):
    delivery = desk.queue()
    desk.settle(desk.lease(), Outcome("untried"))
    assert (delivery.tries, len(desk.lease())) == (0, 1)


@on_both_databases
def test_a_scheduled_delivery_waits_for_its_time(desk):
    desk.queue(due_at=now() + timedelta(days=2))
    assert desk.lease() == []
    desk.ahead = timedelta(days=2)
    assert len(desk.lease()) == 1


@on_both_databases
def test_a_pause_holds_back_later_deliveries_too_but_only_for_that_receiver(desk):
    desk.queue()
    desk.settle(desk.lease(), RETRY._replace(pause=timedelta(minutes=10)))
    desk.queue(), desk.queue("other")
    desk.ahead = timedelta(minutes=9)
    assert destinations_due(desk.session) == ["other"]
    desk.ahead = timedelta(minutes=10)
    assert len(desk.lease()) == 2


def test_resending_does_not_wait_for_a_pause_to_end(desk, classroom):
    delivery = desk.queue()
    desk.settle(desk.lease(), RETRY._replace(pause=timedelta(hours=9)))
    deliveries.resend(desk.session, delivery, classroom.person("instructor").user)
    assert len(desk.lease()) == 1


@on_both_databases
def test_a_newer_message_waits_for_the_older_one_in_flight_which_is_then_not_retried(desk):
    older = desk.queue(topic="a grade")
    in_flight = desk.lease()
    newer = desk.queue(topic="a grade")
    assert desk.lease() == []
    desk.settle(in_flight, RETRY)
    desk.ahead = timedelta(days=1)
    assert [lease.delivery_id for lease in desk.lease()] == [newer.id]
    assert (older.state, deliveries.count_failing(desk.session, desk.course)) == ("superseded", 0)


@on_both_databases
def test_an_older_message_cannot_be_resent_over_a_newer_one(desk, classroom):
    teacher, older = classroom.person("instructor").user, desk.queue(topic="a grade")
    desk.settle(desk.lease(), DELIVERED)
    failed = desk.queue(topic="a grade")
    desk.settle(desk.lease(), Outcome("failed", "No."))
    desk.queue(topic="a grade")
    for delivery in (older, failed):
        with pytest.raises(RefusalError, match="newer"):
            deliveries.resend(desk.session, delivery, teacher)
    assert deliveries.resend_failing(desk.session, desk.course, teacher) == 0


@on_both_databases
def test_an_outcome_for_an_erased_delivery_is_dropped(desk):
    delivery = desk.queue()
    leases = desk.lease()
    desk.session.delete(delivery)
    assert desk.settle(leases, DELIVERED) == set(leases)


@on_both_databases
def test_only_old_deliveries_that_need_nothing_more_are_forgotten(desk):
    old = now() - deliveries.KEPT_FOR - timedelta(days=1)
    for state, due_at in [
        ("delivered", old),
        ("superseded", old),
        ("failed", old),
        ("pending", old),
        ("delivered", now()),
    ]:
        desk.queue(due_at=due_at).state = state
    deliveries.forget_old_deliveries(desk.session)
    kept = desk.session.scalars(select(Delivery.state).order_by(Delivery.id))
    assert kept.all() == ["failed", "pending", "delivered"]


@pytest.mark.parametrize("backend", ["postgresql"])
def test_recording_waits_for_no_row_so_it_cannot_deadlock_with_grading(desk, database):
    busy, _ = desk.queue(), desk.queue()
    leases = desk.lease()
    with database.session() as other:
        lock(other, other.get(Delivery, busy.id))
        assert desk.settle(leases, DELIVERED) == {leases[1]}
    assert desk.settle(leases[:1], DELIVERED) == {leases[0]}
    assert busy.state == "delivered"
