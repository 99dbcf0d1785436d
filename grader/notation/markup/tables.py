"""Finds the rows and cells of tables: in Markdown, in LaTeX, or copied from a spreadsheet."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.cues import Cues
from grader.notation.markup.span import Span

# What LaTeX's column separator becomes, so that a table keeps its cells.
CELL_BREAK = "\t"

_QUOTED_CELL = r'"[^"]{0,200}"'
_RULING = re.compile(r"[|+: ]*+(?:[-=]{3,}+[|+: ]*+)++|\|(?:(?:-++| ?:-++:? ?| ?-++: ?)\|)++")
_RULING_OF_BOX = r"(?m)^ *+(?=[─━═]*+[┌-╋╒-╰])[─-╿ ]{3,}+\r?$"
_TABLE = re.compile(r"(?m)^[ \t]*+\|.*\n[ \t]*+\|(?: *+:?-++:? *+\|)++[ \t]*$(?:\n[ \t]*+\|.*)*+")
_OPEN_TABLE = re.compile(r"(?m)^[^|\n]++\|.*\n *+:?-{2,}+:? *+(?:\| *+:?-++:? *+)++$(?:\n[^|\n]++\|.*)*+")
_CELL = re.compile(r"(?<=\|)(?:\\\||[^|\n])*+(?=\|)")


class Row(NamedTuple):
    """A line of a Markdown table. The matches give positions in the whole text."""

    line: re.Match[str]
    cells: list[re.Match[str]]


def markdown_tables(text: str) -> Iterator[list[Row]]:
    """Yield the rows of each table: the header, the line of dashes, and then the rest."""
    for table in _TABLE.finditer(text) if "-" in text else ():
        lines = re.compile(".+").finditer(text, *table.span())
        yield [Row(line, list(_CELL.finditer(text, *line.span()))) for line in lines]


def with_outer_bars(span: Span) -> Span:
    """Add the bars that a Markdown table may leave out at the ends of its lines."""
    tables = _OPEN_TABLE.finditer(span.text) if "--" in span.text else ()
    lines = (line for table in tables for line in re.compile(".+").finditer(span.text, *table.span()))
    return span.edited((end, end, "|") for line in lines for end in line.span())


def is_ruling(line: str) -> bool:
    """Whether the line only divides a table. "| - | - |" does not: those are empty cells."""
    return _RULING.fullmatch(line.strip()) is not None


def split_cells(line: str) -> list[str] | None:
    """Split a plain line at its bars, ampersands or tabs. Return None if it has none outside braces."""
    separator = rf"[|&{CELL_BREAK}]"
    if not re.search(separator, re.sub(r"\{[^{}]*\}", "", line)):
        return None
    if line.startswith("|"):
        line = line[1:].removesuffix("|")
    return [cell.strip() for cell in re.split(separator, line)]


def without_boxes(span: Span, alphabet: Alphabet) -> Span:
    """Remove the rulings of a table that is drawn with box characters. Its upright lines become bars."""
    if span.text.isascii() or not re.search(_RULING_OF_BOX, span.text) or alphabet.uses("│─"):
        return span
    return span.sub(_RULING_OF_BOX, "").sub("[│┃║]", "|")


def cells_of(line: Span, other: str = CELL_BREAK) -> list[Span] | None:
    """Split a line at its bars, or else at the `other` sign, outside braces. None if it has neither."""
    signs = [
        found
        for found in re.finditer(rf"\{{[^{{}}]*+\}}|'.'|{_QUOTED_CELL}|[|{other}]", line.text)
        if not found[0][1:]
    ]
    breaks = [sign.start() for sign in signs if sign[0] == "|"] or [sign.start() for sign in signs]
    if not breaks:
        return None
    cells = [line[start + 1 : end].strip() for start, end in pairwise([-1, *breaks, len(line.text)])]
    if line.text.lstrip().startswith("|"):
        return cells[1 : None if cells[-1].text else -1]
    return cells


def spreadsheet_rows(lines: list[Span]) -> list[list[Span] | None]:
    """Split the lines of a CSV file, with commas or semicolons. A line with a colon or the like is no row."""
    separator = ";" if sum(";" in line.text for line in lines) > 1 else ","
    rows = [None if re.search("[:=(]", line.text) else cells_of(line, separator) for line in lines]
    padding = -1 if all(not row[-1].text for row in rows if row) else None
    return [row and [cell.unwrapped('^"([^"]*)"$') for cell in row[:padding]] for row in rows]


def without_cell_quotes(span: Span, alphabet: Alphabet, cues: Cues) -> Span:
    """Remove the quotation marks that a spreadsheet puts around a copied cell."""
    if '"' not in span.text or alphabet.uses('"'):
        return span
    return span.unwrapped(rf'(?m)^"({cues.name} *+{cues.arrow}[^"]*+)"$')


def without_breaks_in_cells(span: Span) -> Span:
    """Put a comma for each <br> in a Markdown table, where it separates the members of a cell."""
    if "<br" not in span.text:
        return span
    return span.sub(
        r"(?m)^\|.*<br.*", lambda row: re.sub("<br ?/?>", lambda tag: ",".ljust(len(tag[0])), row[0])
    )
