"""Converting between a score, from 0 to 1, and the points that people read and type."""

import re

from grader.courses.errors import RefusalError

_TYPED = re.compile(r"(\d{1,9}(?:[.,]\d{0,9})?|[.,]\d{1,9})\s*(%?)", re.ASCII)


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def points_of(score: float, points: float) -> str:
    """The points that a score earns, to two decimals, but never rounded up to full points."""
    earned = round(score * points, 2)
    return number(earned - 0.01 if score < 1 and earned >= points else earned)


def read_score(typed: str, points: float) -> float | None:
    """Read a score typed as points (7.5 or 7,5) or as a percentage. None for a blank."""
    if not typed.strip():
        return None
    if match := _TYPED.fullmatch(typed.strip()):
        score = float(match[1].replace(",", ".")) / (100 if match[2] else points)
        if score <= 1:
            return score
    raise RefusalError(f"Give the points as a number from 0 to {points:g}, or as a percentage such as 75%.")
