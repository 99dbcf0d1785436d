"""What the database says of the workers, the sweeper and the queue, and how they record it."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from grader.store.database import get_or_create
from grader.store.tables.base import now
from grader.store.tables.service import Heartbeat, Leader, StartFailure
from grader.store.tables.work import Job, Submission

HEARTBEAT_GAP = timedelta(seconds=10)
SILENCE_ALLOWED = timedelta(seconds=45)

# A worker that died is listed for this long, so that someone notices.
_REMEMBERED_FOR = timedelta(hours=1)

# The first release's workers shared one row, which an upgraded database has until it is tidied away.
_WORKERS = select(Heartbeat.worker, Heartbeat.seen_at).where(Heartbeat.worker != "worker")


class Sighting(NamedTuple):
    """When a worker or a sweeper was last heard from."""

    name: str
    seen_at: datetime

    @property
    def is_alive(self) -> bool:
        return now() - self.seen_at < SILENCE_ALLOWED


class QueueHealth(NamedTuple):
    workers: Sequence[Sighting]
    sweeper: Sighting | None
    start_failures: Sequence[StartFailure]
    waiting: int
    oldest_waiting_since: datetime | None
    regrading: int

    @property
    def worker_seen_at(self) -> datetime | None:
        return max((worker.seen_at for worker in self.workers), default=None)

    @property
    def worker_alive(self) -> bool:
        return any(worker.is_alive for worker in self.workers)

    @property
    def sweeper_alive(self) -> bool:
        return self.sweeper is not None and self.sweeper.is_alive


def queue_health(session: Session) -> QueueHealth:
    fresh = select(func.count(), func.min(Submission.received_at)).select_from(Job).join(Submission)
    waiting, oldest = session.execute(fresh.where(Job.regrade_id.is_(None))).one()
    workers = session.execute(_WORKERS.order_by(Heartbeat.worker))
    sweeper = session.execute(select(Leader.name, Leader.seen_at).filter_by(part="sweeper")).first()
    # A supervisor renews its report at each failure, so an old one is from a supervisor that has ended.
    failures = select(StartFailure).where(StartFailure.seen_at > now() - 2 * SILENCE_ALLOWED)
    return QueueHealth(
        workers=[Sighting(*worker) for worker in workers],
        sweeper=Sighting(*sweeper) if sweeper else None,
        start_failures=session.scalars(failures.order_by(StartFailure.id)).all(),
        waiting=waiting,
        oldest_waiting_since=oldest,
        regrading=session.scalars(select(func.count(Job.regrade_id))).one(),
    )


def record_heartbeat(session: Session, worker: str) -> None:
    get_or_create(session, Heartbeat, worker=worker).seen_at = now()


def forget_worker(session: Session, worker: str) -> None:
    session.execute(delete(Heartbeat).filter_by(worker=worker))


def record_start_failures(session: Session, name: str, causes: Mapping[str, str]) -> None:
    """Replace what the supervisor called `name` reports. `causes` says why each failing part fails."""
    session.execute(delete(StartFailure).filter_by(name=name))
    for part, cause in causes.items():
        session.add(StartFailure(part=part, name=name, cause=cause, seen_at=now()))


def forget_the_long_silent(session: Session) -> None:
    for table in (Heartbeat, StartFailure):
        session.execute(delete(table).where(table.seen_at < now() - _REMEMBERED_FOR))
