"""The Celery worker and its one task, which grades the next job in the database."""

import gc
import resource
import warnings
from contextlib import suppress
from datetime import timedelta

from billiard.process import current_process
from celery import Celery
from celery.exceptions import SecurityWarning
from celery.signals import worker_init, worker_process_init

from grader.courses.grades import results
from grader.exercises.registry import KINDS, kind_class
from grader.outboxes.waking import GRADE_TASK, make_celery
from grader.store.database import Database, sqlite_file
from grader.store.schema import existing_database
from grader.store.settings import Settings
from grader.worker.heartbeat import heartbeat_step

# So many of a worker's processes keep a PostgreSQL connection open. The others connect for each
# transaction, so that ten workers fit into PostgreSQL's default of 100 connections.
KEPT_CONNECTIONS = 4


class GradingError(Exception):
    """Makes a failed grading a failed task. The job's own retries are not Celery's business."""


def make_app(settings: Settings) -> Celery:
    existing_database(settings).engine.dispose()
    # The main process keeps no connection open, so the children that it forks inherit none.
    database = Database(settings, pool_size=0)
    app = make_celery(settings, database)
    app.conf.update(
        task_soft_time_limit=settings.task_seconds,
        task_time_limit=settings.task_seconds + 2,
        # Affects no task of ours, but without it every loss of the broker logs a long warning.
        worker_cancel_long_running_tasks_on_connection_loss=True,
        worker_concurrency=settings.worker_processes,
        worker_hijack_root_logger=False,
        worker_max_memory_per_child=settings.task_megabytes * 1024 // 2,
        worker_prefetch_multiplier=1,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
    )
    app.steps["consumer"].add(heartbeat_step(database))
    # Longer than the hard time limit, so that a job is not given out again while it can still finish.
    lease = timedelta(seconds=settings.task_seconds + 4)

    def grade_next() -> str:
        with database.session() as session:
            grading = results.grade_next(session, lease)
        if grading is None:
            return "no job was waiting"
        if grading.failure:
            raise GradingError(f"submission {grading.submission_id}: {grading.failure}")
        return f"submission {grading.submission_id}: {grading.verdict}"

    # `throws` keeps Celery from logging a failure that is logged already.
    app.task(grade_next, name=GRADE_TASK, throws=(GradingError,), shared=False)

    def prepare_child(**_signal: object) -> None:
        nonlocal database
        if sqlite_file(settings) or getattr(current_process(), "index", 0) < KEPT_CONNECTIONS:
            database = Database(settings, pool_size=1)
        _cap_memory(settings.task_megabytes)

    worker_init.connect(_load_kinds)
    worker_process_init.connect(prepare_child, weak=False)
    return app


def _load_kinds(**_signal: object) -> None:
    for kind in KINDS:
        kind_class(kind)  # imported before the fork, so that no student waits for it
    gc.freeze()  # or each full collection walks every imported module, in the middle of a task


def _cap_memory(megabytes: int) -> None:
    """Make a task that passes the cap raise MemoryError. Celery's own setting acts only after a task."""
    with suppress(ValueError):  # macOS refuses, as does a system whose own cap is lower
        resource.setrlimit(
            resource.RLIMIT_DATA, (megabytes << 20, resource.getrlimit(resource.RLIMIT_DATA)[1])
        )


def run_worker(settings: Settings, name: str) -> None:
    warnings.simplefilter("ignore", SecurityWarning)  # about pickle as root; only JSON is accepted
    options = ["--pool=prefork", f"--hostname={name}", "--without-gossip", "--without-mingle"]
    make_app(settings).worker_main(["--quiet", "worker", *options])
