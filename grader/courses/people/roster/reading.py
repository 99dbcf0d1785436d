"""Reading a roster's table into rows, given what each column holds. Nothing here uses the database."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from grader.courses.errors import RefusalError
from grader.courses.people.roster.columns import Uses, guess_uses
from grader.courses.people.roster.headings import MEANINGS, key_of
from grader.courses.people.roster.lines import ADDRESS, LONGEST_CELL
from grader.courses.people.roster.statuses import is_about_leaving, is_staff, speaks_of_leaving, verdicts_on
from grader.courses.people.roster.tables import LAYOUT, Column, Table, read_table

MOST_STATUS_COLUMNS = 6

_NO_NAME = re.compile(r"[\d:]|^\W*$")
_TOTAL = re.compile(r"(total|sum|average|mean)\W*", re.I)
_NAME_SUFFIXES = {"jr", "sr", "ii", "iii", "iv"}
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+", re.I)
_TEST_NAMES = {"teststudent", "demostudent", "etudianttest", "estudiantedeprueba", "testteilnehmer"}
_TEST_LOGIN = re.compile(r"[0-9a-f]{40}")
_FIELDS = ("name", "first", "last", "email", "external_id", "lms_id", "login", "section")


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
    has_left: bool = False
    """The roster says that this is no current student."""


class Status(NamedTuple):
    """One value of a column of statuses or roles."""

    column: Column
    value: str
    rows: int
    is_current: bool | None
    """None until staff have said."""


def read_roster(data: bytes, encoding: str | None = None) -> list[Row]:
    """Read the file into rows with nobody to ask. Refuse it if it lists nobody or a column is unclear."""
    table = read_table(data, encoding)
    uses = guess_uses(table)
    if question := question_about(uses):
        raise RefusalError(question)
    return rows_of(table, uses, statuses_in(table, uses))


def question_about(uses: Uses) -> str:
    """What staff must settle about the columns before rows can be read. Empty if nothing."""
    counts = Counter(uses.values())
    if counts["ask"]:
        return "It is not clear which column is meant. Say what each of the marked ones holds."
    for meaning, label in MEANINGS.items():
        most = {"status": MOST_STATUS_COLUMNS, "last": 2}.get(meaning, 1)
        if counts[meaning] > most:
            return f"{counts[meaning]} columns are read as “{label}”, and only {most} can be."
    if not counts.keys() - {"unused", "section", "status"}:
        return "Choose a column of names, addresses or IDs."
    return ""


def statuses_in(table: Table, uses: Uses) -> list[Status]:
    """The values of the status columns: first the unknown ones, then those that leave a row out."""
    statuses = []
    for column in [column for column in table.columns if uses[column.place] == "status"][
        :MOST_STATUS_COLUMNS
    ]:
        counts = Counter(column.cells)
        if column.heading == LAYOUT:
            verdicts = {mark: None if mark else True for mark in counts}
        else:
            verdicts = verdicts_on(column.heading, set(counts))
        statuses += [Status(column, value, rows, verdicts[value]) for value, rows in counts.items()]
    return sorted(statuses, key=lambda status: (None, False, True).index(status.is_current))


def rows_of(table: Table, uses: Uses, statuses: list[Status]) -> list[Row]:
    _require_closed_quotes(table, uses)
    fields = [_cells_read_as(meaning, table, uses) for meaning in _FIELDS]
    barred: dict[int, Status] = {}
    for column in table.columns:
        barring = {s.value: s for s in statuses if s.column is column and not s.is_current}
        if barring:
            barred |= {index: barring[cell] for index, cell in enumerate(column.cells) if cell in barring}
    return [
        _row(number, dict(zip(_FIELDS, cells, strict=True)), barred.get(index), table.has_header)
        for index, (number, *cells) in enumerate(zip(table.numbers, *fields, strict=True))
    ]


def _require_closed_quotes(table: Table, uses: Uses) -> None:
    for column in table.columns:
        signs = "@" if uses[column.place] in ("unused", "status") else "@,;|"
        for number, cell in zip(table.numbers, column.cells, strict=True):
            if "\n" in cell and any(sign in cell.partition("\n")[2] for sign in signs):
                raise RefusalError(f"Row {number} opens a quotation mark that it does not close.")


def _cells_read_as(meaning: str, table: Table, uses: Uses) -> list[str]:
    columns = [column.cells for column in table.columns if uses[column.place] == meaning]
    if not columns:
        return [""] * len(table.numbers)
    joined = map(" ".join, zip(*columns, strict=True))
    return [unicodedata.normalize("NFC", " ".join(text.split())) for text in joined]


def _row(number: int, cells: Mapping[str, str], status: Status | None, has_header: bool) -> Row:
    ids = [_as_id(cells[key]) for key in ("external_id", "lms_id", "login")]
    written = unicodedata.normalize("NFKC", cells["email"])[:LONGEST_CELL] or (
        ids[2] if "@" in ids[2] else ""
    )
    address = ADDRESS.search(written)
    beside = written[: address.start()].removesuffix("mailto:").strip(' <(",;:') if address else ""
    halves = f"{cells['first']} {cells['last']}".strip()
    name = halves if cells["first"] and cells["last"] else _in_order(cells["name"] or halves or beside)
    email = address[0].lower().strip("#'.") if address else ""
    remark = name.partition("(")[2] or name.partition(" - ")[2]

    fault, has_left = "", False
    if _is_made_up(name, email, ids[0], ids[2]):
        fault = "The LMS’s test student."
    elif not email and (_TOTAL.fullmatch(name) or not (any(ids) or (name and _is_name(name, has_header)))):
        fault = f"“{written}” is not an e-mail address." if written else "This line names nobody."
    elif status:
        fault, has_left = _reason_for(status), status.is_current is False
    elif left := next((text for text in (remark, cells["section"]) if text and speaks_of_leaving(text)), ""):
        fault, has_left = f"Listed as {left.rstrip(')')}.", True
    elif written and (not address or (has_header and beside and "<" not in written)):
        fault = f"“{written}” is not an e-mail address."
    elif written.count("@") > 1 and len(set(ADDRESS.findall(written.lower()))) > 1:
        fault = f"“{written}” is more than one address."
    elif rounded := next(filter(_ROUNDED.fullmatch, ids), None):
        fault = f"A spreadsheet has rounded the ID to {rounded}. Export the roster again."
    return Row(number, name, email, ids[0], ids[1], ids[2], cells["section"], fault, has_left)


def _is_name(text: str, has_header: bool) -> bool:
    return has_header and not _NO_NAME.search(text)


def _is_made_up(name: str, email: str, external_id: str, login: str) -> bool:
    """Whether this is the student that Canvas, Blackboard or Brightspace makes for previewing a course."""
    both = f"{name} {login}".lower()
    if "_previewuser" in both or "zzstudent" in both or "zzdemo" in both:
        return True
    return not email and (
        key_of(name) in _TEST_NAMES or bool(not external_id and _TEST_LOGIN.fullmatch(login))
    )


def _reason_for(status: Status) -> str:
    heading, value = status.column.heading or "Status", status.value or "blank"
    if status.is_current is None:
        return f"{heading}: {value}. Nobody has said whether that is a current student."
    if is_staff(value[:80]) and not is_about_leaving(heading):
        return f"Listed as {value}. Staff are added one by one."
    return f"{heading}: {value}."


def _as_id(text: str) -> str:
    """Normalise an id: 123.0 and full-width digits become 123. A # or ' only guards its leading zeros."""
    if text.isascii() and text.isalnum():
        return text
    return text and re.sub(r"^(\d+)[.,]00?$", r"\1", unicodedata.normalize("NFKC", text).lstrip("#'"))


def _in_order(name: str) -> str:
    """Turn "Last, First" into "First Last", keeping a suffix such as Jr at the end."""
    if "," not in name:
        return name
    last, *rest = [part.strip() for part in name.split(",", 3)]
    suffixes = [part for part in rest if part.lower().rstrip(".") in _NAME_SUFFIXES]
    return " ".join(filter(None, [*(part for part in rest if part not in suffixes), last, *suffixes]))
