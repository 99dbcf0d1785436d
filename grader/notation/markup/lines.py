"""Turns an answer into plain numbered lines."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from grader.notation.errors import NotationError
from grader.notation.markup.characters import simplest_character, without_look_alikes
from grader.notation.markup.latex import latex_rows, without_math_dollars
from grader.notation.markup.titles import without_title

MAX_CHARACTERS = 50_000
MAX_LINES = 2_000


class Line(NamedTuple):
    number: int
    text: str


def plain_lines(text: str, literal: frozenset[str] = frozenset()) -> list[Line]:
    """Return every line, blank ones too, without markup, title, comments or runs of spaces.

    The characters in `literal` belong to symbols, so they are never taken for markup. Columns are lost.
    """
    if len(text) > MAX_CHARACTERS:
        raise NotationError(f"The answer is too long: the limit is {MAX_CHARACTERS:,} characters.")
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise NotationError(f"The answer is too long: the limit is {MAX_LINES:,} lines.")
    text = without_title(
        "".join(char if char in literal else simplest_character(char) for char in text), literal
    )
    is_latex = "\\" in text and "\\" not in literal
    lines = []
    for number, written in enumerate(re.split(r"\r\n?|\n", text), 1):
        line = re.sub(" +", " ", written)
        if "/" not in literal:
            line = re.sub(r"(?:^| )//.*", "", line)
        if "`" not in literal:
            line = re.sub(r"^ ?```\w*$|`", "", line)
        if is_latex or "$" not in literal:
            line = without_math_dollars(line)
        parts = latex_rows(line) if is_latex else [line]
        lines += [Line(number, re.sub(" +", " ", _without_subscript_braces(p)).strip(" ")) for p in parts]
    return lines


def written_lines(text: str, literal: frozenset[str] = frozenset()) -> list[Line]:
    """Return the `plain_lines` that are not blank."""
    return [line for line in plain_lines(text, literal) if line.text.strip()]


def plain_columns(text: str, symbols: Collection[str] | None) -> str:
    """Replace look-alike characters and blank the title. Every other character keeps its line and column."""
    return without_title(without_look_alikes(text, symbols), set("".join(symbols or ())))


@contextmanager
def on_line(number: int) -> Iterator[None]:
    """Give this line number to any NotationError raised inside, and drop its column."""
    try:
        yield
    except NotationError as error:
        raise NotationError(error.cause, number) from error


def quoted(text: str) -> str:
    """Quote a piece of the answer for a message, shortened if it is long."""
    text = text.strip()
    return f"“{text}”" if len(text) <= 40 else f"“{text[:39]}…”"


def _without_subscript_braces(line: str) -> str:
    return re.sub(r"(?<=\S)([_^])\{([\w*+]{1,20})\}", r"\1\2 ", line)
