"""Times and points, as people read them."""

from datetime import datetime
from zoneinfo import ZoneInfo


def local_time(moment: datetime, time_zone: str, *, seconds: bool = False) -> str:
    local = moment.astimezone(ZoneInfo(time_zone))
    clock = f"{local:%H:%M:%S}" if seconds else f"{local:%H:%M}"
    return f"{local:%a} {local.day} {local:%b %Y}, {clock} {local:%Z}"


def points_of(score: float, points: float) -> str:
    """To two decimals, but never rounded up to full points."""
    earned = round(score * points, 2)
    return f"{earned - 0.01 if score < 1 and earned >= points else earned:.2f}".rstrip("0").rstrip(".")
