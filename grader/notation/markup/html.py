"""Replaces HTML entities, and removes simple tags."""

import re

from grader.notation.markup.cues import Cues
from grader.notation.markup.span import Span


def without_html(span: Span, cues: Cues) -> Span:
    span = span.sub(r"&#?\w{2,12};", _entity)
    if "<" not in span.text:
        return span
    span = span.sub(r"(?m)^[ \t]*+<!--.*-->[ \t]*$", "")
    span = span.sub(r"<sub>(\w{1,20})</sub>", lambda match: f"_{{{match[1]}}}")
    if not re.search(rf"<br>\s*{cues.any_arrow}", span.text):
        span = span.sub(r"<br ?/?>", "\n")
    # In BNF <b> may be a variable, but there it has no closing tag.
    for tag in sorted(set(re.findall(r"</(b|i|em|strong|code|tt|var|pre|p|li|ul|ol|div)>", span.text))):
        span = span.sub(rf"</?{tag}>", "\n" if tag in ("p", "li", "div") else "")
    return span


def _entity(match: re.Match[str]) -> str:
    from html import unescape  # Its table of names is slow to import.

    character = unescape(match[0])
    return character if len(character) == 1 else match[0]
