"""Replaces HTML entities, removes tags, and puts each row of a table on a line."""

import re

from grader.notation.markup.cues import Cues
from grader.notation.markup.span import Span
from grader.notation.markup.tables import CELL_BREAK

_BLOCKS = "p|li|div|blockquote|center|h[1-6]"
_INLINE = "b|i|u|em|strong|code|tt|var|pre|ul|ol|span|font|mark|kbd|samp|small|big|ins"
_ATTRIBUTES = r"""(?: [\w-]++=(?:"[^"<]{0,400}"|'[^'<]{0,400}'|[^\s<>]{1,100})| nowrap){0,12} ?"""
_CELL = rf"<t[dh]{_ATTRIBUTES}>"


def without_html(span: Span, cues: Cues, cell_break: str = CELL_BREAK) -> Span:
    if "</t" in span.text:
        span = _without_tables(span, cell_break)
    span = span.sub(r"&#?\w{2,12};", _entity)
    if "<" not in span.text:
        return span
    span = span.sub(r"(?m)^[ \t]*+<!--.*-->[ \t]*$", "")
    span = span.sub(r"<sub>(\w{1,20})</sub>", lambda match: f"_{{{match[1]}}}")
    span = span.sub(r"<sup>([^<>]{1,40})</sup>", lambda match: f"^{{{match[1]}}}")
    if not re.search(rf"<br>\s*{cues.any_arrow}", span.text):
        span = span.sub(r"<br ?/?>", "\n")
    # In BNF <b> may be a variable, but there it has no closing tag.
    for tag in sorted(set(re.findall(rf"</({_BLOCKS}|{_INLINE})>", span.text))):
        span = span.sub(rf"</?{tag}{_ATTRIBUTES}>", "\n" if re.fullmatch(_BLOCKS, tag) else "")
    return span


def _without_tables(span: Span, cell_break: str) -> Span:
    if not re.search(rf"<tr{_ATTRIBUTES}>\s*+{_CELL}", span.text):
        return span
    span = span.sub(r"<caption>[^<]{0,200}</caption>|<col(?:group)?\b[^<>]{0,200}>|</colgroup>", "")
    span = span.sub(rf"</?(?:table|thead|tbody|tfoot){_ATTRIBUTES}>", "")
    # Editors put the text of each cell in a paragraph.
    span = span.unwrapped(rf"({_CELL})\s*+(?:<p{_ATTRIBUTES}>)?").sub(r"(?:</p>\s*+)(?=</t[dh]>)", "")
    span = span.sub(rf"<tr{_ATTRIBUTES}>\s*+{_CELL}", "\n" + cell_break.lstrip() * bool(cell_break.strip()))
    return span.sub(rf"(?:</t[dh]>\s*+)?{_CELL}", cell_break).sub(r"</t[dh]>|</tr>", "")


def _entity(match: re.Match[str]) -> str:
    from html import unescape  # Its table of names is slow to import.

    character = unescape(match[0])
    return character if len(character) == 1 else match[0]
