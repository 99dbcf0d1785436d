"""Finds the rows and cells of tables: in Markdown, in LaTeX, or copied from a spreadsheet."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.cues import Cues
from grader.notation.markup.span import Span

# What LaTeX's column separator becomes, so that a table keeps its cells.
CELL_BREAK = "\t"

_TABLE = re.compile(r"(?m)^[ \t]*+\|.*\n[ \t]*+\|(?: *+:?-{2,}+:? *+\|)++[ \t]*$(?:\n[ \t]*+\|.*)*+")
_CELL = re.compile(r"(?<=\|)(?:\\\||[^|\n])*+(?=\|)")


class Row(NamedTuple):
    """A line of a Markdown table. The matches give positions in the whole text."""

    line: re.Match[str]
    cells: list[re.Match[str]]


def markdown_tables(text: str) -> Iterator[list[Row]]:
    """Yield the rows of each table: the header, the line of dashes, and then the rest."""
    for table in _TABLE.finditer(text) if "--" in text else ():
        lines = re.compile(".+").finditer(text, *table.span())
        yield [Row(line, list(_CELL.finditer(text, *line.span()))) for line in lines]


def split_cells(line: str) -> list[str] | None:
    """Split a plain line at its bars, ampersands or tabs. Return None if it has none outside braces."""
    separator = rf"[|&{CELL_BREAK}]"
    if not re.search(separator, re.sub(r"\{[^{}]*\}", "", line)):
        return None
    if line.startswith("|"):
        line = line[1:].removesuffix("|")
    return [cell.strip() for cell in re.split(separator, line)]


def without_cell_quotes(span: Span, alphabet: Alphabet, cues: Cues) -> Span:
    """Remove the quotation marks that a spreadsheet puts around a copied cell."""
    if '"' not in span.text or alphabet.uses('"'):
        return span
    return span.unwrapped(rf'(?m)^"({cues.name} *+{cues.arrow}[^"]*+)"$')
