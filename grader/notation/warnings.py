"""Warnings about what a reader had to assume."""

from typing import NamedTuple

_MOST_WARNINGS_OF_A_CODE = 10


class ReadingWarning(NamedTuple):
    """Something that was assumed, or that the author may not have meant."""

    code: str
    message: str
    line: int | None
