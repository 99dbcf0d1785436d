"""A triangle of cells for a CYK table. `Task.labels` holds the terminals of the word."""

import re
from itertools import islice
from math import isqrt

from grader.exercises.assignment import Task
from grader.web.controls.control import Control, HelpExample
from grader.web.drawing.listing import lines_of


class CykGrid(Control):
    """The answer has a line for each row of the triangle: `length 1: {A} {B}`, then `length 2: {S}`.

    The labels say how the table is laid out, so that a wrong one is never sent back as doubtful.
    """

    def to_answer(self, values: list[str], task: Task) -> str:
        # A brace or a line break typed in a cell would shift the cells after it.
        plain = (re.sub(r"[{}\s]+", " ", cell.replace("_{", "_")).strip() for cell in values)
        braced = (f"{{{cell}}}" for cell in plain)
        rows = (" ".join(islice(braced, width)) for width in _row_widths(task))
        return "\n".join(f"length {length}: {row}" for length, row in enumerate(rows, 1))

    def to_values(self, answer: str, task: Task) -> list[str]:
        """The cells, row by row. A cell that the answer lacks is blank."""
        rows = (cells for line in lines_of(answer) if (cells := re.findall(r"\{([^{}]*)\}", line)))
        return [cell for width in _row_widths(task) for cell in (next(rows, []) + [""] * width)[:width]]

    def to_copy(self, values: list[str]) -> str:
        """The cells in their rows. A triangle of n cells is about the square root of 2n wide."""
        braced, widest = (f"{{{cell}}}" for cell in values), isqrt(2 * len(values))
        rows = [" ".join(islice(braced, width)) for width in range(widest, 0, -1)]
        return "\n".join([*rows, " ".join(braced)]).strip()


def _row_widths(task: Task) -> range:
    return range(len(task.labels), 0, -1)


CONTROL = CykGrid(
    "cyk",
    field="cell",
    label="Your table",
    takes_file=False,
    shows_hint=False,
    examples=(HelpExample("CYK table", "{A} {B}\n{S}", "A line for each length of substring, from 1 up."),),
)
