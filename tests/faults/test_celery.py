"""A worker that is started and watched with Celery's own commands."""

import queue
import threading
from contextlib import suppress

from celery import Celery

from grader.monitoring.health import queue_health
from grader.store.secrets import generated_secret
from grader.store.settings import Settings
from tests.support.classroom import RIGHT
from tests.support.servers import own_redis
from tests.support.service import STALL_SECONDS, run_grader, running, troublemaker

APP = ("-A", "grader.worker.app")


def listen(outsider):
    """A queue that receives the workers' events, as Flower does."""
    events = queue.SimpleQueue()

    def capture():
        with suppress(Exception), outsider.connection() as connection:  # ends with the broker
            outsider.events.Receiver(connection, handlers={"*": events.put}).capture()

    threading.Thread(target=capture, daemon=True).start()
    events.get(timeout=STALL_SECONDS)  # a worker's heartbeat, so nothing later is missed
    return events


def test_a_failed_grading_is_a_failed_task(settings, database, classroom, session):
    with own_redis() as redis, troublemaker():
        settings = settings.model_copy(update={"broker_url": redis.url, "worker_processes": 1})
        with running(settings, *APP, "worker", "--task-events", "-n", "one@here", program="celery") as worker:
            worker.wait_until(lambda: queue_health(session).worker_alive)
            ping = ("inspect", "ping", "--destination", "one@here", "--timeout", STALL_SECONDS)
            assert "pong" in run_grader(settings, *APP, *ping, program="celery").stdout

            outsider = Celery(broker=redis.url, set_as_current=False)
            events = listen(outsider)

            def outcome(answer):
                number = classroom.submit(classroom.assignment(), classroom.person(), answer).id
                # The task and the queue are named as the first release named them.
                name = f"grader-{generated_secret(database, 'queue')[:12]}"
                outsider.send_task("grader.grade_next", queue=name)
                while True:
                    event = events.get(timeout=STALL_SECONDS)
                    if event["type"] in ("task-succeeded", "task-failed"):
                        return number, event

            number, event = outcome(RIGHT)
            assert (event["type"], event["result"]) == ("task-succeeded", f"'submission {number}: correct'")
            number, event = outcome(f"{RIGHT}// hog")
            assert event["type"] == "task-failed"
            assert f"submission {number}: Grading failed with MemoryError" in event["exception"]
    assert queue_health(session).workers == []


def test_celery_creates_no_database_and_says_so_in_one_line(tmp_path):
    run = run_grader(Settings(data=tmp_path / "none"), *APP, "inspect", "ping", program="celery")
    (line,) = run.stderr.splitlines()
    assert (run.returncode, "no grader database" in line, list(tmp_path.iterdir())) == (1, True, [])
