from sqlalchemy import text

from grader.monitoring.health import queue_health, record_heartbeat


def test_the_heartbeat_that_the_first_release_shared_is_not_a_worker(session):
    session.execute(text("INSERT INTO heartbeats (part, seen_at) VALUES ('worker', '2020-01-01 00:00:00')"))
    record_heartbeat(session, "worker@here")
    assert [worker.name for worker in queue_health(session).workers] == ["worker@here"]
