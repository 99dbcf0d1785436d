"""How much one page may draw. Exhibits, listings, prose and long texts all take from one allowance.

Sizes are estimates of the bytes of HTML, known before anything is drawn, so they limit the work as well.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from flask import has_request_context, request
from markupsafe import escape
from pydantic import BaseModel

Item = TypeVar("Item")

LARGEST_DRAWING, ALL_DRAWINGS, WHOLE_PAGE = 250_000, 500_000, 850_000

_TAGS = 20  # around a symbol, a cell or a line
_SHORT_TEXT = 500


@dataclass
class Allowance:
    spent: int = 0

    @property
    def for_drawing(self) -> int:
        """The room for the next drawing. The rest of the page is kept for the text in a form."""
        return max(0, min(LARGEST_DRAWING, ALL_DRAWINGS - self.spent))

    @property
    def is_crowded(self) -> bool:
        """Whether a drawing now has less room than on a page of its own."""
        return self.for_drawing < LARGEST_DRAWING


class Part(NamedTuple, Generic[Item]):
    items: list[Item]
    is_whole: bool


def allowance() -> Allowance:
    """The allowance of the page that this request draws."""
    if not has_request_context():
        return Allowance()
    found: Allowance = request.environ.setdefault("grader.allowance", Allowance())
    return found


def html_size(value: object) -> int:
    """Estimate the bytes that it takes to draw the texts in a value."""
    if isinstance(value, str):
        return _TAGS + (len(value) if value.isascii() and value.isalnum() else _escaped_size(value))
    if isinstance(value, BaseModel):
        return _TAGS + sum(html_size(field) for field in vars(value).values() if field)
    if isinstance(value, list | tuple):
        return _TAGS + sum(html_size(item) for item in value if item)
    return 0


def leading_part(items: Iterable[Item]) -> Part[Item]:
    """Take as many of the first items as fit into one drawing."""
    page, taken = allowance(), list[Item]()
    room = page.for_drawing
    for item in items:
        size = html_size(item)
        if size > room:
            return Part(taken, is_whole=False)
        room -= size
        page.spent += size
        taken.append(item)
    return Part(taken, is_whole=True)


def within_page(value: object) -> object:
    """Shorten any plain text that a template prints. Jinja calls this for every value."""
    return shortened(value) if type(value) is str else value


def shortened(text: str) -> str:
    """Cut a text that would overfill the page, and say so."""
    if len(text) <= _SHORT_TEXT:
        return text
    page = allowance()
    shown = beginning(text, WHOLE_PAGE - page.spent)
    page.spent += _escaped_size(shown)
    if shown == text:
        return text
    return f"{shown}\n[Cut off here: the {len(text):,} characters of this text do not fit on a page.]"


def beginning(text: str, room: int) -> str:
    """The text if it takes at most `room` bytes as HTML, and otherwise a beginning that does."""
    text = text[: max(0, room)]
    while (size := _escaped_size(text)) > room and text:
        text = text[: len(text) * room * 9 // (size * 10)]
    return text


def _escaped_size(text: str) -> int:
    return len(escape(text).encode(errors="replace"))
