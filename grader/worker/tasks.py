"""The Celery worker."""

import gc
import resource
import time
import warnings
from contextlib import suppress
from datetime import timedelta

from celery import Celery
from celery.exceptions import SecurityWarning
from celery.signals import worker_process_init

from grader.courses.grades.results import grade_next
from grader.exercises.registry import KINDS, kind_class
from grader.monitoring.health import HEARTBEAT_GAP, record_heartbeat
from grader.outboxes.waking import GRADE_TASK, make_celery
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
        worker_max_memory_per_child=settings.task_megabytes * 1024 // 2,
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

    def prepare_child(**_signal: object) -> None:
        database.engine.dispose(close=False)  # a forked child must not use its parent's connections
        _cap_memory(settings.task_megabytes)

    worker_process_init.connect(prepare_child, weak=False)
    return celery


def _cap_memory(megabytes: int) -> None:
    """Past the cap a task gets MemoryError. Celery's own setting only acts once the task is over."""
    with suppress(ValueError):  # macOS refuses, as does a system whose own cap is lower
        resource.setrlimit(
            resource.RLIMIT_DATA, (megabytes << 20, resource.getrlimit(resource.RLIMIT_DATA)[1])
        )


def run_worker(settings: Settings) -> None:
    for kind in KINDS:
        kind_class(kind)  # imported before the fork, so that no student waits for it
    gc.freeze()  # or each full collection walks every imported module, amid a task
    warnings.simplefilter("ignore", SecurityWarning)  # about pickle as root; only JSON is accepted
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    make_worker(settings).worker_main(["--quiet", "worker", "--pool=prefork", *quiet])
