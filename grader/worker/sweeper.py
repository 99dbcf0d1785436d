"""Rings again for whatever is waiting, so nothing depends on the broker's memory, and applies regrades."""

import logging
import time

from sqlalchemy.exc import DBAPIError

from grader.courses.doorbell import Doorbell
from grader.courses.health import HEARTBEAT_GAP, queue_health
from grader.courses.jobs import count_free_jobs
from grader.courses.regrading import apply_next_batch
from grader.store.database import Database
from grader.store.settings import Settings
from grader.store.tables.base import now

_PAUSE_SECONDS = 1
_BREATHER_SECONDS = 0.1  # lets submissions have SQLite's one write lock between batches
_MOST_RINGS = 500

log = logging.getLogger(__name__)


def sweep(database: Database, doorbell: Doorbell) -> None:
    with database.session() as session:
        wanted = min(count_free_jobs(session), _MOST_RINGS)
        seen_at = queue_health(session).worker_seen_at
    if seen_at is None or now() - seen_at > HEARTBEAT_GAP:
        wanted = max(wanted, 1)  # an idle worker shows that it is alive by answering
    if wanted and (unanswered := doorbell.unanswered()) is not None:
        doorbell.ring(wanted - unanswered)


def run_sweeper(settings: Settings) -> None:
    database = Database(settings)
    doorbell = Doorbell(settings, database)
    while True:
        try:
            sweep(database, doorbell)
            with database.session() as session:
                if apply_next_batch(session):
                    time.sleep(_BREATHER_SECONDS)
                    continue
        except DBAPIError as error:
            log.warning("the database cannot be reached", extra={"cause": type(error.orig).__name__})
        time.sleep(_PAUSE_SECONDS)
