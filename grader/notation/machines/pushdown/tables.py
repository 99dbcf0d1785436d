"""Reads a pushdown automaton's table, with a row for each transition and a title for each column."""

import re
from collections.abc import Iterable, Iterator, Sequence

from grader.notation.markup.span import Span

# The first pattern that a title contains names its column.
_TITLES = {
    "push": r"push|(?:new|next) (?:stack|top)|replace",
    "target": r"\b(?:to|next|new|target)\b",
    "result": r"move|result|δ",
    "pop": r"pop|top|stack",
    "read": r"read|input",
    "source": r"state|from|source",
}
_LEFT = ("source", "read", "pop")
_RIGHT_SIDES = (("target", "push"), ("result",))


def with_rows_restated(lines: Iterable[Span]) -> Iterator[Span]:
    """Write each row below the titles as p, a, X → q, YX. Other lines stay as they are."""
    columns: list[str] = []
    for line in lines:
        cells = [cell.strip() for cell in line.unwrapped(r"^\|(.*)\|$").split(r"\|")]
        if titles := _columns(cells):
            columns = titles
        elif len(cells) == len(columns):
            row = dict(zip(columns, cells, strict=True))
            right = next(side for side in _RIGHT_SIDES if side[0] in row)
            sides = [Span.joined([row[name] for name in side], ",") for side in (_LEFT, right)]
            yield Span.joined(sides, "→")
        else:
            yield line


def _columns(cells: Sequence[Span]) -> list[str]:
    """What each column holds, or [] if these cells are not the titles of such a table."""
    if len(cells) not in (4, 5):
        return []
    names = [
        next((name for name, pattern in _TITLES.items() if re.search(pattern, cell.text.lower())), "")
        for cell in cells
    ]
    return names if any(sorted(names) == sorted(_LEFT + right) for right in _RIGHT_SIDES) else []
