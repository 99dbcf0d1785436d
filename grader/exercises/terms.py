"""The keys of an assignment that say when it runs and how it counts. They never affect a report."""

from datetime import UTC, date, datetime, time, tzinfo
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from grader.exercises.exhibits import Value
from grader.exercises.report import FeedbackLevel

UNLIMITED = "unlimited"  # lets a part lift the limit that its homework sets

_END_OF_DAY = time(23, 59, 59)


def deadline_in(zone: tzinfo, written: date) -> datetime:
    """The last second, in UTC, that a deadline allows. Files, forms and extensions are all read by this.

    A bare day and 23:59 both last until midnight. A time that the clocks repeat or skip is read as the later
    of its two meanings.
    """
    if not isinstance(written, datetime):
        written = datetime.combine(written, _END_OF_DAY)
    meanings = (written.replace(tzinfo=written.tzinfo or zone, fold=fold) for fold in (0, 1))
    moment = max(meaning.astimezone(UTC) for meaning in meanings)
    ends_the_day = time(23, 59) in (written.time(), moment.astimezone(zone).time())
    return moment.replace(second=59) if ends_the_day else moment


def opening_in(zone: tzinfo, written: datetime) -> datetime:
    """The moment of opening, in UTC. A time that the clocks repeat is read as the earlier."""
    return written.replace(tzinfo=written.tzinfo or zone).astimezone(UTC)


def _bare_date_at(clock: time) -> BeforeValidator:
    """A validator that gives this time of day to a date that has none."""

    def complete(value: object) -> object:
        if isinstance(value, str) and len(value) == len("2026-01-31"):
            try:
                value = date.fromisoformat(value)
            except ValueError as error:
                raise ValueError(f"{value!r} is not a date. Write year-month-day: 2027-03-01.") from error
        return datetime.combine(value, clock) if type(value) is date else value

    return BeforeValidator(complete)


def _plausible(moment: datetime) -> datetime:
    """Refuse years such as 9999, written for "never", which overflow when time zones are converted."""
    if not 2000 <= moment.year < 2200:
        raise ValueError(f"check the year {moment.year}; for no such time, leave the key out")
    return moment


Opening = Annotated[datetime, _bare_date_at(time(0, 0)), AfterValidator(_plausible)]
Deadline = Annotated[datetime, _bare_date_at(_END_OF_DAY), AfterValidator(_plausible)]


class Terms(Value):
    """Points, dates, attempts and feedback. A time without an offset is in the course's time zone."""

    points: float = Field(10, gt=0, le=10_000, description="What a correct answer is worth.")
    opens: Opening | None = Field(None, description="Students cannot see the task before this time.")
    due: Deadline | None = Field(None, description="Answers after this time are late.")
    closes: Deadline | None = Field(
        None, description="Late answers are taken until this time. Without it, none are taken."
    )
    late_penalty: float = Field(
        0,
        ge=0,
        le=100,
        description="Percent of the score lost for each day late. Part of a day counts as a whole day.",
    )
    attempts: int | None = Field(
        None,
        ge=1,
        description=f"Attempts allowed, or “{UNLIMITED}”. Unreadable answers are free.",
        json_schema_extra={"format": "limit"},
    )
    counts: Literal["best", "last"] = Field("best", description="Which attempt makes the grade.")
    feedback: FeedbackLevel = Field("counterexamples", description="How much a student is told at once.")
    feedback_after_close: FeedbackLevel | None = Field(
        None,
        description="How much is told once the assignment has closed. "
        "By default the same as before, or counterexamples if that was none.",
    )

    @field_validator("attempts", mode="before")
    @classmethod
    def _read_no_limit(cls, attempts: object) -> object:
        if not isinstance(attempts, str) or any(map(str.isdigit, attempts)):
            return attempts
        if attempts.strip().lower() != UNLIMITED:
            raise ValueError(f'This should be an integer, or "{UNLIMITED}".')
        return None

    @model_validator(mode="after")
    def _dates_make_sense(self) -> Self:
        times = [moment for moment in (self.opens, self.due, self.closes) if moment]
        if len({moment.tzinfo is None for moment in times}) > 1:
            raise ValueError("give all of opens, due and closes with a UTC offset, or none of them")
        minutes = [
            moment.replace(second=0, microsecond=0) for moment in times
        ]  # 23:59 is the end of a day too
        if minutes != sorted(minutes):
            raise ValueError("opens, due and closes must come in that order")
        return self
