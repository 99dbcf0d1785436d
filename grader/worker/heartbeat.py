"""Each worker records that it is alive, for as long as it is connected to the broker."""

import logging
from collections.abc import Callable
from typing import Any

from celery import bootsteps
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from grader.monitoring.health import HEARTBEAT_GAP, forget_worker, record_heartbeat
from grader.store.database import Database

log = logging.getLogger(__name__)


def heartbeat_step(database: Database) -> type:
    """A step for Celery's consumer. It runs in the main process, so a long grading does not delay it."""

    def write(change: Callable[[Session, str], None], worker: str) -> None:
        try:
            with database.session.begin() as session:
                change(session, worker)
        except DBAPIError as error:
            log.warning("the database failed", extra={"cause": type(error.orig).__name__})

    class DatabaseHeartbeat(bootsteps.StartStopStep):  # type: ignore[misc]
        # After remote control has started, so that a worker that counts as alive also answers a ping.
        requires = ("celery.worker.consumer.control:Control",)
        timer = None

        def start(self, consumer: Any) -> None:
            beat = (record_heartbeat, consumer.hostname)
            write(*beat)
            self.timer = consumer.timer.call_repeatedly(HEARTBEAT_GAP.total_seconds(), write, beat)

        def stop(self, consumer: Any) -> None:
            if self.timer:
                self.timer.cancel()
                self.timer = None

        def shutdown(self, consumer: Any) -> None:
            self.stop(consumer)
            write(forget_worker, consumer.hostname)

    return DatabaseHeartbeat
