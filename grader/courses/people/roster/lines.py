"""The lines of a sheet, and the limits that keep reading them cheap whatever the file's format."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.courses.errors import RefusalError

MOST_PEOPLE = 5_000
MOST_LINES = MOST_PEOPLE + 100  # leaves room for titles, the header and totals
MOST_COLUMNS = 500
MOST_CELLS = 200_000
MOST_CHARACTERS = 1_500_000
LONGEST_CELL = 255  # longer than any name or address that is accepted, so that a cut one is refused

WHAT_TO_SEND = "Save the roster as CSV or as an Excel workbook (.xlsx), and send that."
SEND_LESS = "Delete the marks and whatever else is not needed, and save the roster as CSV."
TOO_MANY_PEOPLE = f"A roster can list up to {MOST_PEOPLE:,} people. Send it in parts."
TOO_MANY_COLUMNS = f"A roster can have up to {MOST_COLUMNS} columns. {SEND_LESS}"

_PART = r"[^@\s<>,;:|\"()]"
ADDRESS = re.compile(f"(?<!{_PART}){_PART}++@{_PART}+")

_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]{0,12}m|[\x00-\x08\x0e-\x1b\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"
)
_NO_VALUE = {"-", "–", "—", "n/a", "N/A", "#N/A", "null", "NULL"}


class Line(NamedTuple):
    number: int
    cells: list[str]
    mark: str = ""
    """What sets the line apart other than its text, such as being struck out."""

    def cell(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""


@dataclass
class Sheet:
    name: str = ""
    lines: list[Line] = field(default_factory=list)


class Allowance:
    """Counts what is read from one file, and refuses the file once it passes a limit."""

    def __init__(self) -> None:
        self._cells = self._characters = 0

    def add(self, sheet: Sheet, number: int, cells: list[str], mark: str = "") -> None:
        """Tidy the cells and add them to the sheet as a line, unless they are all empty."""
        if any(cells[MOST_COLUMNS:]):
            raise RefusalError(TOO_MANY_COLUMNS)
        cells = cells[:MOST_COLUMNS]
        while cells and not cells[-1]:
            cells.pop()
        self._cells += len(cells)
        self._characters += sum(map(len, cells))
        if self._cells > MOST_CELLS:
            raise RefusalError(f"A roster can have up to {MOST_CELLS:,} cells. {SEND_LESS}")
        if self._characters > MOST_CHARACTERS:
            raise RefusalError(f"A roster can have up to {MOST_CHARACTERS:,} characters. {SEND_LESS}")
        tidied = [cell[:LONGEST_CELL] if cell.isalnum() else cell and _tidy(cell) for cell in cells]
        if any(tidied):
            sheet.lines.append(Line(number, tidied, mark))
        if len(sheet.lines) > MOST_LINES:
            raise RefusalError(TOO_MANY_PEOPLE)


def _tidy(cell: str) -> str:
    """A cell as tidy text. Line breaks are kept, since they reveal an unclosed quotation mark."""
    if cell.isprintable():
        text = " ".join(cell.split())
    else:
        lines = _INVISIBLE.sub("", cell).strip()[:LONGEST_CELL].splitlines()
        text = "\n".join([" ".join(line.split()) for line in lines])
    # ="007" keeps a spreadsheet from dropping the zeros.
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    return "" if text in _NO_VALUE else text[:LONGEST_CELL]
