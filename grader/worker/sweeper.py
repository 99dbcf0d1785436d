"""The sweeper does all background work but grading: deliveries, mail, regrades and LMS syncs.

It also wakes workers for the jobs that are still waiting. Of several sweepers, only the leader works.
"""

import logging
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from grader.courses.grades.regrading import apply_next_batch
from grader.lms.lti.upkeep import catch_up_next_column, sync_next_context
from grader.mail.sending import send_next
from grader.monitoring.health import forget_the_long_silent
from grader.monitoring.row_counts import recount_rows
from grader.outboxes.deliveries import forget_old_deliveries
from grader.outboxes.jobs import count_free_jobs
from grader.outboxes.waking import Broker, BrokerError
from grader.store.database import Database
from grader.store.settings import Settings
from grader.worker.delivery_sender import DeliverySender
from grader.worker.leadership import LEASE, resign, try_to_lead

# Does one round of some work, and returns the seconds until the next.
Round = Callable[[], float]

_IDLE_SECONDS = 1
_BETWEEN_BATCHES_SECONDS = 0.1  # lets submissions have SQLite's one write lock
_TIDYING_SECONDS = 300
_MOST_QUEUED_TASKS = 500
_POOL_SIZE = 6

log = logging.getLogger(__name__)


class Sweeper:
    def __init__(self, settings: Settings, name: str) -> None:
        self._settings, self._name = settings, name
        self._database = Database(settings, pool_size=_POOL_SIZE)
        self._broker = Broker(settings, self._database)
        self._sender = DeliverySender(settings, self._database)
        self._leading = threading.Event()

    def run(self) -> None:
        """Run until SIGTERM."""
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        rounds = {
            "waking": self._wake_workers,
            "deliveries": self._send_deliveries,
            "regrades": self._in_batches(apply_next_batch),
            "mail": self._in_batches(lambda session: send_next(session, self._settings), gap=0),
            "LMS columns": self._in_batches(catch_up_next_column),
            "LMS syncs": self._in_batches(lambda session: sync_next_context(session, self._settings)),
            "tidying": self._tidy,
        }
        # A thread each, so that a broker or a mail server that hangs holds up nothing else.
        for work, do_round in rounds.items():
            threading.Thread(target=repeat, args=(work, do_round), daemon=True).start()
        try:
            repeat("leading", self._lead_or_stand_by)
        finally:
            with suppress(DBAPIError), self._database.session.begin() as session:
                resign(session, self._name)

    def _lead_or_stand_by(self) -> float:
        with self._database.session.begin() as session:
            others_lease = try_to_lead(session, self._name)
        if others_lease is not None:
            self._leading.clear()
            self._database.engine.dispose()  # a sweeper on standby holds no connection
            return max(others_lease.total_seconds(), _IDLE_SECONDS)
        if not self._leading.is_set():
            log.info("leading", extra={"sweeper": self._name})
            self._leading.set()
        return LEASE.total_seconds() / 4

    def _session(self) -> Session:
        """Open a session, first waiting until this sweeper leads."""
        self._leading.wait()
        return self._database.session()

    def _wake_workers(self) -> float:
        with self._session() as session:
            jobs = min(count_free_jobs(session), _MOST_QUEUED_TASKS)
        if jobs:
            with suppress(BrokerError):  # the workers log it, and /readyz shows it
                self._broker.wake_workers(jobs - self._broker.queue_length())
        return _IDLE_SECONDS

    def _send_deliveries(self) -> float:
        if self._sender.is_idle:  # a sweeper that has lost the lead still records what it was sending
            self._leading.wait()
        return self._sender.do_round(claim=self._leading.is_set())

    def _in_batches(self, do_next: Callable[[Session], bool], gap: float = _BETWEEN_BATCHES_SECONDS) -> Round:
        """Make a round of `do_next`, which commits and returns whether there was anything to do."""

        def do_round() -> float:
            with self._session() as session:
                return gap if do_next(session) else _IDLE_SECONDS

        return do_round

    def _tidy(self) -> float:
        for step in (forget_old_deliveries, forget_the_long_silent, recount_rows):
            with self._session() as session:
                step(session)
                session.commit()
        return _TIDYING_SECONDS


def repeat(work: str, do_round: Round) -> None:
    """Do rounds for ever. One that fails is logged and done again."""
    while True:
        seconds: float = _IDLE_SECONDS
        try:
            seconds = do_round()
        except DBAPIError as error:
            log.warning("the database failed", extra={"work": work, "cause": type(error.orig).__name__})
        except Exception:
            log.exception("a round failed", extra={"work": work})
        time.sleep(seconds)
