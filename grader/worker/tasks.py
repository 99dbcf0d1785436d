"""The Celery worker."""

import time
from datetime import timedelta

from celery import Celery
from celery.signals import worker_process_init

from grader.courses.doorbell import GRADE_TASK, make_celery
from grader.courses.grading import grade_next
from grader.courses.health import HEARTBEAT_GAP, record_heartbeat
from grader.store.database import Database
from grader.store.settings import Settings


def make_worker(settings: Settings) -> Celery:
    database = Database(settings)
    celery = make_celery(settings, database)
    celery.conf.update(
        task_soft_time_limit=settings.task_seconds,
        task_time_limit=settings.task_seconds + 2,
        worker_concurrency=settings.worker_processes,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_prefetch_multiplier=1,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
    )
    # Longer than the hard time limit, so that a job is not given out again while it can still finish.
    lease = timedelta(seconds=settings.task_seconds + 4)
    next_heartbeat = 0.0

    def answer_the_door() -> None:
        nonlocal next_heartbeat
        with database.session() as session:
            if time.monotonic() >= next_heartbeat:
                record_heartbeat(session)
                next_heartbeat = time.monotonic() + HEARTBEAT_GAP.total_seconds() / 2
            grade_next(session, lease)

    celery.task(name=GRADE_TASK)(answer_the_door)
    # A forked child must not use its parent's connections.
    worker_process_init.connect(lambda **_: database.engine.dispose(close=False), weak=False)
    return celery


def run_worker(settings: Settings) -> None:
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    make_worker(settings).worker_main(["--quiet", "worker", "--pool=prefork", *quiet])
