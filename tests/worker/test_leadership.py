from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from grader.monitoring.health import queue_health
from grader.store.tables.base import now
from grader.worker import leadership
from grader.worker.leadership import LEASE, resign, try_to_lead
from tests.support.databases import on_both_databases

pytestmark = on_both_databases


@pytest.fixture
def leads(database, monkeypatch):
    """Whether the named sweeper gets the lead, so long after the test's start."""
    start = now()

    def ask(name, after=timedelta(0)):
        monkeypatch.setattr(leadership, "now", lambda: start + after)
        with database.session.begin() as session:
            return try_to_lead(session, name) is None

    return ask


def test_of_ten_sweepers_that_start_together_one_leads(leads):
    with ThreadPoolExecutor(10) as pool:
        assert sum(pool.map(leads, "abcdefghij")) == 1


def test_the_lead_passes_on_only_when_the_leader_falls_silent(leads, session):
    assert leads("a")
    assert leads("a", LEASE * 0.5)
    assert not leads("b", LEASE * 1.4)
    assert leads("b", LEASE * 1.6)
    assert not leads("a", LEASE * 1.7)
    assert queue_health(session).sweeper.name == "b"


def test_only_the_leader_can_resign(leads, session):
    assert leads("a")
    for name, is_free in [("b", False), ("a", True)]:
        resign(session, name)
        session.commit()
        assert leads("c") == is_free
