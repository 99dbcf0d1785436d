"""Reading a CSV or Excel file into lines of cells."""

import csv
import io
import re
import warnings
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple
from zipfile import ZipFile

from grader.courses.errors import RefusalError
from grader.notation.decoding import decode
from grader.notation.errors import NotationError

MOST_LINES = 5_000
# Staff can choose one of these, since a few names are too little text to detect the encoding.
ENCODINGS = {
    "cp1252": "Western European",
    "mac_roman": "Western European, from an old Mac",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}

_SEPARATORS = ",;\t|"
_MOST_COLUMNS = 60  # names and ids come first; the rest of a gradebook is marks
_LARGEST_UNPACKED_WORKBOOK = 30_000_000
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_WHAT_TO_SEND = "Save the roster as CSV or as an Excel workbook (.xlsx), and send that."


class Line(NamedTuple):
    number: int
    cells: list[str]


def readings_of(data: bytes, encoding: str | None) -> list[list[Line]]:
    """The possible readings of the file, as non-empty lines: one for each separator or worksheet."""
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data)
    try:
        text = data.decode(encoding) if encoding else decode(data)
    except UnicodeDecodeError as error:
        raise RefusalError("The file is not in the encoding that you chose.") from error
    except NotationError as error:
        what = str(error).partition(". ")[0].removesuffix(".")
        raise RefusalError(f"{what}. {_WHAT_TO_SEND}") from error
    # Excel's first line "sep=;" says the separator.
    declared = re.match(r'"?sep=([,;\t|])"?(?=[,;\t|]*[\r\n])', text, re.IGNORECASE)
    # A sheet of one column has no separator: reading it by tabs leaves its lines whole.
    separators = declared[1] if declared else [sign for sign in _SEPARATORS if sign in text + "\t"]
    return [_separated(text, separator) for separator in separators]


def _separated(text: str, separator: str) -> list[Line]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    try:
        return _tidy(reader)
    except csv.Error as error:
        raise RefusalError(f"Line {reader.line_num} cannot be read: is a quotation mark missing?") from error


def _workbook(data: bytes) -> list[list[Line]]:
    from openpyxl import load_workbook  # Slow to import, and seldom needed.

    try:
        with ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(entry.file_size for entry in archive.infolist()) > _LARGEST_UNPACKED_WORKBOOK:
                raise RefusalError("This workbook is too large. Save the roster's sheet as CSV.")
            sheets = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
            limits = {"max_row": 2 * MOST_LINES, "max_col": _MOST_COLUMNS}
            return [_tidy(sheet.iter_rows(values_only=True, **limits)) for sheet in sheets[:10]]
    except RefusalError:
        raise
    except Exception as error:  # a damaged workbook can raise nearly anything
        raise RefusalError(f"This file cannot be read as an Excel workbook. {_WHAT_TO_SEND}") from error


def _tidy(rows: Iterable[Iterable[object]]) -> list[Line]:
    numbered = enumerate(rows, start=1)
    lines = (Line(number, [_text(cell) for cell in islice(row, _MOST_COLUMNS)]) for number, row in numbered)
    filled = list(islice((line for line in lines if any(line.cells)), MOST_LINES + 1))
    if len(filled) > MOST_LINES:
        raise RefusalError(f"A roster can have up to {MOST_LINES:,} lines. Send it in parts.")
    return filled


def _text(cell: object) -> str:
    """A cell as tidy text. Line breaks are kept, since they reveal an unclosed quotation mark."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    text = re.sub(r"[^\S\r\n]+", " ", _INVISIBLE.sub("", "" if cell is None else str(cell))).strip()
    # ="007" keeps a spreadsheet from dropping the zeros.
    return text[2:-1] if re.fullmatch(r'="[^"]*"', text) else text
