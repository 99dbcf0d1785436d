"""Sends deliveries.

Each round records what has been tried and leases what is due, all in one transaction, so a burst takes
little of SQLite's write lock. The sending is done by threads, of which each receiver gets only a few.
"""

import random
import threading
import time
from queue import SimpleQueue

from grader.lms.channels import try_delivery
from grader.lms.delivering import Lease, Outcome, destinations_due, lease_deliveries, settle
from grader.store.database import Database
from grader.store.settings import Settings

THREADS_PER_RECEIVER = 6

_MOST_THREADS = 240  # two sockets each, within the usual limit of 1,024 open files
_DELIVERIES_PER_THREAD = 16
_BATCH_SECONDS = 2  # after this a thread hands back what it has not begun, for others to send
_ROUND_SECONDS = 0.2


class DeliverySender:
    def __init__(self, settings: Settings, database: Database) -> None:
        self._settings, self._database = settings, database
        self._threads: list[threading.Thread] = []
        self._finished: SimpleQueue[tuple[Lease, Outcome]] = SimpleQueue()
        self._unrecorded: dict[Lease, Outcome] = {}  # kept until the database has taken them

    @property
    def is_idle(self) -> bool:
        return not (self._threads or self._unrecorded)

    def do_round(self, *, claim: bool = True) -> float:
        """Record what was sent and, if `claim`, start on what is due. Return the seconds until the next."""
        self._threads = [thread for thread in self._threads if thread.is_alive()]
        while not self._finished.empty():
            lease, outcome = self._finished.get()
            self._unrecorded[lease] = outcome
        threads: list[threading.Thread] = []
        with self._database.session.begin() as session:
            recorded = settle(session, self._unrecorded)
            destinations = destinations_due(session) if claim else []
            random.shuffle(destinations)  # when threads run short, nobody is always last
            for destination in destinations:
                if free := self._free_threads(destination, len(threads)):
                    leases = lease_deliveries(session, destination, free * _DELIVERIES_PER_THREAD)
                    threads += [self._thread(destination, leases[i::free]) for i in range(len(leases[:free]))]
        for lease in recorded:
            del self._unrecorded[lease]
        for thread in threads:
            thread.start()
            self._threads.append(thread)
        return _ROUND_SECONDS

    def _free_threads(self, destination: str, starting: int) -> int:
        busy = sum(thread.name == destination for thread in self._threads)
        return min(THREADS_PER_RECEIVER - busy, _MOST_THREADS - len(self._threads) - starting)

    def _thread(self, destination: str, leases: list[Lease]) -> threading.Thread:
        stop_at = time.monotonic() + _BATCH_SECONDS
        return threading.Thread(target=self._send, args=(leases, stop_at), name=destination, daemon=True)

    def _send(self, leases: list[Lease], stop_at: float) -> None:
        for lease in leases:
            outcome = Outcome("untried")
            if time.monotonic() < stop_at:
                outcome = try_delivery(self._settings, self._database, lease)
            if outcome.pause:
                stop_at = 0
            self._finished.put((lease, outcome))
