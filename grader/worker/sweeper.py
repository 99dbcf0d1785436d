"""The chores beside grading: ringing again for what is waiting, regrades, deliveries and mail."""

import logging
import threading
import time
from collections.abc import Callable

from sqlalchemy.exc import DBAPIError

from grader.courses.grades.regrading import apply_next_batch
from grader.lms.lti.upkeep import catch_up_next_column, sync_next_context
from grader.mail.sending import send_next
from grader.monitoring.health import HEARTBEAT_GAP, queue_health
from grader.outboxes.deliveries import forget_old_deliveries
from grader.outboxes.jobs import count_free_jobs
from grader.outboxes.waking import Doorbell
from grader.store.database import Database
from grader.store.settings import Settings
from grader.store.tables.base import now
from grader.worker.delivery_sender import Courier

_PAUSE_SECONDS = 1
_BREATHER_SECONDS = 0.1  # lets submissions have SQLite's one write lock between batches
_TIDYING_SECONDS = 300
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
    courier = Courier(settings, database)

    def apply_regrades() -> float:
        with database.session() as session:
            return _BREATHER_SECONDS if apply_next_batch(session) else _PAUSE_SECONDS

    def send_mail() -> float:
        with database.session() as session:
            return 0 if send_next(session, settings) else _PAUSE_SECONDS

    def tidy() -> float:
        with database.session.begin() as session:
            forget_old_deliveries(session)
        return _TIDYING_SECONDS

    def catch_up_lms_columns() -> float:
        with database.session() as session:
            return _BREATHER_SECONDS if catch_up_next_column(session) else _PAUSE_SECONDS

    def sync_with_lms() -> float:
        with database.session() as session:
            return _BREATHER_SECONDS if sync_next_context(session, settings) else _PAUSE_SECONDS

    def ring() -> float:
        sweep(database, doorbell)
        return _PAUSE_SECONDS

    # A thread each, so that a broker that hangs holds up no delivery.
    for chore in (courier.do_round, apply_regrades, send_mail, tidy, catch_up_lms_columns, sync_with_lms):
        threading.Thread(target=repeat, args=(chore,), daemon=True).start()
    repeat(ring)


def repeat(chore: Callable[[], float]) -> None:
    """A chore returns the seconds until its next round. One that fails is simply done again."""
    while True:
        seconds: float = _PAUSE_SECONDS
        try:
            seconds = chore()
        except DBAPIError as error:
            cause = type(error.orig).__name__
            log.warning("the database failed", extra={"chore": chore.__name__, "cause": cause})
        except Exception:
            log.exception("a round failed", extra={"chore": chore.__name__})
        time.sleep(seconds)
