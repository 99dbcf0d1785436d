import logging
from datetime import timedelta

import pytest
from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import create_engine

from grader.cli.running.logs import JsonLines
from grader.monitoring.health import record_heartbeat
from grader.store.tables.base import now
from grader.web.app import create_app
from tests.support.classroom import RIGHT
from tests.support.databases import on_both_databases

TOKEN = "a token for the monitor"


@pytest.fixture
def monitor(settings):
    app = create_app(settings.model_copy(update={"metrics_token": TOKEN}))
    yield app.test_client()
    app.extensions["grader"].database.engine.dispose()


def test_readiness_names_what_is_down(app, session, tmp_path):
    client = app.test_client()
    assert client.get("/healthz").status_code == 200
    reply = client.get("/readyz")
    assert (reply.status_code, reply.json["down"]) == (503, ["broker", "worker"])

    record_heartbeat(session)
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
    text = monitor.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
    figures = {
        (sample.name, *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }
    assert figures["grader_queue_depth", "answer"] == 1
    assert figures["grader_queue_wait_seconds",] // 3600 == 2
    assert figures["grader_latency_seconds", "0.95"] // 3600 == 1
    assert [figures["grader_submissions", status] for status in ("queued", "graded", "failed")] == [1, 1, 0]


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
