"""An assignment's dates, attempts and feedback, as they apply to one student."""

import math
import tomllib
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from grader.exercises.report import FEEDBACK_LEVELS, FeedbackLevel
from grader.exercises.terms import Terms
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.work import Grade


@dataclass(frozen=True)
class StudentTerms:
    policy: Terms
    zone: ZoneInfo
    opens: datetime | None
    due: datetime | None
    closes: datetime | None
    attempts: int | None

    def has_opened(self, moment: datetime) -> bool:
        return self.opens is None or moment >= self.opens

    def has_closed(self, moment: datetime) -> bool:
        return self.closes is not None and moment > self.closes

    def days_late(self, moment: datetime) -> int:
        """Days begun, each ending at the due date's time of day."""
        if self.due is None or moment <= self.due:
            return 0
        return max(1, math.ceil(_on_the_clock(self.due, moment, self.zone) / timedelta(days=1)))

    def after_penalty(self, score: float, received_at: datetime) -> float:
        return self._less(score, self.days_late(received_at))

    def is_full_credit(self, score: float | None, days_late: int) -> bool:
        """Whether only lateness, if anything, has cost points."""
        return score is not None and score > 0 and score >= self._less(1, days_late)

    def _less(self, score: float, days_late: int) -> float:
        return round(score * (1 - min(1, days_late * self.policy.late_penalty / 100)), 6)

    def feedback_at(self, moment: datetime) -> FeedbackLevel:
        level = self.policy.feedback
        if not self.has_closed(moment):
            return level
        later = self.policy.feedback_after_close or ("counterexamples" if level == "none" else level)
        return max(level, later, key=FEEDBACK_LEVELS.index)


def policy_of(assignment: CourseAssignment) -> Terms:
    return _read_policy(assignment.source)


@lru_cache(maxsize=1024)
def _read_policy(source: str) -> Terms:
    return Terms.model_validate(tomllib.loads(source))


def terms_of(assignment: CourseAssignment, grade: Grade | None = None) -> StudentTerms:
    """The class's terms, or with a grade that student's. An extension moves the late period with it."""
    policy, zone = policy_of(assignment), ZoneInfo(assignment.course.time_zone)
    opens, due, closes = (_in_utc(moment, zone) for moment in (policy.opens, policy.due, policy.closes))
    due, closes = due or closes, closes or due
    if grade and grade.extended_due and due and closes and grade.extended_due > due:
        moved = closes.astimezone(zone) + _on_the_clock(due, grade.extended_due, zone)
        due, closes = grade.extended_due, max(grade.extended_due, moved.astimezone(UTC))
    attempts = policy.attempts and policy.attempts + (grade.extra_attempts if grade else 0)
    return StudentTerms(policy, zone, opens, due, closes, attempts)


def _on_the_clock(start: datetime, end: datetime, zone: ZoneInfo) -> timedelta:
    """From noon to noon is one day, even if summer time begins or ends between them."""
    return end.astimezone(zone).replace(tzinfo=None) - start.astimezone(zone).replace(tzinfo=None)


def _in_utc(moment: datetime | None, zone: ZoneInfo) -> datetime | None:
    return moment and moment.replace(tzinfo=moment.tzinfo or zone).astimezone(UTC)
