"""Reading a roster file from Canvas, Moodle or a spreadsheet into rows. Nothing here uses the database."""

import re
import unicodedata
from dataclasses import dataclass

from grader.courses.errors import RefusalError
from grader.courses.people.roster.columns import (
    ADDRESS,
    Column,
    Columns,
    columns_named_in,
    with_columns_found_in,
)
from grader.courses.people.roster.sheets import Line, readings_of
from grader.courses.people.searching import squashed

_MOST_TITLE_LINES = 30
_STAFF_ROLE = re.compile(
    r"teach|instruct|\bta\b|assist|tutor|design|observ|manager|grader|trainer|dozent", re.I
)
_NO_NAME = re.compile(r"[\d:]|^\W*$")
_TOTAL = re.compile(r"(total|sum|average|mean)\W*", re.I)
_NAME_SUFFIXES = {"jr", "sr", "ii", "iii", "iv"}
_NO_VALUE = {"", "-", "–", "—", "n/a", "#n/a", "null"}


@dataclass(frozen=True)
class Row:
    """One line of a roster. A value that the line lacks is empty."""

    line: int
    name: str = ""
    email: str = ""
    external_id: str = ""
    lms_id: str = ""
    login: str = ""
    section: str = ""
    fault: str = ""
    """Why the line is to be left out, if it is."""


def read_roster(data: bytes, encoding: str | None = None) -> list[Row]:
    """Read the file into rows. If it lists nobody, raise a RefusalError that says what to send instead."""
    tables = [_table_in(lines) for lines in readings_of(data, encoding)]
    columns, header, lines = max(tables, key=_plausibility, default=({}, None, []))
    if not (columns or any(squashed(cell) for line in lines for cell in line.cells)):
        raise RefusalError("This file is empty.")
    if not columns:
        raise RefusalError(
            "No names or e-mail addresses were found. Give the sheet a header row, such as Name, E-mail."
        )
    rows = [row for line in lines if not _is_header(line, header) for row in _rows_on(line, columns, header)]
    if not rows:
        raise RefusalError("This roster has a header, but nobody is listed below it.")
    return rows


def _table_in(lines: list[Line]) -> tuple[Columns, Line | None, list[Line]]:
    """The columns, the header if there is one, and the lines below it."""
    titles = lines[:_MOST_TITLE_LINES]
    end = next((n for n, line in enumerate(titles) if ADDRESS.search(" ".join(line.cells))), len(titles))
    # Below the first address, one heading such as "Student" is not enough to make a header.
    headers = [(len(columns_named_in(line)), -n) for n, line in enumerate(titles)]
    found = max(((size, n) for size, n in headers if size > (-n > end)), default=None)
    if found is None:
        return with_columns_found_in(lines, {}), None, lines
    header, below = lines[-found[1]], lines[1 - found[1] :]
    return with_columns_found_in(below, columns_named_in(header)), header, below


def _plausibility(table: tuple[Columns, Line | None, list[Line]]) -> tuple[int, ...]:
    """Rank one reading of the file. The best has a header, the most columns and the most bare addresses."""
    columns, header, lines = table
    bare = sum(ADDRESS.fullmatch(cell) is not None for line in lines for cell in line.cells)
    widest = max((len(line.cells) for line in lines), default=0)
    # Rows wider than the header suggest a wrong separator, such as the comma of "Last, First".
    overflows = header is not None and widest > len(header.cells)
    return bool(columns), header is not None, len(columns), bare, not overflows


def _is_header(line: Line, header: Line | None) -> bool:
    """Whether the line repeats the header, or is one of the rows that Canvas puts below its header."""
    filled = {squashed(cell) for cell in line.cells if cell}
    is_repeat = header is not None and line.cells == header.cells
    return is_repeat or "pointspossible" in filled or filled <= {"manualposting", "muted"}


def _rows_on(line: Line, columns: Columns, header: Line | None) -> list[Row]:
    for place, cell in enumerate(line.cells):
        swallowed = r"[\r\n].*[,;|]" if place in columns.values() else r"[\r\n].*@"
        if re.search(swallowed, cell[:2000], re.DOTALL):
            raise RefusalError(f"Row {line.number} opens a quotation mark that it does not close.")
    whole = ", ".join(filter(None, line.cells))
    is_list = columns.keys() == {"email"} and len(set(ADDRESS.findall(whole))) > 1
    if header is None and (is_list or "<" in whole) and (recipients := _recipients(line.number, whole)):
        return recipients
    return [_row_on(line, columns, header is not None)]


def _recipients(number: int, text: str) -> list[Row]:
    """Read a list of recipients as a mail program writes it: `a@x, Name <b@x>`."""
    pieces = ADDRESS.split(text)
    names = (before.strip(' <>,;"') if before.endswith("<") else "" for before in pieces)
    return [
        Row(number, _in_order(name), email.lower())
        for name, email in zip(names, ADDRESS.findall(text), strict=False)
    ]


def _row_on(line: Line, columns: Columns, has_header: bool) -> Row:
    def cell(column: Column) -> str:
        text = "".join(line.cells[columns[column] : columns[column] + 1]) if column in columns else ""
        return "" if text.lower() in _NO_VALUE else " ".join(unicodedata.normalize("NFC", text).split())

    written = cell("email") or (cell("login") if "@" in cell("login") else "")
    address = ADDRESS.search(written)
    beside = written[: address.start()].removesuffix("mailto:").strip(' <(",;:') if address else ""
    halves = f"{cell('first')} {cell('last')}".strip()
    name = halves if cell("first") and cell("last") else _in_order(cell("name") or halves or beside)
    email = address[0].lower().strip("'.") if address else ""
    ids = [_as_id(cell("external_id")), _as_id(cell("lms_id")), _as_id(cell("login"))]

    fault = ""
    if squashed(name) == "teststudent" and not email:
        fault = "Canvas’s test student."
    elif _STAFF_ROLE.search(cell("role")):
        fault = f"Listed as {cell('role')}. Staff are added one by one."
    elif written and (not address or (has_header and beside and "<" not in written)):
        fault = f"“{written}” is not an e-mail address."
    elif not email and (
        _TOTAL.fullmatch(name) or not (any(ids) or (has_header and not _NO_NAME.search(name)))
    ):
        fault = "This line names nobody."
    elif rounded := next((text for text in ids if re.fullmatch(r"\d[.,]\d+E\+\d+", text)), None):
        fault = f"A spreadsheet has rounded the ID to {rounded}. Export the roster again."
    return Row(line.number, name, email, ids[0], ids[1], ids[2], cell("section"), fault)


def _as_id(text: str) -> str:
    """Normalise an id: a spreadsheet's 123.0 becomes 123, and full-width digits become plain ones."""
    return re.sub(r"^(\d+)[.,]00?$", r"\1", unicodedata.normalize("NFKC", text))


def _in_order(name: str) -> str:
    """Turn "Last, First" into "First Last", keeping a suffix such as Jr at the end."""
    last, *rest = [part.strip() for part in name.split(",")]
    suffixes = [part for part in rest if squashed(part) in _NAME_SUFFIXES]
    return " ".join(filter(None, [*(part for part in rest if part not in suffixes), last, *suffixes]))
