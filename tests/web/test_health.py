import logging
from datetime import timedelta

import pytest
from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import create_engine, insert, update

from grader.cli.running.logs import JsonLines
from grader.monitoring.health import record_heartbeat
from grader.monitoring.metrics import metrics_text
from grader.monitoring.row_counts import recount_rows
from grader.store.tables.base import now
from grader.store.tables.service import Heartbeat
from grader.store.tables.work import Submission
from grader.web.app import create_app
from grader.worker.leadership import try_to_lead
from tests.support.classroom import RIGHT
from tests.support.databases import on_both_databases

TOKEN = "a token for the monitor"


@pytest.fixture
def monitor(settings):
    app = create_app(settings.model_copy(update={"metrics_token": TOKEN}))
    yield app.test_client()
    app.extensions["grader"].database.engine.dispose()


def figures_of(monitor):
    text = monitor.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
    return {
        (sample.name, *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }


def test_readiness_names_what_is_down(app, session, tmp_path):
    client = app.test_client()
    assert client.get("/healthz").status_code == 200
    reply = client.get("/readyz")
    assert (reply.status_code, reply.json["down"]) == (503, ["broker", "worker", "sweeper"])

    record_heartbeat(session, "one@here")
    try_to_lead(session, "one@here")
    session.commit()
    assert client.get("/readyz").json["down"] == ["broker"]

    app.extensions["grader"].database.session.configure(bind=create_engine(f"sqlite:///{tmp_path}/no/where"))
    assert client.get("/readyz").json["down"] == ["database", "broker"]
    assert client.get("/healthz").status_code == 503


@on_both_databases
def test_metrics_give_depth_latency_and_failures(monitor, classroom):
    assignment = classroom.assignment()
    classroom.graded(assignment, classroom.person(), RIGHT, at=now() - timedelta(hours=1))
    classroom.submit(assignment, classroom.person(), RIGHT, at=now() - timedelta(hours=2))
    figures = figures_of(monitor)
    assert figures["grader_queue_depth", "answer"] == 1
    assert figures["grader_queue_wait_seconds",] // 3600 == 2
    assert figures["grader_latency_seconds", "0.95"] // 3600 == 1
    assert [figures["grader_submissions", status] for status in ("queued", "graded", "failed")] == [1, 1, 0]


def test_a_dead_worker_is_not_hidden_by_a_live_one(monitor, classroom, session, client_for):
    for worker in ("live@here", "dead@there"):
        record_heartbeat(session, worker)
    session.execute(
        update(Heartbeat).filter_by(worker="dead@there").values(seen_at=now() - timedelta(days=1))
    )
    page = client_for(classroom.person(admin=True)).get("/admin/").text
    assert "dead@there has been silent" in page
    assert "live@here" not in page
    figures = figures_of(monitor)
    assert (figures["grader_worker_up",], figures["grader_sweeper_up",]) == (1, 0)
    silences = [figures["grader_worker_silence_seconds", name] for name in ("live@here", "dead@there")]
    assert [seconds // 86400 for seconds in silences] == [0, 1]


def store_submissions(classroom, count, **fields):
    ids = {"assignment_id": classroom.assignment().id, "enrolment_id": classroom.person().id}
    row = {"course_id": classroom.course.id, **ids, "answer": "", "received_at": now(), "version": 1}
    classroom.session.execute(insert(Submission), [row | fields] * count)
    classroom.session.commit()


@on_both_databases
def test_metrics_count_rows_from_before_and_after_the_sweepers_count(monitor, classroom, session):
    for _ in range(2):
        recount_rows(session)
        store_submissions(classroom, 5, status="graded", verdict="correct")
        store_submissions(classroom, 2, status="graded", verdict="undecided")
        store_submissions(classroom, 1, status="failed")
    figures = figures_of(monitor)
    assert [figures["grader_submissions", status] for status in ("queued", "graded", "failed")] == [0, 14, 2]
    assert figures["grader_awaiting_review",] == 6


def test_a_scrape_does_no_more_work_for_more_submissions(classroom, session):
    def steps_of_a_scrape():
        recount_rows(session)
        session.flush()
        steps, sqlite = [], session.connection().connection.dbapi_connection
        sqlite.set_progress_handler(lambda: steps.append(1), 1)
        metrics_text(session)
        sqlite.set_progress_handler(None, 1)
        return len(steps)

    store_submissions(classroom, 10, status="graded", verdict="correct")
    few = steps_of_a_scrape()
    store_submissions(classroom, 3000, status="graded", verdict="correct")
    assert 0 < steps_of_a_scrape() < 2 * few


@pytest.mark.parametrize("sent", ["", "Bearer ", "Bearer None", "Bearer é"])
def test_metrics_need_the_token(app, monitor, sent):
    for client in (app.test_client(), monitor):
        assert client.get("/metrics", headers={"Authorization": sent}).status_code == 401


def test_a_crash_is_logged_without_the_link_in_its_address(app, caplog):
    app.testing = False
    app.view_functions["accounts.setup"] = crash = lambda token: 1 / 0
    crash.allowed = app.view_functions["accounts.sign_in"].allowed
    secret = "".join(reversed("nekot-terces"))  # built, as a traceback quotes source lines
    with caplog.at_level(logging.ERROR):
        assert app.test_client().get(f"/setup/{secret}").status_code == 500
    (line,) = map(JsonLines().format, caplog.records)
    assert "ZeroDivisionError" in line
    assert secret not in line
