"""Finds the regular expression in an answer, and blanks what stands around it."""

import re
from collections.abc import Collection

from grader.formal.grammar import Terminal
from grader.notation.errors import NotationError
from grader.notation.markup.lines import Line, plain_columns

MAX_REGEX_LENGTH = 3_000

_IGNORED_LINE = re.compile(r"\s*(```\w*|//.*|#\s.*)?\s*")
_NAMED = (
    r"(?:(?i:(?:the |my )?(?:answer|regex|regular expression)(?: is:?|:))|[A-Za-z][A-Za-z0-9]*+\s*+[=:])"
    r"(?P<inside>.*)"
)
# What may stand around an expression, from the outside in, unless one of its marks is a terminal.
_WRAPPINGS = (
    ("/", r"(?P<inside>.*?) //.*"),
    ("=:", _NAMED),
    ("$`", r"(\$\$?|`)(?P<inside>.*)\1"),
    ("\\", r"\\[(\[](?P<inside>.*)\\[)\]]"),
    ("=:", _NAMED),
)
# L(...) and "..." are valid expressions too, so they are unwrapped only when the alphabet rules that out.
_UNLIKELY_WRAPPINGS = (
    ("L", r"L(?P<inside>\(.*\))"),
    ("*+|", r'"(?P<inside>[^"]*[*+|][^"]*)"'),
)


def expression_line(text: str, alphabet: Collection[Terminal] | None) -> Line:
    """Return the line that holds the expression. Its characters stay in the columns where they were typed."""
    text = plain_columns(text, alphabet)
    if re.search("->|→", text) and not any(mark in (alphabet or ()) for mark in ">→"):
        raise NotationError(
            "This has an arrow, as a grammar or an automaton does. Write an expression, like (a+b)*."
        )
    number, line = _only_line(text, alphabet or ())
    return Line(number, _unwrapped(line, alphabet))


def _only_line(text: str, alphabet: Collection[Terminal]) -> tuple[int, str]:
    lines = [
        (number, line)
        for number, line in enumerate(text.splitlines(), start=1)
        if not _IGNORED_LINE.fullmatch(line.strip()) or (line.strip() and line.strip()[0] in alphabet)
    ]
    if len(lines) > 1:
        raise NotationError("A second line begins here. Write the whole expression on one line.", lines[1][0])
    if lines and len(lines[0][1]) > MAX_REGEX_LENGTH:
        raise NotationError(f"The expression has over {MAX_REGEX_LENGTH:,} characters. Find a shorter one.")
    return lines[0] if lines else (1, "")


def _unwrapped(line: str, alphabet: Collection[Terminal] | None) -> str:
    """Blank a leading "r =" and the marks of LaTeX or Markdown."""
    characters = set("".join(alphabet or ()))
    number = re.match(r" *(\d{1,2})\. ", line)
    if number and alphabet is not None and characters.isdisjoint(number[1]):
        line = line[number.end() :].rjust(len(line))
    for marks, pattern in (*_WRAPPINGS, *(() if alphabet is None else _UNLIKELY_WRAPPINGS)):
        match = re.compile(pattern).fullmatch(line, len(line) - len(line.lstrip()), len(line.rstrip()))
        if match and characters.isdisjoint(marks):
            line = " " * match.start("inside") + match["inside"]
    return line
