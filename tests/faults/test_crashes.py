"""Something breaks while the class submits. Every receipt must still get one result and one delivery."""

import resource
from contextlib import contextmanager, suppress

import psutil
import pytest
from sqlalchemy import select

from grader.store.tables.work import Submission
from tests.support.classroom import RIGHT
from tests.support.service import eventually, is_gone


def kill(processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


@contextmanager
def frozen(processes):
    for process in processes:
        process.suspend()
    try:
        yield
    finally:
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.resume()


def child_amid_an_answer(rig, traffic):
    note = rig.settings.data / "dawdler"
    note.write_text("")
    traffic.send("slow", f"{RIGHT}// dawdle", "correct")
    return psutil.Process(int(eventually(note.read_text)))


def test_a_worker_child_is_killed(rig, traffic):
    with traffic.flowing():
        child_amid_an_answer(rig, traffic).kill()
    traffic.assert_each_graded_once()
    assert traffic.refusals == 0


def test_the_whole_worker_is_killed(rig, traffic):
    with traffic.flowing():
        child_amid_an_answer(rig, traffic)
        kill(rig.part("worker"))
    traffic.assert_each_graded_once()
    assert traffic.refusals == 0


@pytest.mark.parametrize("victims", [slice(1, 2), slice(None)], ids=["one worker", "all of gunicorn"])
def test_the_web_server_is_killed(rig, traffic, victims):
    with traffic.flowing(pause=0):
        kill(rig.part("web")[victims])
    traffic.assert_each_graded_once()


def test_the_broker_is_killed(rig, traffic):
    with traffic.flowing():
        with frozen(rig.everything()[:1]):  # or the supervisor would bring the embedded one straight back
            rig.broker_process().kill()
            traffic.wait_for_receipts(5)
            assert "broker" in rig.down()
        if rig.redis:
            rig.redis.kill()
            rig.redis.start()
    traffic.assert_each_graded_once()
    assert "DeprecationWarning" not in rig.service.output
    assert traffic.refusals == 0


def test_the_broker_is_emptied(rig, traffic):
    with traffic.flowing(), rig.broker_client() as broker, frozen(rig.part("worker")[:1]):
        eventually(lambda: sum(map(broker.llen, broker.keys("grader-*"))) >= 5)
        broker.flushall()
    traffic.assert_each_graded_once()


def test_the_broker_is_frozen(rig, traffic):
    with traffic.flowing(), frozen([rig.everything()[0], rig.broker_process()]):
        traffic.wait_for_receipts(8)
        assert "broker" in rig.down()
    traffic.assert_each_graded_once()
    assert traffic.refusals == 0


def test_the_database_fails(rig, traffic):
    """PostgreSQL crashes and is started again. SQLite has no server, so its files are refused more room."""
    with traffic.flowing():
        child_amid_an_answer(rig, traffic)
        with crashed(rig.postgres) if rig.postgres else no_room_for(rig.part("web") + rig.part("worker")):
            refused = traffic.post("unlucky", f"{RIGHT}// no receipt")
            eventually(lambda: traffic.refusals >= 30, progress=lambda: traffic.refusals)
    assert (refused.status_code, "id" in refused.json()) == (503, False)
    assert not traffic.rows(select(Submission.id).where(Submission.answer.contains("no receipt")))
    traffic.assert_each_graded_once()


@contextmanager
def crashed(postgres):
    postgres.crash()
    try:
        yield
    finally:
        postgres.start()


@contextmanager
def no_room_for(processes):
    if not hasattr(psutil.Process, "rlimit"):
        pytest.skip("only Linux can limit another process's files")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    for process in processes:
        process.rlimit(resource.RLIMIT_FSIZE, (0, before[1]))
    try:
        yield
    finally:
        for process in processes:
            process.rlimit(resource.RLIMIT_FSIZE, before)


def test_all_of_serve_is_killed_and_started_again(rig, traffic):
    with traffic.flowing():
        child_amid_an_answer(rig, traffic)
        processes = rig.everything()
        kill(processes)
        eventually(lambda: all(map(is_gone, processes)))
        rig.start()
    traffic.assert_each_graded_once(may_resend=True)
    assert traffic.refusals > 0
