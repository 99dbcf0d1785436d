"""What HTML and Markdown leave in a pasted grammar."""

import re

from grader.notation.stages.context import Context
from grader.notation.stages.signs import ANY_ARROW, LEAD
from grader.notation.stages.span import Span


def without_markup(span: Span, context: Context) -> Span:
    return _without_markdown(_without_html(span), context)


def _without_html(span: Span) -> Span:
    if re.search(r"&#?\w{2,12};", span.text):
        span = span.sub(r"&#?\w{2,12};", _entity)
    if "<" not in span.text:
        return span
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
    if "`" in span.text:
        span = span.sub(r"(?m)^[ \t]*```\w*[ \t]*$", "")
        if re.search(rf"(?m)^[^`\n]{{0,8}}[A-Z]\d?`{{1,3}} *{ANY_ARROW}", span.text):
            span = span.sub("`", "'")
        elif not context.uses("`"):
            span = _unwrapped(span, "`")
    if "**" in span.text:
        span = _unwrapped(span, "**", only_outermost=not context.excludes("*"))
    if "\\" in span.text and context.excludes("\\"):
        span = span.sub(r"(?m)(?<![\\/])\\(?: *$|(?=[|_*<>]))", "")
    return span


def _unwrapped(span: Span, mark: str, *, only_outermost: bool = False) -> Span:
    """Without the mark, on each line that opens with it."""
    escaped = re.escape(mark)

    def unwrap(line: re.Match[str]) -> str:
        opening = re.match(rf"{LEAD}{escaped}(?=[\w<|])", line[0])
        if opening is None or mark not in line[0][opening.end() :]:
            return line[0]
        if not only_outermost:
            return re.sub(escaped, "\u200b" * len(mark), line[0])
        before, _, after = line[0].replace(mark, "\u200b" * len(mark), 1).rpartition(mark)
        return before + "\u200b" * len(mark) + after

    # A line keeps its length, and so its columns, until the zero-width spaces go.
    return span.sub(r".+", unwrap).sub("\u200b", "")
