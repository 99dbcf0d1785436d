"""A Markdown table of rules, rewritten as the rules."""

import re
from collections.abc import Iterator

from grader.notation.grammars.patterns import ARROW
from grader.notation.markup.span import Span

_TABLE = re.compile(r"(?m)^[ \t]*+\|.*\n[ \t]*+\|(?: *+:?-{2,}+:? *+\|)++[ \t]*$(?:\n[ \t]*+\|.*)*+")
_CELL = re.compile(r"(?<=\|)(?:\\\||[^|\n])*+(?=\|)")
_NUMBER = re.compile(r" *+(?:#|No\.?|\(?\d{1,4}[.)]?) *")
_HAS_ARROW = re.compile(rf"{ARROW}|\\(?:to|rightarrow)")


def without_tables(span: Span) -> Span:
    return span.edited(_edits(span)) if "--" in span.text else span


def _edits(span: Span) -> Iterator[tuple[int, int, str]]:
    for table in _TABLE.finditer(span.text):
        header, ruling, *rows = re.compile(".+").finditer(span.text, *table.span())
        columns = ruling[0].count("|") - 1
        # Some start with the first rule where the header belongs.
        has_rule = _HAS_ARROW.search(header[0])
        yield from _row(span, header, columns) if has_rule else [(*header.span(), "")]
        yield *ruling.span(), ""
        for row in rows:
            yield from _row(span, row, columns)


def _row(span: Span, row: re.Match[str], columns: int) -> Iterator[tuple[int, int, str]]:
    """Bars beyond the table's columns are the rule's own."""
    cells = list(_CELL.finditer(span.text, *row.span()))
    if cells and _NUMBER.fullmatch(cells[0][0]):
        cells, columns = cells[1:], columns - 1
    arrow_column = next((index for index, cell in enumerate(cells[:2]) if _HAS_ARROW.search(cell[0])), None)
    needed = {0: 1, None: 2, 1: 3}[arrow_column]
    if columns != needed or len(cells) < needed or not row[0].rstrip().endswith("|"):
        raise span[row.start() : row.end()].error(
            "It is not clear which cells of this table make up the rule. Write the rules alone, one a line."
        )
    yield row.start(), cells[0].start(), ""
    for cell in cells[1:needed]:
        yield cell.start() - 1, cell.start(), "→" if arrow_column is None else " "
    for bar in re.compile(r"\\\|").finditer(span.text, cells[needed - 1].start(), cells[-1].end()):
        yield *bar.span(), " |"
    yield cells[-1].end(), row.end(), ""
