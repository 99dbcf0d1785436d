"""Which cells of a student's table are wrong, and what the table earns."""

from typing import Literal

from grader.exercises.credit import (
    MOST_FOR_GUESS,
    Credit,
    Strictness,
    for_errors,
    for_guess,
    held_to,
    whole_percent,
)
from grader.exercises.explanations.cyk_tables import CykSpan, Table, first_supports, spans
from grader.formal.grammar import Grammar, Variable, Word

Marks = dict[CykSpan, Literal["wrong", "carried"]]


def cell_of(table: Table, span: CykSpan) -> frozenset[Variable]:
    return frozenset(table[span.length - 1][span.start])


def marks_of(grammar: Grammar, word: Word, written: Table, right: Table) -> Marks:
    """A cell that is not right is `carried` if it follows from the student's own shorter cells."""
    marks: Marks = {}
    for span in spans(word):
        if (cell := cell_of(written, span)) != cell_of(right, span):
            follows = cell == set(first_supports(grammar, word, written, span))
            marks[span] = "carried" if follows else "wrong"
    return marks


def table_credit(word: Word, written: Table, right: Table, marks: Marks, strictness: Strictness) -> Credit:
    """Each fresh error costs a cell's share.

    That alone would reward blanks, which follow from blanks, and another grammar's table, whose empty cells
    are often right by chance. So the score is capped when few of the longer cells are worked out.
    """
    cells = spans(word)
    fresh = {span for span, mark in marks.items() if mark == "wrong"}
    longer = [span for span in cells if span.length > 1]
    worked = [span for span in longer if span in fresh or cell_of(written, span)]
    sound = len(set(worked) - fresh)
    contents, right_contents = ({cell_of(table, span) for span in longer} for table in (written, right))

    if not any(cell_of(written, span) for span in cells):
        return for_guess("leaves the table empty")
    if contents == {frozenset()} and right_contents != contents:
        return for_guess("fills in only the cells of single terminals")
    if len(longer) > 1 and len(contents) == 1 < len(right_contents):
        return for_guess("has the same variables in all the longer cells")

    verb = "has" if len(fresh) == 1 else "have"
    facts = f"{len(fresh)} of the {len(cells)} cells {verb} a fresh error"
    if len(marks) > len(fresh):
        facts += ", and errors carried up cost nothing"
    credit = for_errors(len(fresh), len(cells), facts, strictness)
    if len(fresh) == 1:
        return credit
    cells_done = f"only {sound} of {len(worked)} longer cells worked out"
    if len(worked) < len(longer):
        cells_done += " (not counting blanks that follow from its shorter cells)"
    first_row_errors = len(fresh.difference(longer))
    if 2 * first_row_errors > len(word):
        return held_to(credit, MOST_FOR_GUESS, "a table with most cells of single terminals wrong")
    if first_row_errors and 2 * sound <= len(worked):
        return held_to(
            credit, MOST_FOR_GUESS, f"a table with a single terminal's cell wrong and {cells_done}"
        )
    blank = sum(not cell_of(written, span) for span in worked)
    if sound < blank or (2 * sound < len(worked) and 3 * len(fresh) > len(cells)):
        return held_to(credit, whole_percent(sound / len(worked)), f"a table with {cells_done}")
    return credit
