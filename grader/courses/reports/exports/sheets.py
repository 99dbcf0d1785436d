"""What every form of export shares: cells that a spreadsheet cannot mistake, and the CSV itself."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.courses.people.students import Student
from grader.courses.points import points_of
from grader.courses.reports.gradebook import Cell, Column

# Also after a semicolon, where a spreadsheet in a European locale starts a new cell.
_FORMULA_START = re.compile(r"^(?=[\t\r])|(?:^|(?<=;))(?=\s*[=+\-@＝＋－＠])")


class Doubt(NamedTuple):
    """A student whom the importing system may not find."""

    student: Student
    reason: str
    left_out: bool


@dataclass
class Sheet:
    """`rows` may be a generator, so that the doubts and notes can be shown without making the file."""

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
    """An apostrophe keeps a spreadsheet from running the text as a formula."""
    return _FORMULA_START.sub("'", value or "")


def identifier(value: str | None) -> str:
    """Empty for one that would need the apostrophe, since no system would recognise it then."""
    return value if value and text(value) == value else ""


def grade(cell: Cell, points: float) -> str:
    """Empty, which is not zero, without a settled score."""
    return points_of(cell.score, points) if cell.score is not None and cell.is_settled else ""


def distinct_titles(columns: Sequence[Column], taken: Iterable[str] = ()) -> list[str]:
    """A title that two columns share is followed by each one's name in the address."""
    assignments = [column.assignment for column in columns]
    uses = Counter([*taken, *(assignment.title for assignment in assignments)])
    return [one.title if uses[one.title] == 1 else f"{one.title} [{one.slug}]" for one in assignments]
