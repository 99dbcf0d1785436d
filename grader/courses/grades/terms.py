"""An assignment's dates, attempts and feedback, as they apply to one student.

Nothing else compares a time with a deadline, or works out what an extension or an extra attempt allows.
"""

import tomllib
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Literal
from zoneinfo import ZoneInfo

from grader.courses.errors import RefusalError
from grader.exercises.homework import combined, parse_homework, shared_terms
from grader.exercises.report import FEEDBACK_LEVELS, FeedbackLevel
from grader.exercises.terms import Terms, deadline_in, opening_in
from grader.store.tables.assignments import CourseAssignment, Homework, HomeworkAllowance
from grader.store.tables.work import Grade

_DAY = timedelta(days=1)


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
        return _has_passed(self.closes, moment)

    def is_late(self, moment: datetime) -> bool:
        return _has_passed(self.due, moment)

    def attempts_left(self, used: int) -> int | None:
        """None if there is no limit."""
        return self.attempts and max(0, self.attempts - used)

    def withholds_solution(self, class_terms: "StudentTerms", moment: datetime) -> bool:
        """Whether the student's due date is still to come, or they can answer when the class cannot."""
        on_time = self.due is not None and not self.is_late(moment)
        return on_time or (class_terms.has_closed(moment) and not self.has_closed(moment))

    def with_extra_attempts(self, extra: int) -> "StudentTerms":
        return replace(self, attempts=self.attempts + extra) if self.attempts and extra else self

    def extended(self, due: datetime | None, closes: datetime | None = None) -> "StudentTerms":
        """With a later due date, and the closing date moved by as much, or to `closes` if that is later."""
        if not (due and self.due and self.closes):
            return self
        extension = max(timedelta(), _on_the_clock(self.due, due, self.zone))
        moved = _later_by(self.closes, extension, self.zone)
        return replace(self, due=max(due, self.due), closes=max(due, moved, closes or due))

    def days_late(self, moment: datetime) -> int:
        """How many days late, rounded up. Each day ends at the due date's time of day."""
        if self.due is None or not self.is_late(moment):
            return 0
        days = max(1, (moment - self.due).days)  # never too many, since clocks change by less than a day
        while _has_passed(_later_by(self.due, days * _DAY, self.zone), moment):
            days += 1
        return days

    def after_penalty(self, score: float, received_at: datetime) -> float:
        return self._less(score, self.days_late(received_at) if self.late_penalty else 0)

    def is_full_credit(self, score: float | None, days_late: int) -> bool:
        """Whether the score is full marks, apart from any late penalty."""
        return score is not None and score > 0 and score >= self._less(1, days_late)

    def _less(self, score: float, days_late: int) -> float:
        return round(score * (1 - min(1, days_late * self.late_penalty / 100)), 6)

    def feedback_at(self, moment: datetime) -> FeedbackLevel:
        return self.feedback_once_closed if self.has_closed(moment) else self.feedback

    @property
    def feedback_once_closed(self) -> FeedbackLevel:
        level = self.feedback
        later = self.feedback_after_close or ("counterexamples" if level == "none" else level)
        return max(level, later, key=FEEDBACK_LEVELS.index)


def stated_terms(assignment: CourseAssignment) -> Terms:
    """The terms as the assignment's file states them, with its homework's for the keys that it leaves out."""
    return _combined(assignment.source, assignment.homework and assignment.homework.source)


@lru_cache(maxsize=1024)
def _combined(source: str, homework_source: str | None) -> Terms:
    return combined(read_terms(source), parse_homework(homework_source) if homework_source else None)


def own_terms(assignment: CourseAssignment) -> list[str]:
    """The keys in which the assignment does not follow a homework, because it states them."""
    return list(shared_terms(read_terms(assignment.source)))


@lru_cache(maxsize=1024)
def read_terms(source: str) -> Terms:
    return Terms.model_validate(tomllib.loads(source))


def terms_of(assignment: CourseAssignment, grade: Grade | None = None) -> StudentTerms:
    """The class's terms or, given a grade, that student's."""
    homework_source = assignment.homework and assignment.homework.source
    terms = _class_terms(assignment.source, homework_source, assignment.course.time_zone)
    if grade is None:
        return terms
    return terms.extended(grade.extended_due, grade.extended_closes).with_extra_attempts(grade.extra_attempts)


def homework_terms(homework: Homework, allowance: HomeworkAllowance | None = None) -> StudentTerms:
    """The terms of a part that states none, for the class or for one student. Its `points` mean nothing."""
    terms = _class_terms("", homework.source, homework.course.time_zone)
    if allowance is None:
        return terms
    return terms.extended(allowance.extended_due).with_extra_attempts(allowance.extra_attempts)


@lru_cache(maxsize=1024)
def _class_terms(source: str, homework_source: str | None, time_zone: str) -> StudentTerms:
    stated, zone = _combined(source, homework_source), ZoneInfo(time_zone)
    opens = stated.opens and opening_in(zone, stated.opens)
    deadlines = [deadline_in(zone, written) for written in (stated.due, stated.closes) if written]
    due, closes = next(iter(deadlines), None), max(deadlines, default=None)
    own = read_terms(source)
    if own.closes and not own.due:  # it may close before its homework is due
        due, closes = min(deadlines), deadlines[-1]
    shared = stated.points, stated.late_penalty, stated.counts, stated.feedback, stated.feedback_after_close
    return StudentTerms(zone, opens, due, closes, stated.attempts, *shared)


def closing_date_to_keep(grade: Grade, before: StudentTerms, after: StudentTerms) -> datetime | None:
    """A student's `extended_closes` once the class's terms have changed from `before` to `after`.

    A later due date shortens the time for late answers, but must not close their work sooner. Only an earlier
    closing date does that, and by as much.
    """
    had = before.extended(grade.extended_due, grade.extended_closes).closes
    gets = after.extended(grade.extended_due).closes
    if not (had and gets and before.closes and after.closes):
        return grade.extended_closes
    kept = _later_by(
        had, min(timedelta(), _on_the_clock(before.closes, after.closes, after.zone)), after.zone
    )
    return kept if kept > gets else None


def read_deadline(typed: str, time_zone: str) -> datetime | None:
    """Read a deadline typed in the course's time zone. None for a blank."""
    typed, zone = typed.strip(), ZoneInfo(time_zone)
    if not typed:
        return None
    try:
        written = datetime.fromisoformat(typed) if ":" in typed else date.fromisoformat(typed)
        moment = deadline_in(zone, written)
        shown = moment.astimezone(zone)
    except (ValueError, OverflowError):
        raise RefusalError("Give the date and time as in 2027-03-01 23:59.") from None
    if isinstance(written, datetime) and not written.tzinfo and f"{shown:%H:%M}" != f"{written:%H:%M}":
        raise RefusalError(
            f"The clocks in {time_zone} skip {written:%H:%M} on that day. Choose another time."
        )
    return moment


def _has_passed(deadline: datetime | None, moment: datetime) -> bool:
    """A deadline includes the whole of its second, so 23:59:59 lasts until midnight."""
    return deadline is not None and moment.replace(microsecond=0) > deadline


@lru_cache(maxsize=1024)  # a recount asks for the same few for every answer
def _later_by(deadline: datetime, time: timedelta, zone: ZoneInfo) -> datetime:
    """The deadline moved on the wall clock."""
    return deadline_in(zone, deadline.astimezone(zone).replace(tzinfo=None) + time) if time else deadline


def _on_the_clock(start: datetime, end: datetime, zone: ZoneInfo) -> timedelta:
    """The wall-clock time between two moments: noon to noon is a day, even if the clocks change."""
    return end.astimezone(zone).replace(tzinfo=None) - start.astimezone(zone).replace(tzinfo=None)
