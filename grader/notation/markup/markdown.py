"""What HTML, Markdown and spreadsheets leave in a pasted grammar."""

import re

from grader.notation.grammars.cleaning.tables import without_tables
from grader.notation.grammars.patterns import ANY_ARROW, ARROW, LEAD, NAME
from grader.notation.grammars.raw_rules import Context
from grader.notation.markup.span import Span

_GONE = "\u200b"  # Holds a mark's place, so that a line keeps its columns until all marks go at once.


def without_markup(span: Span, context: Context) -> Span:
    span = _without_markdown(without_tables(_without_html(span)), context)
    return _without_outer_quotes(span, context)


def _without_html(span: Span) -> Span:
    span = span.sub(r"&#?\w{2,12};", _entity)
    if "<" not in span.text:
        return span
    span = span.sub(r"(?m)^[ \t]*+<!--.*-->[ \t]*$", "")
    span = span.sub(r"<sub>(\w{1,20})</sub>", lambda match: f"_{{{match[1]}}}")
    if not re.search(rf"<br>\s*{ANY_ARROW}", span.text):
        span = span.sub(r"<br ?/?>", "\n")
    # In BNF <b> may be a variable, but there it has no closing tag.
    for tag in sorted(set(re.findall(r"</(b|i|em|strong|code|tt|var|pre|p|li|ul|ol|div)>", span.text))):
        span = span.sub(rf"</?{tag}>", "\n" if tag in ("p", "li", "div") else "")
    return span


def _entity(match: re.Match[str]) -> str:
    from html import unescape  # Its table of names is slow to import.

    character = unescape(match[0])
    return character if len(character) == 1 else match[0]


def _without_markdown(span: Span, context: Context) -> Span:
    span = span.sub(r"(?m)^ {0,3}> *+(?=\||$)", "")
    if "`" in span.text:
        span = _without_backticks(span, context)
    if context.excludes("*"):
        span = span.unwrapped(r"\*\*(?=[^\s*])([^*\n]{1,200})(?<!\s)\*\*")
    elif "**" in span.text:
        span = _without_outermost_bold(span)
    # Only an italic left side shows that a*b* is not meant as repetition.
    for mark in "*_":
        italic = rf"[{mark}]([^\W_][^{mark}\n]{{0,200}})(?<!\s)[{mark}]"
        if context.excludes(mark) and re.search(rf"(?m)^(?:\S{{1,4}} )?{italic} ?{ARROW}", span.text):
            span = span.unwrapped(rf"(?<![A-Z])(?:{italic})" if mark == "_" else italic)
    if "\\" in span.text and context.excludes("\\"):
        span = span.sub(r"(?m)(?<![\\/])\\(?: *$|(?=[|_*<>]))", "")
    return span


def _without_backticks(span: Span, context: Context) -> Span:
    span = span.sub(r"(?m)^[ \t]*+```\w*+[ \t]*$", "")
    if re.search(rf"(?m)^[^`\n]{{0,8}}[A-Z]\d?`{{1,3}} *+{ANY_ARROW}", span.text):
        return span.sub("`", "'")
    if context.excludes("`"):
        return span.unwrapped(r"`{1,3}+([^`\n]++)`{1,3}")
    if context.uses("`"):
        return span

    def unwrap(line: re.Match[str]) -> str:
        is_code = re.match(rf"{LEAD}\$?`{{1,3}}[\w<|][^`]*`", line[0])
        return line[0].replace("`", _GONE) if is_code else line[0]

    return span.sub(r".+", unwrap).sub(_GONE, "")


def _without_outermost_bold(span: Span) -> Span:
    """Where * may be a terminal, only a pair of marks that opens a line is Markdown."""

    def unwrap(line: re.Match[str]) -> str:
        if not re.match(rf"{LEAD}\*\*[\w<|].*\*\*", line[0]):
            return line[0]
        before, _, after = line[0].replace("**", _GONE * 2, 1).rpartition("**")
        return before + _GONE * 2 + after

    return span.sub(r".+", unwrap).sub(_GONE, "")


def _without_outer_quotes(span: Span, context: Context) -> Span:
    """A spreadsheet copies a cell inside quotation marks."""
    if '"' not in span.text or context.uses('"'):
        return span
    return span.unwrapped(rf'(?m)^"({NAME} *+{ARROW}[^"]*+)"$')
