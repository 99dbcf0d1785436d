"""Warnings about what a reader had to assume."""

from typing import NamedTuple

from grader.notation.markup.span import Span

_MOST_WARNINGS_OF_A_CODE = 10


class ReadingWarning(NamedTuple):
    """Something that was assumed, or that the author may not have meant."""

    code: str
    message: str
    line: int | None


class Warnings:
    """Collects the warnings of one reading. It drops repeats, and keeps only the first few of each code."""

    def __init__(self) -> None:
        self._by_code: dict[str, dict[str, ReadingWarning]] = {}

    def add(self, code: str, message: str, where: Span) -> None:
        by_message = self._by_code.setdefault(code, {})
        if len(by_message) < _MOST_WARNINGS_OF_A_CODE:
            by_message.setdefault(message, ReadingWarning(code, message, where.line))

    def in_line_order(self) -> tuple[ReadingWarning, ...]:
        found = (warning for by_message in self._by_code.values() for warning in by_message.values())
        return tuple(sorted(found, key=lambda warning: warning.line or 0))
