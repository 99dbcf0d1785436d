"""The rules of docs/grades.md for one person on one assignment, written without the product's code.

Dates are written on New York's clocks, which go back from 02:00 to 01:00 on 1 November 2026. Moments are in
UTC. Neither carries a time zone.
"""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import count
from typing import NamedTuple

HOUR, DAY, SECOND = timedelta(hours=1), timedelta(days=1), timedelta(seconds=1)


def on_the_clock(written):
    """The last second that a written deadline allows."""
    day, _, time = written.partition("T")
    return datetime.fromisoformat(f"{day}T23:59:59" if time in ("", "23:59:00") else written)


def end_of(deadline):
    """The first moment that is too late. The repeated hour counts the second time round."""
    return deadline + SECOND + (5 if deadline >= datetime(2026, 11, 1, 1) else 4) * HOUR


def outcome_of(answer, reference):
    """The made-up marking: the verdict, or "failed", and the score."""
    if answer in ("undecided", "unreadable", "failed"):
        return answer, None
    return ("correct", 1) if answer == reference else ("incorrect", 0.5)


@dataclass
class Sent:
    at: datetime
    answer: str
    reference: str
    is_try_out: bool
    state: str = "queued"
    score: float | None = None
    staff_score: float | None = None

    @property
    def worth(self):
        return self.score if self.staff_score is None else self.staff_score


class Allowance(NamedTuple):
    until: datetime | None
    attempts: int


NOTHING = Allowance(None, 0)


@dataclass
class Model:
    own: dict  # the keys that the assignment states
    shared: dict  # those of a homework, which count only while the assignment is in it
    is_part: bool = False
    is_student: bool = True
    extension: datetime | None = None
    promised: datetime = datetime.min  # their work closes no sooner than this
    extra_attempts: int = 0
    on_part: Allowance = NOTHING  # what they were last given on the assignment alone
    on_homework: Allowance = NOTHING
    override: float | None = None
    sent: list[Sent] = field(default_factory=list)

    @property
    def keys(self):
        """The terms that apply. Where its own date and the homework's cross, its own decides both."""
        keys = self.shared | self.own if self.is_part else self.own
        if on_the_clock(keys["due"]) > on_the_clock(keys["closes"]):
            return keys | dict.fromkeys(("due", "closes"), self.own.get("due") or self.own["closes"])
        return keys

    @property
    def class_dates(self):
        return on_the_clock(self.keys["due"]), on_the_clock(self.keys["closes"])

    @property
    def dates(self):
        due, closes = self.class_dates
        own_due = max(due, self.extension or due)
        return own_due, max(closes + (own_due - due), self.promised)

    def change_terms(self, **changes):
        had, class_had = self.dates[1], self.class_dates[1]
        vars(self).update(changes)
        if self.extension:
            self.promised = had - max(timedelta(), class_had - self.class_dates[1])

    def extend(self, until):
        if not (until and self.extension and until >= self.extension):
            self.promised = datetime.min
        self.extension = until

    def extend_homework(self, allowance):
        self.on_homework = allowance
        if self.is_part:
            self.extend(max(filter(None, (self.on_part.until, allowance.until)), default=None))
            self.extra_attempts = max(self.on_part.attempts, allowance.attempts)

    def put_in(self, keep_terms):
        self.on_part = Allowance(self.extension, self.extra_attempts)
        self.extend(max(filter(None, (self.extension, self.on_homework.until)), default=None))
        self.extra_attempts = max(self.extra_attempts, self.on_homework.attempts)
        kept = {key: value for key, value in self.own.items() if keep_terms or key in ("attempts", "counts")}
        self.change_terms(own=kept, is_part=True)

    @property
    def work(self):
        return [one for one in self.sent if not one.is_try_out]

    @property
    def attempts(self):
        return sum(one.state not in ("unreadable", "failed") for one in self.work)

    def refusal(self, moment):
        if self.is_student and moment >= end_of(self.dates[1]):
            return "closed"
        if self.is_student and self.attempts >= self.keys["attempts"] + self.extra_attempts:
            return "no-attempts-left"
        return None

    def grade(self, supposing=(None, None)):
        """`supposing` is a submission and a score to give it."""
        if self.override is not None:
            return self.override
        scores = []
        for one in self.work:
            worth = supposing[1] if one is supposing[0] else one.worth
            days = next(days for days in count() if one.at < end_of(self.dates[0] + days * DAY))
            if worth is not None:
                scores.append(round(worth * max(0, 100 - days * self.keys["late_penalty"]) / 100, 6))
        return (scores[-1] if self.keys["counts"] == "last" else max(scores)) if scores else None

    @property
    def is_pending(self):
        unscored = [one for one in self.work if one.worth is None and one.state != "unreadable"]
        return any(self.grade((one, score)) != self.grade() for one in unscored for score in (0, 1))

    def sees_released_solution(self, moment):
        (due, closes), (_, class_closes) = self.dates, self.class_dates
        return not (moment < end_of(due) or end_of(class_closes) <= moment < end_of(closes))
