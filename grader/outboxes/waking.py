"""Waking workers through the broker: Redis, or the embedded Valkey.

Each message is a Celery task with no arguments, which makes a worker take the next job from the database.
A lost message loses no work, because the sweeper sends another for every job that is still waiting.
"""

import logging
import os
import tempfile
import time
from hashlib import sha256
from pathlib import Path
from urllib.parse import parse_qsl, quote, urlencode

from celery import Celery

from grader.store.database import Database
from grader.store.secrets import generated_secret
from grader.store.settings import ServiceError, Settings

# Never rename it: messages that an earlier release queued carry this name.
GRADE_TASK = "grader.grade_next"

_LONGEST_SOCKET_PATH = 100  # macOS allows 104 bytes and Linux 108
_PAUSE_SECONDS = 2

log = logging.getLogger(__name__)


def embedded_socket(settings: Settings) -> Path:
    """The embedded broker's socket: in the data folder, unless that path is too long for a socket."""
    path = settings.data / "broker" / "socket"
    if len(bytes(path)) <= _LONGEST_SOCKET_PATH:
        return path
    digest = sha256(bytes(path)).hexdigest()[:12]
    return Path(tempfile.gettempdir()) / f"grader-{os.getuid()}-{digest}" / "socket"


def _broker_url(settings: Settings) -> str:
    url = settings.broker_url or f"redis+socket://{quote(str(embedded_socket(settings)))}"
    if not url.startswith("rediss://"):
        return url
    # Kombu checks no certificate unless the URL asks for it.
    address, _, query = url.partition("?")
    options = {"ssl_cert_reqs": "required", **dict(parse_qsl(query))}
    if not options["ssl_cert_reqs"].lower().endswith("none"):
        options.setdefault("ssl_check_hostname", "true")
    return f"{address}?{urlencode(options)}"


def make_celery(settings: Settings, database: Database) -> Celery:
    """A Celery application with the settings that senders and workers share."""
    celery = Celery("grader", broker=_broker_url(settings), set_as_current=False)
    celery.conf.update(
        # A queue of its own lets several installations share one Redis.
        task_default_queue=f"grader-{generated_secret(database, 'queue')[:12]}",
        task_ignore_result=True,
        task_publish_retry=False,
        broker_transport_options={"socket_timeout": 2, "socket_connect_timeout": 1, "max_retries": 0},
    )
    return celery


class BrokerError(ServiceError):
    """The broker cannot be reached."""


class Broker:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._celery = make_celery(settings, database)
        self._paused_until = 0.0

    def wake_workers(self, jobs: int = 1) -> None:
        """Send a task for each of so many jobs. A failure is only logged, as the sweeper tries again."""
        if time.monotonic() < self._paused_until:
            return
        try:
            for _ in range(jobs):
                self._celery.send_task(GRADE_TASK)
        except Exception as error:
            # Pause, so that a broker that hangs holds up one request and not each of them.
            self._paused_until = time.monotonic() + _PAUSE_SECONDS
            log.warning("the broker cannot be reached", extra={"cause": type(error).__name__})

    def queue_length(self) -> int:
        """Count the tasks that no worker has taken yet, or raise `BrokerError`."""
        try:
            with self._celery.connection_for_write() as connection:
                return int(connection.default_channel.client.llen(self._celery.conf.task_default_queue))
        except Exception as error:
            raise BrokerError(f"Cannot reach the broker: {error}") from error
