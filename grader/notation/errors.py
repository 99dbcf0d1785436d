"""The one error that every reader raises, and the readings that it may offer."""

import re
from collections.abc import Iterable
from typing import NamedTuple

# Each reading repeats the answer in the report, so a longer answer is offered none.
_LONGEST_REWRITTEN = 20_000


class Rewrite(NamedTuple):
    """One reading of a doubtful text: `before` is what the reader was given, and `after` leaves no doubt."""

    label: str
    before: str
    after: str

    def applied_to(self, answer: str) -> str | None:
        """Make the same change in the whole answer, of which the reader may have seen only one stage.

        Return None if the answer does not have the changed lines where the reader saw them.
        """
        old, new, lines = (re.split(r"\r\n?|\n", text) for text in (self.before, self.after, answer))
        start = 0
        while start < min(len(old), len(new)) - 1 and old[start] == new[start]:
            start += 1
        while min(len(old), len(new)) > start + 1 and old[-1] == new[-1]:
            del old[-1], new[-1]
        if lines[start : len(old)] != old[start:]:
            return None
        return "\n".join([*lines[:start], *new[start:], *lines[len(old) :]])


class NotationError(ValueError):
    """Text that cannot be read, or could be read in two ways. The cause says how to write it."""

    def __init__(
        self, cause: str, line: int | None = None, column: int | None = None, rewrites: Iterable[Rewrite] = ()
    ) -> None:
        super().__init__(cause, line, column)
        self.cause, self.line, self.column, self.rewrites = cause, line, column, tuple(rewrites)

    def __str__(self) -> str:
        if self.line is None:
            return self.cause
        place = f"Line {self.line}" if self.column is None else f"Line {self.line}, column {self.column}"
        return f"{place}: {self.cause}"

    def readings_of(self, answer: str) -> dict[str, str]:
        """Map the label of each possible reading to the answer, rewritten so that it is read that way."""
        if len(answer) > _LONGEST_REWRITTEN:
            return {}
        return {rewrite.label: text for rewrite in self.rewrites if (text := rewrite.applied_to(answer))}
