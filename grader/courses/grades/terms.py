"""An assignment's dates, attempts and feedback, as they apply to one student."""

import math
import tomllib
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import Literal
from zoneinfo import ZoneInfo

from grader.exercises.report import FEEDBACK_LEVELS, FeedbackLevel
from grader.exercises.terms import Terms
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.work import Grade


@dataclass(frozen=True)
class StudentTerms:
    """An assignment's `Terms` with dates in UTC, and with a student's extension and extra attempts."""

    zone: ZoneInfo
    opens: datetime | None
    due: datetime | None
    closes: datetime | None
    attempts: int | None
    points: float
    late_penalty: float
    counts: Literal["best", "last"]
    feedback: FeedbackLevel
    feedback_after_close: FeedbackLevel | None

    def has_opened(self, moment: datetime) -> bool:
        return self.opens is None or moment >= self.opens

    def has_closed(self, moment: datetime) -> bool:
        return self.closes is not None and moment > self.closes

    def days_late(self, moment: datetime) -> int:
        """How many days late, rounded up. Each day ends at the due date's time of day."""
        if self.due is None or moment <= self.due:
            return 0
        return max(1, math.ceil(_on_the_clock(self.due, moment, self.zone) / timedelta(days=1)))

    def after_penalty(self, score: float, received_at: datetime) -> float:
        return self._less(score, self.days_late(received_at))

    def is_full_credit(self, score: float | None, days_late: int) -> bool:
        """Whether the score is full marks, apart from any late penalty."""
        return score is not None and score > 0 and score >= self._less(1, days_late)

    def _less(self, score: float, days_late: int) -> float:
        return round(score * (1 - min(1, days_late * self.late_penalty / 100)), 6)

    def feedback_at(self, moment: datetime) -> FeedbackLevel:
        level = self.feedback
        if not self.has_closed(moment):
            return level
        later = self.feedback_after_close or ("counterexamples" if level == "none" else level)
        return max(level, later, key=FEEDBACK_LEVELS.index)


def stated_terms(assignment: CourseAssignment) -> Terms:
    """The terms as the assignment's file states them."""
    return _read_terms(assignment.source)


@lru_cache(maxsize=1024)
def _read_terms(source: str) -> Terms:
    return Terms.model_validate(tomllib.loads(source))


def terms_of(assignment: CourseAssignment, grade: Grade | None = None) -> StudentTerms:
    """The class's terms or, given a grade, that student's. An extension moves the closing date too."""
    stated, zone = stated_terms(assignment), ZoneInfo(assignment.course.time_zone)
    opens, due, closes = (_in_utc(moment, zone) for moment in (stated.opens, stated.due, stated.closes))
    due, closes = due or closes, closes or due
    if grade and grade.extended_due and due and closes and grade.extended_due > due:
        moved = closes.astimezone(zone) + _on_the_clock(due, grade.extended_due, zone)
        due, closes = grade.extended_due, max(grade.extended_due, moved.astimezone(UTC))
    attempts = stated.attempts and stated.attempts + (grade.extra_attempts if grade else 0)
    shared = stated.points, stated.late_penalty, stated.counts, stated.feedback, stated.feedback_after_close
    return StudentTerms(zone, opens, due, closes, attempts, *shared)


def _on_the_clock(start: datetime, end: datetime, zone: ZoneInfo) -> timedelta:
    """The wall-clock time between two moments: noon to noon is a day, even if the clocks change."""
    return end.astimezone(zone).replace(tzinfo=None) - start.astimezone(zone).replace(tzinfo=None)


def _in_utc(moment: datetime | None, zone: ZoneInfo) -> datetime | None:
    return moment and moment.replace(tzinfo=moment.tzinfo or zone).astimezone(UTC)
