"""Figures for Prometheus. They come from the database, so every web process gives the same ones."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from math import ceil, nan
from typing import Any, get_args

from prometheus_client import generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from sqlalchemy import func, select
from sqlalchemy.orm import QueryableAttribute, Session

from grader.courses.grades.counting import AWAITS_REVIEW
from grader.monitoring.health import queue_health
from grader.store.tables.base import now
from grader.store.tables.integrations import Delivery, DeliveryState
from grader.store.tables.work import Result, Status, Submission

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
        submissions = _tally(session, Submission.status, get_args(Status))
        yield _by("status", submissions, "submissions", "Stored submissions.")
        deliveries = _tally(session, Delivery.state, get_args(DeliveryState))
        yield _by("state", deliveries, "deliveries", "Stored webhook and LMS deliveries.")
        unsettled = session.scalars(select(func.count()).where(AWAITS_REVIEW)).one()
        yield _one(unsettled, "awaiting_review", "Failed or undecided submissions that staff must settle.")


def _tally(session: Session, column: QueryableAttribute[Any], values: Iterable[str]) -> dict[str, int]:
    return dict.fromkeys(values, 0) | dict(
        session.execute(select(column, func.count()).group_by(column)).all()
    )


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
