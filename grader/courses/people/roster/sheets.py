"""Reading a file into sheets of lines, whether it is separated text, a web page or a workbook."""

import csv
import html
import io
import re
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from grader.courses.errors import RefusalError
from grader.courses.people.roster.lines import (
    ADDRESS,
    LONGEST_CELL,
    MOST_CELLS,
    MOST_COLUMNS,
    SEND_LESS,
    WHAT_TO_SEND,
    Allowance,
    Sheet,
)
from grader.courses.people.roster.workbooks import MOST_WORKSHEETS, worksheets_of
from grader.notation.decoding import decode
from grader.notation.errors import NotationError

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
MOST_TEXT_BYTES = 1_500_000

_SEPARATORS = ",;\t|"
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 50, 30_000
_MOST_LINE_BREAKS = 50_000
_MOST_TAGS = MOST_CELLS
_TAG = re.compile(r"<([/!?]?\w*+)([^<>]*+)>")


def sheets_of(data: bytes, encoding: str | None, rank: Callable[[Sheet], tuple[int, ...]]) -> list[Sheet]:
    """The file's sheets. Text has one, cut at the separator that `rank` puts highest for its first lines."""
    if data.startswith(b"PK\x03\x04"):
        return worksheets_of(data)
    text = _text_of(data, encoding)
    if text.lstrip().startswith("<") or text.startswith("MIME-Version"):
        if "urn:schemas-microsoft-com:office:spreadsheet" in text[:2000] and "<Workbook" in text[:2000]:
            raise RefusalError(f"This is an XML spreadsheet. {WHAT_TO_SEND}")
        if text.startswith("MIME-Version"):
            raise RefusalError(f"This is a web archive. {WHAT_TO_SEND}")
        if re.search(r"<t[dh][\s>]", text, re.IGNORECASE):
            return _web_tables(text)
    if max(text.count("\n"), text.count("\r")) > _MOST_LINE_BREAKS:
        raise RefusalError(f"A roster can have up to {_MOST_LINE_BREAKS:,} lines, counting empty ones.")
    if recipients := _recipients(text):
        return [recipients]
    # Excel's first line "sep=;" says the separator.
    if declared := re.match(r'"?sep=([,;\t|])"?(?=[,;\t|]*+[\r\n])', text, re.IGNORECASE):
        return [_separated(text[declared.end() :], declared[1])]
    # A sheet of one column has no separator: reading it by tabs leaves its lines whole.
    sample = text.lstrip(",;\t|\r\n ")[:_SAMPLE_CHARACTERS]
    separators = [sign for sign in _SEPARATORS if sign in sample + "\t"]
    return [_separated(text, max(separators, key=lambda sign: rank(_separated(sample, sign, _SAMPLE_LINES))))]


def _text_of(data: bytes, encoding: str | None) -> str:
    if len(data) > MOST_TEXT_BYTES:
        raise RefusalError(f"A roster can have up to {MOST_TEXT_BYTES / 10**6} MB of text. {SEND_LESS}")
    try:
        return data.decode(encoding) if encoding else _decoded(data)
    except UnicodeDecodeError as error:
        raise RefusalError("The file is not in the encoding that you chose.") from error
    except NotationError as error:
        what = str(error).partition(". ")[0].removesuffix(".")
        raise RefusalError(f"{what}. {WHAT_TO_SEND}") from error


def _decoded(data: bytes) -> str:
    """Decode the file. A long one's code page is detected from a sample, since detection is costly."""
    if len(data) <= _SAMPLE_CHARACTERS or b"\0" in data[:1000] or data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return decode(data)
    with suppress(UnicodeDecodeError):
        data.decode()
        return decode(data)
    telling = b"\n".join(line for line in data.splitlines()[:_MOST_LINE_BREAKS] if not line.isascii())
    sample = telling[:_SAMPLE_CHARACTERS].rsplit(b"\n", 1)[0]
    expected = decode(sample)
    for encoding in ENCODINGS:
        with suppress(UnicodeDecodeError):
            if sample.decode(encoding) == expected:
                return data.decode(encoding)
    raise RefusalError("The file’s encoding is not clear. Choose it, or save the file as UTF-8.")


def _separated(text: str, separator: str, most_lines: int | None = None) -> Sheet:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    sheet, allowance = Sheet(), Allowance()
    try:
        for number, cells in islice((pair for pair in enumerate(reader, 1) if any(pair[1])), most_lines):
            allowance.add(sheet, number, cells[:MOST_COLUMNS] if most_lines else cells)
    except csv.Error as error:
        raise RefusalError(f"Line {reader.line_num} cannot be read: is a quotation mark missing?") from error
    return sheet


def _recipients(text: str) -> Sheet | None:
    """Read a list of recipients as a mail program writes it, `a@x, Name <b@x>`. None for any other text."""
    if not ADDRESS.search(text.lstrip()[: 2 * LONGEST_CELL].partition("\n")[0].partition("\r")[0]):
        return None
    sheet, allowance, end = Sheet(), Allowance(), 0
    for number, address in enumerate(ADDRESS.finditer(text), 1):
        before, end = text[end : address.start()].lstrip(">,; \t\r\n"), address.end()
        if before and (not before.endswith("<") or re.search(r"[\t\r\n;]", before)):
            return None
        allowance.add(sheet, number, [before.strip(' <"'), address[0]])
    # Lines that all have two bare addresses are a table, whose second column may be someone else's.
    counts = {line.count("@") for line in text.splitlines() if "@" in line}
    is_table = "<" not in text and counts == {2} and len(sheet.lines) > 2
    return None if is_table or text[end:].strip(">,;. \t\r\n") else sheet


def _web_tables(text: str) -> list[Sheet]:
    """The tables of a web page, which some registrars send under the name of an Excel file."""
    # Not HTMLParser, which takes quadratic time over unclosed tags in some supported versions of Python.
    if text.count("<") + text.count("&") > _MOST_TAGS:
        raise RefusalError(f"A web page can have up to {_MOST_TAGS:,} tags. {SEND_LESS}")
    sheets, allowance, number = [Sheet("Table 1")], Allowance(), 0
    cells: list[list[str]] = []
    cell: list[str] = []
    pieces = _TAG.split(f"{text}</table>")
    for tag, attributes, following in zip(
        map(str.lower, pieces[1::3]), pieces[2::3], pieces[3::3], strict=True
    ):
        if tag in ("tr", "/tr", "/table") and cells:
            number += 1
            allowance.add(sheets[-1], number, [_shown_text("".join(parts)) for parts in cells])
            cells = []
        if tag in ("td", "th"):
            cells.append(cell := [])
            if attributes and len(cells) < MOST_COLUMNS:
                span = re.search(r"colspan\W{1,3}(\d\d?)", attributes, re.IGNORECASE)
                cells += [[]] * (int(span[1]) - 1 if span else 0)
        elif tag in ("/td", "/th", "/tr", "/table"):
            cell = []
        elif tag == "table" and sheets[-1].lines:
            sheets.append(Sheet(f"Table {len(sheets) + 1}"))
        cell.append(f" {following}" if tag in ("br", "p", "div") else following)
    return sorted(sheets, key=lambda sheet: -len(sheet.lines))[:MOST_WORKSHEETS]


def _shown_text(markup: str) -> str:
    return markup and html.unescape(" ".join(markup.split())[: 8 * LONGEST_CELL])
