"""Times, as people read them."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from grader.exercises.wording import counted


def local_time(moment: datetime, time_zone: str, *, seconds: bool = False) -> str:
    local = moment.astimezone(ZoneInfo(time_zone))
    clock = f"{local:%H:%M:%S}" if seconds else f"{local:%H:%M}"
    return f"{local:%a} {local.day} {local:%b %Y}, {clock} {local:%Z}"


def clock_time(moment: datetime, time_zone: str) -> str:
    """The time in the format of a datetime-local input."""
    return f"{moment.astimezone(ZoneInfo(time_zone)):%Y-%m-%dT%H:%M}"


def duration(length: timedelta) -> str:
    """The length in the largest unit that fits twice: "90 minutes", but "2 hours"."""
    seconds = max(0, int(length.total_seconds()))
    for unit, size in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= 2 * size:
            return counted(seconds // size, unit)
    return counted(seconds, "second")
