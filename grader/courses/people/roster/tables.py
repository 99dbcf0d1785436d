"""Finding the table of people in a file: its sheet, its header and its columns."""

import re
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Annotated

from pydantic import FailFast, Field

from grader.courses.errors import RefusalError
from grader.courses.people.roster.headings import hint_of, key_of
from grader.courses.people.roster.lines import (
    ADDRESS,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_PEOPLE,
    SEND_LESS,
    TOO_MANY_PEOPLE,
    Line,
    Sheet,
)
from grader.courses.people.roster.sheets import sheets_of
from grader.courses.people.roster.statuses import speaks_of_leaving

NUMBER = re.compile(r"#?[A-Za-z]{0,3}\d{5,12}[A-Za-z]?")
LAYOUT = "Layout of the row"

_FAIL_FAST = FailFast()  # a table also comes back from a form, where each wrong item would cost an error
_MOST_TITLE_LINES = 30
_MOST_HEADINGS = 60  # enough to recognise a header; the rest of a gradebook is marks
_NAMING = {"name", "first", "last", "email", "login", "external_id"}
_CANVAS_HEADING = re.compile("(student)?sis|(current|final)(score|points)|integrationid")


@dataclass(eq=False)
class Column:
    place: Annotated[int, Field(ge=-1, lt=MOST_COLUMNS)]
    """Where it is in the sheet, from 0. The layout, which is no real column, is at -1."""
    heading: str
    cells: Annotated[list[str], _FAIL_FAST]

    def sample(self) -> list[str]:
        """Up to 40 cells that are not empty, from all over the column."""
        filled = list(filter(None, self.cells))
        return filled[:: len(filled) // 40 + 1]


@dataclass
class Table:
    numbers: Annotated[list[int], _FAIL_FAST]
    """The number in the sheet of each row."""
    columns: Annotated[list[Column], _FAIL_FAST]
    has_header: bool
    is_canvas: bool = False
    notices: Annotated[list[str], _FAIL_FAST] = field(default_factory=list)


def read_table(data: bytes, encoding: str | None = None) -> Table:
    """Read the sheet that looks most like a roster. Refuse a file that lists nobody."""
    sheets = [sheet for sheet in sheets_of(data, encoding, _plausibility) if sheet.lines]
    if not any(key_of(cell) for sheet in sheets for line in sheet.lines[:50] for cell in line.cells):
        raise RefusalError("This file is empty.")
    ranks = [_plausibility(sheet) for sheet in sheets]
    rosters = [sheet for sheet, rank in zip(sheets, ranks, strict=True) if rank[0]] or sheets
    # The first that will do, since a later one is often a part of the class, or those who left.
    sheet = max(rosters, key=lambda one: (not speaks_of_leaving(one.name), len(one.lines) > 1))
    table = _table_in(sheet)
    if len(rosters) > 1:
        others = ", ".join(f"“{other.name}”" for other in rosters if other is not sheet)
        table.notices.append(f"Only “{sheet.name}” was read, not {others}. To read another, save it as CSV.")
    return table


def _plausibility(sheet: Sheet) -> tuple[int, ...]:
    """Rank one reading of the file. The best has a header, the most known headings and bare addresses."""
    lines = sheet.lines[:50]
    at, known = _header_in(lines)
    bare = sum("@" in cell and ADDRESS.fullmatch(cell) is not None for line in lines for cell in line.cells)
    widths = sorted(len(line.cells) for line in lines) or [0]
    # Rows wider than the header suggest a wrong separator, such as the comma of "Last, First".
    fits = at is None or widths[-1] <= len(lines[at].cells)
    return bool(known or bare), known, bare, fits, widths[len(widths) // 2]


def _header_in(lines: list[Line]) -> tuple[int | None, int]:
    """The index of the line with the most known headings, if any, and how many it has."""
    best, most, is_below_address = None, 0, False
    for index, line in enumerate(lines[:_MOST_TITLE_LINES]):
        if any("@" in cell and ADDRESS.search(cell) for cell in line.cells):
            is_below_address = True
            continue
        hints = {found[0] for cell in line.cells[:_MOST_HEADINGS] if (found := hint_of(cell))}
        # Below the first address, one heading such as "Student" is not enough to make a header.
        if hints & _NAMING and len(hints) > max(most, is_below_address):
            best, most = index, len(hints)
    return best, most


def _has_unknown_header(lines: list[Line]) -> bool:
    """Whether the first line has words above every column of addresses or numbers."""
    if len(lines) < 2 or re.search(r"[\d@]", "".join(lines[0].cells)):
        return False
    typed = [n for n, cell in enumerate(lines[1].cells) if ADDRESS.search(cell) or NUMBER.fullmatch(cell)]
    return bool(typed) and all(lines[0].cell(place) for place in typed)


def _table_in(sheet: Sheet) -> Table:
    at = _header_in(sheet.lines)[0]
    if at is None and _has_unknown_header(sheet.lines):
        at = 0
    header = [] if at is None else sheet.lines[at].cells
    below = sheet.lines if at is None else sheet.lines[at + 1 :]
    canvas_lines = [line for line in below[:3] if _is_canvas_heading(line)]
    lines = _under_titles([line for line in below if line not in canvas_lines], header)
    if not lines:
        raise RefusalError("This roster has a header, but nobody is listed below it.")
    if len(lines) > MOST_PEOPLE:
        raise RefusalError(TOO_MANY_PEOPLE)
    if len(lines) * max(len(line.cells) for line in lines) > MOST_CELLS:
        raise RefusalError(f"A roster can have up to {MOST_CELLS:,} cells. {SEND_LESS}")
    by_column = zip_longest(*(line.cells for line in lines), fillvalue="")
    columns = [
        Column(place, " ".join(header[place].split()) if place < len(header) else "", list(cells))
        for place, cells in enumerate(by_column)
        if any(cells)
    ]
    if any(line.mark for line in lines):
        columns.append(Column(-1, LAYOUT, [line.mark for line in lines]))
    is_canvas = bool(canvas_lines) or any(_CANVAS_HEADING.match(key_of(cell)) for cell in header)
    return Table([line.number for line in lines], columns, at is not None, is_canvas)


def _is_canvas_heading(line: Line) -> bool:
    """Whether the line is one of those that Canvas puts below its header."""
    filled = {key_of(cell) for cell in line.cells if cell}
    return "pointspossible" in filled or filled <= {"manualposting", "muted"}


def _under_titles(lines: list[Line], header: list[str]) -> list[Line]:
    """Drop repeats of the header, and mark the lines below a title such as "Waiting list"."""
    kept, mark = [], ""
    for line in lines:
        if line.cells == header:
            continue
        filled = list(filter(None, line.cells))
        if len(filled) == 1 and _is_title_of_leavers(filled[0]):
            mark = f"Below “{filled[0]}”"
            continue
        if mark and len(filled) == 1 < len(header) and "@" not in filled[0]:  # perhaps the next title
            mark = f"Below “{filled[0][:60]}”"
        kept.append(line._replace(mark=mark) if mark else line)
    return kept


def _is_title_of_leavers(text: str) -> bool:
    return len(text) < 60 and not re.search(r"@|\(\D| - ", text) and speaks_of_leaving(text)
