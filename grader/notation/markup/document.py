"""Removes the markup that surrounds an answer of any kind. Every reader starts here."""

from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.cues import NO_CUES, Cues
from grader.notation.markup.html import without_html
from grader.notation.markup.markdown import without_blocks
from grader.notation.markup.span import Span
from grader.notation.markup.tables import CELL_BREAK, without_boxes


def without_outer_markup(
    span: Span, alphabet: Alphabet, cues: Cues = NO_CUES, cell_break: str = CELL_BREAK
) -> Span:
    """Remove block quotes, fences, display maths, HTML and Typst.

    Each row of an HTML or Typst table becomes a line, with `cell_break` between its cells.
    """
    span = without_blocks(without_boxes(span, alphabet), alphabet)
    span = without_html(span, cues, cell_break)
    if "$" not in span.text and "table(" not in span.text:
        return span
    from grader.notation.markup.typst import without_typst  # Its patterns would slow every start.

    return without_typst(span, alphabet, cell_break)
