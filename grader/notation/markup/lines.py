"""Turns an answer into plain numbered lines."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from grader.notation.errors import NotationError
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.characters import simplest_character
from grader.notation.markup.document import without_outer_markup
from grader.notation.markup.latex import latex_rows, without_math_dollars
from grader.notation.markup.markdown import without_emphasis
from grader.notation.markup.span import Span
from grader.notation.markup.tables import without_breaks_in_cells
from grader.notation.markup.titles import without_opening, without_title

MAX_CHARACTERS = 50_000
MAX_LINES = 2_000


class Line(NamedTuple):
    number: int
    text: str


def plain_lines(text: str, literal: frozenset[str] = frozenset(), *, is_lettered: bool = False) -> list[Line]:
    """Return every line, blank ones too, without markup, title, comments or runs of spaces.

    The characters in `literal` belong to symbols, so they are never taken for markup. Columns are lost.
    A label such as "b)" is removed, unless the answer `is_lettered`, as a choice among options is.
    """
    if len(text) > MAX_CHARACTERS:
        raise NotationError(f"The answer is too long: the limit is {MAX_CHARACTERS:,} characters.")
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise NotationError(f"The answer is too long: the limit is {MAX_LINES:,} lines.")
    alphabet = Alphabet(True, literal, literal)
    span = Span.of(text) if literal & set("|,") else without_breaks_in_cells(Span.of(text))
    span = without_emphasis(without_outer_markup(span, alphabet).sub(r"\r\n?", "\n"), alphabet)
    if not span.text.isascii():  # A rule's number on an arrow must not become a digit of the next form.
        span = span.sub("(?:(?<=[⇒⟹→⟶])|(?<=[-=]>))[₀-₉⁰¹²³⁴-⁹]+", " ")
    span = span.sub(r"[^\x00-\x0a\x0d-\x7f]", lambda c: c[0] if c[0] in literal else simplest_character(c[0]))
    if "*" not in literal:  # Here a star never means repetition, so a*A*b has the A in italics.
        span = span.unwrapped(r"(?<![>⇒→^])\*([A-Z]\d?'?)\*")
    if not is_lettered:
        span = without_opening(span, literal)
    elif untitled := without_title(span.text, literal).lstrip("\n"):
        span = span[-len(untitled) :]
    is_latex = "\\" in span.text and "\\" not in literal
    if is_latex:
        span = span.unwrapped(r"(?s)^\s*+\$\$?(\s*+\\begin.*\\end\{[\w*]++\})\s*+\$\$?\s*$")
    lines = []
    for part in span.split("\n"):
        number, written = part.line, part.text
        line = re.sub(" +", " ", written)
        if "/" not in literal:
            line = re.sub(r"(?:^| )//.*", "", line)
        if "`" not in literal:
            line = line.replace("`", "")
        if is_latex or "$" not in literal:
            line = without_math_dollars(line)
        parts = latex_rows(re.sub(r"(?<!\\)\\(?=[_*]| ?$)", "", line)) if is_latex else [line]
        lines += [Line(number, re.sub(" +", " ", _without_subscript_braces(p)).strip(" ")) for p in parts]
    return lines


def written_lines(
    text: str, literal: frozenset[str] = frozenset(), *, is_lettered: bool = False
) -> list[Line]:
    """Return the `plain_lines` that are not blank."""
    return [line for line in plain_lines(text, literal, is_lettered=is_lettered) if line.text.strip()]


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
