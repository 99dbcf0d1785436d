"""The charts of one assignment."""

import math
from collections.abc import Sequence
from datetime import datetime

from grader.courses.reports import statistics
from grader.courses.reports.statistics import MOST_ATTEMPTS_TOLD_APART, SCORE_BANDS, Activity, Sent
from grader.web.charts.columns import Category, ColumnChart, Marker, Series

_MOST_TIME_TICKS = 4
_STUDENTS = [Series("Students")]


def score_chart(scores: Sequence[float]) -> ColumnChart:
    *partial, full = statistics.score_distribution(scores)
    step = 100 // SCORE_BANDS
    bands = [
        Category(f"{band * step}% to under {(band + 1) * step}%", str(band * step), (students,))
        for band, students in enumerate(partial)
    ]
    return ColumnChart(
        "Scores", "Percent of the points", _STUDENTS, [*bands, Category("100%", "100", (full,), "good")]
    )


def attempts_chart(sent: Sequence[Sent]) -> ColumnChart:
    students = statistics.attempts_until_correct(sent)
    last = MOST_ATTEMPTS_TOLD_APART
    categories = [
        *(Category(str(attempt), str(attempt), (students[attempt],)) for attempt in range(1, last)),
        Category(f"{last} or more", f"{last}+", (students[last],)),
        Category("Not yet correct", "not yet", (students[None],), "series-2"),
    ]
    return ColumnChart("Attempts until correct", "Attempts", [Series("Students", "good")], categories)


def activity_chart(activity: Activity, due: datetime | None, time_zone: str) -> ColumnChart:
    every = math.ceil(len(activity.periods) / _MOST_TIME_TICKS)
    categories = []
    for index, period in enumerate(activity.periods):
        name, tick = _period_names(activity, period.start)
        categories.append(Category(name, tick if index % every == every // 2 else "", period[1:]))
    series = [Series("Correct", "good"), Series("Other", "series-2")]
    axis = f"{activity.unit.capitalize()} ({time_zone})"
    return ColumnChart("Submissions over time", axis, series, categories, _due_marker(activity, due))


def _period_names(activity: Activity, start: datetime) -> tuple[str, str]:
    """The period's full name, and a short one for the axis."""
    day = f"{start.day} {start:%b}"
    return {
        "hour": (f"{start:%a} {day}, {start:%H:%M %Z}", f"{start:%a %H:%M}"),
        "day": (f"{start:%a} {day} {start:%Y}", day),
        "week": (f"From {day} {start:%Y}", day),
        "month": (f"{start:%B %Y}", f"{start:%b %Y}"),
    }[activity.unit]


def _due_marker(activity: Activity, due: datetime | None) -> Marker | None:
    if due is None:
        return None
    start = activity.periods[0].start
    position = (due - start) / (activity.end - start)
    return Marker("Due", position) if 0 <= position <= 1 else None
