"""A reader's warnings about a text, in the shapes that reports and previews need."""

from collections.abc import Iterable

from grader.exercises.report import Finding
from grader.notation.errors import NotationError
from grader.notation.warnings import ReadingWarning


def as_findings(warnings: Iterable[ReadingWarning]) -> list[Finding]:
    return [
        Finding(code=code, level="verdict", message=message, lines=[] if line is None else [line])
        for code, message, line in warnings
    ]


def as_sentences(warnings: Iterable[ReadingWarning]) -> list[str]:
    return [str(NotationError(message, line)) for _, message, line in warnings]
