"""Figures for Prometheus. They come from the database, so every web process gives the same ones."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from math import ceil, nan
from typing import get_args

from prometheus_client import generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.courses.grades.counting import AWAITS_REVIEW
from grader.monitoring.health import queue_health
from grader.monitoring.row_counts import count_rows
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery, DeliveryState
from grader.store.tables.work import IS_UNSETTLED, Result, Status, Submission

_RECENT = timedelta(minutes=5)
_MOST_SAMPLES = 2000


def metrics_text(session: Session) -> bytes:
    return generate_latest(_Figures(session))


@dataclass(eq=False)
class _Figures(Collector):
    session: Session

    def collect(self) -> Iterator[Metric]:
        session, queue = self.session, queue_health(self.session)
        depth = {"answer": queue.waiting, "regrade": queue.regrading}
        yield _by("job", depth, "queue_depth", "Gradings still to be done.")
        yield _one(_age(queue.oldest_waiting_since), "queue_wait_seconds", "The longest current wait.")
        yield _one(queue.worker_alive, "worker_up", "Whether a worker has been heard from lately.")
        yield _by("quantile", _latency(session), "latency_seconds", "Receipt to result, last five minutes.")
        yield _one(queue.sweeper_alive, "sweeper_up", "Whether a sweeper has been heard from lately.")
        silences = {worker.name: _age(worker.seen_at) for worker in queue.workers}
        yield _by("worker", silences, "worker_silence_seconds", "Time since each worker's heartbeat.")
        yield _one(len(queue.start_failures), "failing_parts", "Processes that keep dying as they start.")
        yield _by("status", _submissions(session), "submissions", "Stored submissions.")
        yield _by("state", _deliveries(session), "deliveries", "Stored webhook and LMS deliveries.")
        to_review = session.scalars(select(func.count()).where(IS_UNSETTLED, AWAITS_REVIEW)).one()
        yield _one(to_review, "awaiting_review", "Failed or undecided submissions that staff must settle.")


def _submissions(session: Session) -> dict[str, int]:
    unsettled = select(Submission.status, func.count()).where(IS_UNSETTLED).group_by(Submission.status)
    counts = dict.fromkeys(get_args(Status), 0) | dict(session.execute(unsettled).all())
    return _with_the_rest_as("graded", counts, count_rows(session, Submission))


def _deliveries(session: Session) -> dict[str, int]:
    counts = dict.fromkeys(get_args(DeliveryState), 0)
    undelivered = select(Delivery.state, func.count()).where(
        Delivery.state.in_(counts.keys() - {"delivered"})
    )
    counts |= dict(session.execute(undelivered.group_by(Delivery.state)).all())
    return _with_the_rest_as("delivered", counts, count_rows(session, Delivery))


def _with_the_rest_as(commonest: str, counts: dict[str, int], total: int) -> dict[str, int]:
    """Work out the largest group from the total, so that its rows are never read."""
    others = sum(count for group, count in counts.items() if group != commonest)
    return counts | {commonest: max(0, total - others)}


def _age(moment: datetime | None) -> float:
    return (now() - moment).total_seconds() if moment else 0


def _latency(session: Session) -> dict[str, float]:
    firsts = select(Submission.received_at, Result.created_at).join(Result).where(Result.regrade_id.is_(None))
    latest, since = session.execute(firsts.order_by(Result.id.desc()).limit(_MOST_SAMPLES)), now() - _RECENT
    waits = sorted((graded - received).total_seconds() for received, graded in latest if graded > since)
    return {str(share): waits[ceil(share * len(waits)) - 1] if waits else nan for share in (0.5, 0.95, 0.99)}


def _one(value: float, name: str, meaning: str) -> Metric:
    return GaugeMetricFamily(f"grader_{name}", meaning, value)


def _by(label: str, values: Mapping[str, float], name: str, meaning: str) -> Metric:
    family = GaugeMetricFamily(f"grader_{name}", meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family
