"""Waking a worker through the broker. A ring carries no data, so losing one loses nothing."""

import logging
import os
import tempfile
import time
from hashlib import sha256
from pathlib import Path
from urllib.parse import quote

from celery import Celery

from grader.store.database import Database
from grader.store.secrets import generated_secret
from grader.store.settings import Settings

GRADE_TASK = "grader.grade_next"

_LONGEST_SOCKET_PATH = 100  # macOS allows 104 bytes and Linux 108
_PAUSE_SECONDS = 2

log = logging.getLogger(__name__)


def embedded_socket(settings: Settings) -> Path:
    path = settings.data / "broker" / "socket"
    if len(bytes(path)) <= _LONGEST_SOCKET_PATH:
        return path
    digest = sha256(bytes(path)).hexdigest()[:12]
    return Path(tempfile.gettempdir()) / f"grader-{os.getuid()}-{digest}" / "socket"


def make_celery(settings: Settings, database: Database) -> Celery:
    broker = settings.broker_url or f"redis+socket://{quote(str(embedded_socket(settings)))}"
    celery = Celery("grader", broker=broker, set_as_current=False)
    celery.conf.update(
        # A name of its own lets several installations share one Redis.
        task_default_queue=f"grader-{generated_secret(database, 'queue')[:12]}",
        task_ignore_result=True,
        task_publish_retry=False,
        broker_transport_options={"socket_timeout": 2, "socket_connect_timeout": 1, "max_retries": 0},
    )
    return celery


class Doorbell:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._celery = make_celery(settings, database)
        self._paused_until = 0.0

    def ring(self, times: int = 1) -> None:
        """Never raises: the sweeper rings again for whatever is left waiting."""
        if time.monotonic() < self._paused_until:
            return
        try:
            for _ in range(times):
                self._celery.send_task(GRADE_TASK)
        except Exception as error:
            # Pause, so that a broker that hangs holds up one request and not each of them.
            self._paused_until = time.monotonic() + _PAUSE_SECONDS
            log.warning("the broker cannot be reached", extra={"cause": type(error).__name__})

    def unanswered(self) -> int | None:
        """Rings that no worker has taken yet; None when the broker cannot be reached."""
        try:
            with self._celery.connection_for_write() as connection:
                return int(connection.default_channel.client.llen(self._celery.conf.task_default_queue))
        except Exception:
            return None
