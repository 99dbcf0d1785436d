"""How a class did on one assignment."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime, time, timedelta
from typing import Literal, NamedTuple
from zoneinfo import ZoneInfo

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.courses.grades.counting import IS_CLASS_WORK
from grader.store.tables.work import Submission

Unit = Literal["hour", "day", "week", "month"]

SCORE_BANDS = 10
MOST_ATTEMPTS_TOLD_APART = 6

_MOST_PERIODS = 72
_LENGTHS: dict[Unit, timedelta] = {
    "hour": timedelta(hours=1),
    "day": timedelta(days=1),
    "week": timedelta(weeks=1),
    "month": timedelta(days=30),
}


class Sent(NamedTuple):
    student_id: int
    received_at: datetime
    correct: bool
    spent: bool


class Period(NamedTuple):
    start: datetime  # in the course's time zone
    correct: int
    other: int


class Activity(NamedTuple):
    unit: Unit
    periods: list[Period]
    end: datetime


def answers_sent(session: Session, assignment_id: int) -> list[Sent]:
    """Students' submissions, oldest first. One that staff gave full points counts as correct."""
    score = func.coalesce(Submission.staff_score, Submission.score)
    rows = session.execute(
        select(Submission.enrolment_id, Submission.received_at, score, Submission.status, Submission.verdict)
        .join(Submission.enrolment)
        .where(Submission.assignment_id == assignment_id, IS_CLASS_WORK)
        .order_by(Submission.received_at, Submission.id)
    )
    return [
        Sent(student_id, received_at, score == 1, status != "failed" and verdict != "unreadable")
        for student_id, received_at, score, status, verdict in rows
    ]


def score_distribution(scores: Sequence[float]) -> list[int]:
    """Count the scores in each tenth of the range. A last, extra band counts full scores."""
    bands = Counter(int(round(score * SCORE_BANDS, 6)) for score in scores)
    return [bands[band] for band in range(SCORE_BANDS + 1)]


def attempts_until_correct(sent: Sequence[Sent]) -> Counter[int | None]:
    """Count students by the attempts they needed. The key None counts those with no correct answer."""
    used: Counter[int] = Counter()
    needed: dict[int, int | None] = {}
    for one in sent:
        used[one.student_id] += one.spent or one.correct
        if needed.get(one.student_id) is None:
            attempt = min(used[one.student_id], MOST_ATTEMPTS_TOLD_APART)
            needed[one.student_id] = attempt if one.correct else None
    return Counter(needed.values())


def activity(sent: Sequence[Sent], zone: ZoneInfo) -> Activity:
    """Count submissions per hour, day, week or month: the finest that fits a chart. `sent` is not empty."""
    first, last = sent[0].received_at, sent[-1].received_at
    fitting = [unit for unit, length in _LENGTHS.items() if (last - first) / length < _MOST_PERIODS]
    unit: Unit = fitting[0] if fitting else "month"
    counts: dict[datetime, Counter[bool]] = defaultdict(Counter)
    for one in sent:
        counts[_start_of(unit, one.received_at, zone)][one.correct] += 1
    periods, start = [], _start_of(unit, first, zone)
    while start <= last:
        periods.append(Period(start.astimezone(zone), counts[start][True], counts[start][False]))
        # One and a half periods on is inside the next one, despite short months and summer time.
        start = _start_of(unit, start + 1.5 * _LENGTHS[unit], zone)
    return Activity(unit, periods, start)


def _start_of(unit: Unit, moment: datetime, zone: ZoneInfo) -> datetime:
    """The start of the moment's hour, day, week or month. In UTC, since a local hour can occur twice."""
    local = moment.astimezone(zone)
    if unit == "hour":
        return local.replace(minute=0, second=0, microsecond=0).astimezone(UTC)
    days_in = {"day": 0, "week": local.weekday(), "month": local.day - 1}[unit]
    return datetime.combine(local.date() - timedelta(days=days_in), time(), zone).astimezone(UTC)
