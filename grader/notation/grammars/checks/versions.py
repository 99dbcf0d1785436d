"""Working that shows several versions of a grammar must not be read as their union."""

from bisect import bisect_right
from itertools import pairwise

from grader.notation.grammars.layout.lines import Layout
from grader.notation.grammars.raw_rules import Context, Statement


def check_one_grammar(layout: Layout, context: Context) -> None:
    headings = sorted({*context.headings, *(aside.line.line for aside in layout.asides)})
    first: dict[str, Statement] = {}
    for statement in layout.statements:
        earlier = first.setdefault(statement.left.text, statement)
        if bisect_right(headings, earlier.left.line) != bisect_right(headings, statement.left.line):
            raise _second_grammar(statement, earlier)
    if first:
        _check_start_is_not_restated(layout.statements, first.get("S", layout.statements[0]), context)


def _check_start_is_not_restated(statements: list[Statement], first: Statement, context: Context) -> None:
    """Only a blank line parts the versions here, and that may as well part groups of rules."""
    neighbours = list(pairwise(statements[statements.index(first) :]))
    gaps = [(above, below) for above, below in neighbours if below.left.line > above.right[-1:].line + 1]
    is_double_spaced = len(gaps) == len(neighbours)
    for above, below in gaps:
        if below.left.text != first.left.text or (is_double_spaced and above.left.text == below.left.text):
            continue
        if "|" in first.right.text and "|" in below.right.text:
            raise _second_grammar(below, first)
        message = (
            f"{below.left.shown} has rules on line {first.left.line} too. All were read as one grammar, "
            "so leave out any earlier version."
        )
        context.warn("parts-merged", message, below.left)


def _second_grammar(statement: Statement, earlier: Statement) -> Exception:
    name = statement.left.shown
    return statement.left.error(
        f"This looks like part of a second grammar, as {name} has rules on line {earlier.left.line} too. "
        f"Send only your final grammar, with the rules of {name} together."
    )
