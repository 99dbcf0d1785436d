"""Cuts an exhibit down to what the page has room for."""

from collections.abc import Sized
from typing import NamedTuple

from grader.exercises.exhibits import Exhibit
from grader.web.drawing.allowance import allowance, beginning, html_size, leading_part
from grader.web.drawing.automata import MOST_ARROWS, MOST_STATES
from grader.web.drawing.trees import nodes_drawn

# The list of each exhibit that can be cut short, and what its items are called.
_LISTS = {
    "grammar": ("rules", "rules"),
    "word": ("word", "terminals"),
    "derivation": ("forms", "forms"),
    "table": ("rows", "rows"),
}
# A diagram has lines and coordinates as well as its labels.
_DIAGRAM_FACTOR = 3
# Laying out many states and arrows takes time, which is charged as room.
_FEW_PARTS, _FOR_EACH_PART = 40, 400


class Fitted(NamedTuple):
    """`exhibit` is None if none of it can be drawn. `note` says what was left out."""

    exhibit: Exhibit | None
    note: str = ""


_LEFT_OUT = Fitted(None, "This is too large to draw on this page.")


def fitted(exhibit: Exhibit) -> Fitted:
    page = allowance()
    if exhibit.type == "prose":  # typesetting takes from the allowance by itself
        return Fitted(exhibit)
    if exhibit.type == "text":
        text = beginning(exhibit.text, page.for_drawing)
        return _cut(exhibit, "text", text, "characters")
    if exhibit.type in _LISTS:
        field, noun = _LISTS[exhibit.type]
        return _cut(exhibit, field, leading_part(getattr(exhibit, field)).items, noun)
    if exhibit.type == "tree":
        size = html_size(nodes_drawn(exhibit)) * _DIAGRAM_FACTOR
    else:
        size = html_size(exhibit) * (_DIAGRAM_FACTOR if exhibit.type == "automaton" else 1)
    if exhibit.type == "automaton" and len(exhibit.states) <= MOST_STATES:
        parts = len(exhibit.states) + min(len(exhibit.transitions), MOST_ARROWS)
        size += _FOR_EACH_PART * parts if parts > _FEW_PARTS else 0
    if size > page.for_drawing:
        return _LEFT_OUT
    page.spent += size
    return Fitted(exhibit)


def _cut(exhibit: Exhibit, field: str, shown: Sized, noun: str) -> Fitted:
    count = len(getattr(exhibit, field))
    if len(shown) == count:
        return Fitted(exhibit)
    if not shown:
        return _LEFT_OUT
    note = f"Too large to draw in full: this shows {len(shown):,} of {count:,} {noun}."
    return Fitted(exhibit.model_copy(update={field: shown}), note)
