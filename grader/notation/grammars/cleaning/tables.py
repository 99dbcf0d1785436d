"""Rewrites a Markdown table of rules as plain rules."""

import re
from collections.abc import Iterator

from grader.notation.grammars.patterns import ARROW
from grader.notation.markup.span import Span
from grader.notation.markup.tables import Row, markdown_tables

_NUMBER = re.compile(r" *+(?:#|No\.?|\(?\d{1,4}[.)]?) *")
_HAS_ARROW = re.compile(rf"{ARROW}|\\(?:to|rightarrow)")


def without_tables(span: Span) -> Span:
    return span.edited(_edits(span))


def _edits(span: Span) -> Iterator[tuple[int, int, str]]:
    for header, ruling, *rows in markdown_tables(span.text):
        columns = ruling.line[0].count("|") - 1
        # Some people put the first rule in the header.
        has_rule = _HAS_ARROW.search(header.line[0])
        yield from _row(span, header, columns) if has_rule else [(*header.line.span(), "")]
        yield *ruling.line.span(), ""
        for row in rows:
            yield from _row(span, row, columns)


def _row(span: Span, row: Row, columns: int) -> Iterator[tuple[int, int, str]]:
    """Yield the edits that make a row a rule. Bars beyond the table's columns separate alternatives."""
    line, cells = row
    if cells and _NUMBER.fullmatch(cells[0][0]):
        cells, columns = cells[1:], columns - 1
    arrow_column = next((index for index, cell in enumerate(cells[:2]) if _HAS_ARROW.search(cell[0])), None)
    needed = {0: 1, None: 2, 1: 3}[arrow_column]
    if columns != needed or len(cells) < needed or not line[0].rstrip().endswith("|"):
        raise span[line.start() : line.end()].error(
            "It is not clear which cells of this table make up the rule. Write the rules alone, one a line."
        )
    yield line.start(), cells[0].start(), ""
    for cell in cells[1:needed]:
        yield cell.start() - 1, cell.start(), "→" if arrow_column is None else " "
    for bar in re.compile(r"\\\|").finditer(span.text, cells[needed - 1].start(), cells[-1].end()):
        yield *bar.span(), " |"
    yield cells[-1].end(), line.end(), ""
