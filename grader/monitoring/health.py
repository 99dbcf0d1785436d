"""Whether answers are being graded."""

from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.store.database import get_or_create
from grader.store.tables.base import now
from grader.store.tables.service import Heartbeat
from grader.store.tables.work import Job, Submission

HEARTBEAT_GAP = timedelta(seconds=10)

_SILENCE_ALLOWED = timedelta(seconds=45)


class QueueHealth(NamedTuple):
    worker_seen_at: datetime | None
    waiting: int
    oldest_waiting_since: datetime | None
    regrading: int

    @property
    def worker_alive(self) -> bool:
        return self.worker_seen_at is not None and now() - self.worker_seen_at < _SILENCE_ALLOWED


def record_heartbeat(session: Session) -> None:
    get_or_create(session, Heartbeat, part="worker").seen_at = now()


def queue_health(session: Session) -> QueueHealth:
    fresh = select(func.count(), func.min(Submission.received_at)).select_from(Job).join(Submission)
    waiting, oldest = session.execute(fresh.where(Job.regrade_id.is_(None))).one()
    regrading = session.scalars(select(func.count(Job.regrade_id))).one()
    seen_at = session.scalar(select(Heartbeat.seen_at).filter_by(part="worker"))
    return QueueHealth(seen_at, waiting, oldest, regrading)
