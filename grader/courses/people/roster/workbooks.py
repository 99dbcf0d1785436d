"""Reading the text of an Excel workbook (ECMA-376, SpreadsheetML) at a bounded cost.

Spreadsheet libraries build every style and string before they yield a row, which takes half a minute for a
file of a few kilobytes. A roster needs only the cells' text, so this counts bytes and elements as it reads.
"""

import io
import posixpath
import re
import zlib
from collections.abc import Callable
from typing import NamedTuple
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from grader.courses.errors import RefusalError
from grader.courses.people.roster.lines import (
    MOST_COLUMNS,
    SEND_LESS,
    TOO_MANY_COLUMNS,
    WHAT_TO_SEND,
    Allowance,
    Sheet,
)

MOST_PARTS = 1_000
MOST_WORKSHEETS = 10
MOST_UNPACKED_BYTES = 8_000_000
MOST_ELEMENTS = 160_000

Attributes = dict[str, str]

_MOST_ATTRIBUTES = 3 * MOST_ELEMENTS
_CROWDED_TAG = re.compile(rb"<(?:[^<=]*+=){500}")  # the parser holds all of one tag's attributes at once
_TOO_MANY_ELEMENTS = (
    f"This workbook has too many cells and styles: the limit is {MOST_ELEMENTS:,} XML elements. {SEND_LESS}"
)
_DAMAGE = (BadZipFile, EOFError, LookupError, RuntimeError, ValueError, expat.ExpatError, zlib.error)


class _Style(NamedTuple):
    digits: int = 0
    """How many digits a format such as 00000000 pads a number to."""
    is_struck: bool = False


def worksheets_of(data: bytes) -> list[Sheet]:
    """The workbook's visible worksheets."""
    try:
        return _worksheets(_Package(data))
    except RefusalError:
        raise
    except _DAMAGE as error:
        raise RefusalError(f"This file cannot be read as an Excel workbook. {WHAT_TO_SEND}") from error


class _Package:
    """The XML parts of the zip file. All of them draw on the same limits."""

    def __init__(self, data: bytes) -> None:
        # Counted by their signatures, since ZipFile lists every entry before it can be asked how many.
        if data.count(b"PK\x01\x02") > MOST_PARTS:
            raise RefusalError(f"A workbook can have up to {MOST_PARTS:,} parts. {SEND_LESS}")
        self._archive = ZipFile(io.BytesIO(data))
        self._bytes, self._elements, self._attributes = MOST_UNPACKED_BYTES, MOST_ELEMENTS, _MOST_ATTRIBUTES

    def parse(
        self, name: str, start: Callable[[str, Attributes], None], text: Callable[[str], None] | None = None
    ) -> None:
        """Call `start` for each element, with its name less any prefix, and `text` for what is between."""

        def counted(tag: str, attributes: Attributes) -> None:
            self._elements -= 1
            if self._elements < 0:
                raise RefusalError(_TOO_MANY_ELEMENTS)
            start(tag.rpartition(":")[2] if ":" in tag else tag, attributes)

        def refuse_entities(*_: object) -> None:
            raise ValueError("a workbook has no document type")

        parser = expat.ParserCreate(intern=None)
        parser.buffer_text = True
        parser.StartElementHandler, parser.CharacterDataHandler = counted, text
        parser.StartDoctypeDeclHandler = refuse_entities
        parser.Parse(self._unpacked(name), True)

    def elements(self, name: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []
        self.parse(name, lambda tag, attributes: found.append((tag, attributes)))
        return found

    def _unpacked(self, name: str) -> bytes:
        # Of the other methods, ZipFile unpacks a whole block however little is asked for.
        if self._archive.getinfo(name).compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise ValueError("a workbook is stored or deflated")
        with self._archive.open(name) as part:
            data = part.read(self._bytes + 1)
        self._bytes -= len(data)
        if self._bytes < 0:
            raise RefusalError(f"A workbook can unpack to {MOST_UNPACKED_BYTES // 10**6} MB. {SEND_LESS}")
        self._attributes -= data.count(b"=")
        if self._attributes < 0 or _CROWDED_TAG.search(data):
            raise RefusalError(_TOO_MANY_ELEMENTS)
        return data


def _worksheets(package: _Package) -> list[Sheet]:
    links = [link for tag, link in package.elements("xl/_rels/workbook.xml.rels") if tag == "Relationship"]
    paths = {link["Id"]: posixpath.join("/xl", link["Target"]).lstrip("/") for link in links}
    by_type = {link["Type"].rpartition("/")[2]: paths[link["Id"]] for link in links}
    listed = [sheet for tag, sheet in package.elements("xl/workbook.xml") if tag == "sheet"]
    visible = [sheet for sheet in listed if sheet.get("state", "visible") == "visible"]
    if len(visible) > MOST_WORKSHEETS:
        raise RefusalError(f"A workbook can have up to {MOST_WORKSHEETS} worksheets. {SEND_LESS}")
    styles = _styles(package.elements(by_type["styles"])) if "styles" in by_type else {}
    strings = _shared_strings(package, by_type["sharedStrings"]) if "sharedStrings" in by_type else []
    sheets, allowance = [], Allowance()
    for attributes in visible:
        (link,) = (value for key, value in attributes.items() if key.endswith(":id"))
        reader = _SheetReader(Sheet(attributes["name"][:31]), strings, styles, allowance)
        package.parse(paths[link], reader.start, reader.text)
        reader.end_row()
        sheets.append(reader.sheet)
    return sheets


def _styles(elements: list[tuple[str, Attributes]]) -> dict[str, _Style]:
    """The cell styles by their index, as a cell's attribute writes it."""
    digits: dict[str, int] = {}
    struck: set[str] = set()
    styles: dict[str, _Style] = {}
    fonts, section = 0, ""
    for tag, attributes in elements:
        if tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt") and re.fullmatch("0{2,20}", attributes["formatCode"]):
            digits[attributes["numFmtId"]] = len(attributes["formatCode"])
        elif (section, tag) == ("fonts", "font"):
            fonts += 1
        elif (section, tag) == ("fonts", "strike") and attributes.get("val") not in ("0", "false"):
            struck.add(str(fonts - 1))
        elif (section, tag) == ("cellXfs", "xf"):
            padding = digits.get(attributes.get("numFmtId", ""), 0)
            styles[str(len(styles))] = _Style(padding, attributes.get("fontId") in struck)
    return styles


def _shared_strings(package: _Package, path: str) -> list[str]:
    strings: list[list[str]] = []
    is_text = is_phonetic = False

    def start(tag: str, _attributes: Attributes) -> None:
        nonlocal is_text, is_phonetic
        if tag == "si":
            strings.append([])
        # A Japanese name is followed by its pronunciation, in rPh.
        is_phonetic = tag == "rPh" or (is_phonetic and tag != "si")
        is_text = tag == "t" and not is_phonetic

    package.parse(path, start, lambda text: strings[-1].append(text) if is_text else None)
    return [_unescaped("".join(pieces)) for pieces in strings]


def _unescaped(text: str) -> str:
    return text.replace("_x000D_", "")


class _SheetReader:
    """Collects a worksheet's lines. A cell or row ends where the next starts, which halves the calls."""

    def __init__(self, sheet: Sheet, strings: list[str], styles: dict[str, _Style], allowance: Allowance):
        self.sheet, self._strings, self._styles, self._allowance = sheet, strings, styles, allowance
        self._number, self._place, self._mark, self._is_text = 0, -1, "", False
        self._cells: list[str] = []
        self._cell: Attributes = {}
        self._pieces: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        self._is_text = tag == "v" or tag == "t"
        if tag == "c":
            if self._pieces:
                self._end_cell()
            self._cell = attributes
            self._place = _place_of(attributes["r"]) if "r" in attributes else self._place + 1
        elif tag == "row":
            self.end_row()
            self._number, self._place = int(attributes.get("r", "")[:9] or self._number + 1), -1
            self._mark = "Hidden row" if attributes.get("hidden") in ("1", "true") else ""

    def text(self, text: str) -> None:
        if self._is_text:
            self._pieces.append(text)

    def end_row(self) -> None:
        if self._pieces:
            self._end_cell()
        if self._cells:
            self._allowance.add(self.sheet, self._number, self._cells, self._mark)
            self._cells = []

    def _end_cell(self) -> None:
        text, self._pieces = "".join(self._pieces).strip(), []
        kind, style = self._cell.get("t", "n"), self._styles.get(self._cell.get("s", "0"))
        if not text:
            return
        if kind == "s":
            text = self._strings[int(text[:12])]
        elif kind == "b":
            text = "TRUE" if text == "1" else "FALSE"
        elif kind == "n":
            text = _as_shown(text).zfill(style.digits if style else 0)
        if self._place >= MOST_COLUMNS:
            raise RefusalError(TOO_MANY_COLUMNS)
        self._cells += [""] * (self._place + 1 - len(self._cells))
        self._cells[self._place] = text
        if style and style.is_struck:
            self._mark = "Struck out"


def _place_of(reference: str) -> int:
    """The column of a reference such as AB12, from 0."""
    place = 0
    for letter in reference[:4].rstrip("0123456789"):
        place = 26 * place + ord(letter) - 64
    return place - 1


def _as_shown(number: str) -> str:
    """A whole number without its exponent. Beyond 15 digits Excel has rounded it, so the exponent stays."""
    if number.isdigit() and len(number) <= 15:
        return number
    value = float(number[:40])
    return f"{value:.5E}" if abs(value) >= 1e15 else str(int(value)) if value.is_integer() else number
