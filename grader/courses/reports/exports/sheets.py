"""What all exports share: writing the CSV, and escaping cells so that no spreadsheet runs them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.courses.people.students import Student
from grader.courses.points import points_of
from grader.courses.reports.columns import AnyColumn, Cell

# Also after a semicolon, where a spreadsheet in a European locale starts a new cell.
_FORMULA_START = re.compile(r"^(?=[\t\r])|(?:^|(?<=;))(?=\s*[=+\-@＝＋－＠])")

HAS_LEFT = "Has left the course."


class Doubt(NamedTuple):
    """A student whom the importing system may not find."""

    student: Student
    reason: str
    left_out: bool


@dataclass
class Sheet:
    """An export. `rows` may be a generator, so that doubts and notes can be shown without making the file."""

    rows: Iterable[Sequence[str]]
    doubts: list[Doubt] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.doubts.sort(key=lambda doubt: not doubt.left_out)

    @property
    def left_out(self) -> list[Student]:
        return [doubt.student for doubt in self.doubts if doubt.left_out]

    def as_csv(self) -> str:
        file = io.StringIO()
        csv.writer(file).writerows(self.rows)
        return file.getvalue()


def text(value: str | None) -> str:
    """Escape text with an apostrophe wherever a spreadsheet would run it as a formula."""
    return _FORMULA_START.sub("'", value or "")


def identifier(value: str | None) -> str:
    """The id, or "" if it would need escaping: no system would recognise it with an apostrophe added."""
    return value if value and text(value) == value else ""


def grade(cell: Cell, points: float) -> str:
    """The cell's points, or "" (not zero) if it has no score or the score is pending."""
    return points_of(cell.score, points) if cell.score is not None and cell.is_settled else ""


def distinct_titles(columns: Sequence[AnyColumn], taken: Iterable[str] = ()) -> list[str]:
    """The columns' titles. One that is used twice gets its slug added."""
    uses = Counter([*taken, *(column.title for column in columns)])
    return [one.title if uses[one.title] == 1 else f"{one.title} [{one.name}]" for one in columns]
