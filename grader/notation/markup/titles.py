"""Recognises titles and sentences around an answer. Text that could be the answer's symbols is neither."""

import re
from collections.abc import Collection

from grader.notation.markup.span import Span

_TITLE_WORDS = (
    "homework|hw|assignment|exercise|problem|question|part|task|lab|quiz|sheet|week|answers?|ans|solutions?"
    "|dfa|nfa|automaton|regex|regular expression|cyk"
)
_NUMBER = r"#?\d{1,3}[a-z]?\b|\(?[a-z]\)"
_PUNCTUATION = r"[\s#*_.,:()-]"
_FILLER = rf"(?:my|the|here|is|to|for|final|table)\b|{_NUMBER}|{_PUNCTUATION}"
_TITLE = re.compile(
    rf"(?:{_FILLER})*+(?:(?:{_TITLE_WORDS})(?![a-z])(?:q(?=\d)|{_FILLER})*+)++"
    rf"|\s*q\d{{1,2}}[a-z]?[.:)]?\s*|\s*(?:name|student|date) ?:[^{{}}=>]*",
    re.IGNORECASE,
)


_PART = r"(?i:question|exercise|ex\.?|problem|part|task)"
_COUNTER = (
    r"\(?(?:[a-z]|[ivx]{2,4}|\d{1,2})\)|[A-H]\)|\d{1,2}[a-h]?\."
    r"|(?<![a-z])(?:[a-mo-xz]|[ivx]{2,4})\.(?= +\S)"  # A y or an n may be the answer.
)
_PART_LABEL = re.compile(
    rf"\s*+(?:\*\*)?(?P<label>(?:{_PART} ?|[Qq](?=\d+[a-z]?[.)]))?(?:\d{{1,2}}(?:\.\d{{1,2}})?[. ]{{0,2}})?"
    rf"(?:{_COUNTER})|{_PART} (?:\d{{1,2}}[a-h]?|[a-h]):)(?:\*\*)?(?:[ \t]++|(?=\r?\n))(?=\s*+\S)"
)
_HEADING = re.compile(r" {0,3}(?:#{1,6}|={1,6}) [^\W\d][^=>→⇒{}|:]*+[=: \r\n]*")


def part_label(span: Span) -> re.Match[str] | None:
    """Find a label such as "b)" or "2." that opens the text. The first number of a list is not one."""
    label = _PART_LABEL.match(span.text)
    if label is None:
        return None
    if re.fullmatch(r"\(\w\)", label["label"]) and re.match(r"\(\w\)", span.text[label.end() :]):
        return None
    shape = re.sub(r"\d+", r"\\d+", re.escape(label["label"]))
    return None if re.search(rf"\n *{shape}", span.text[label.end("label") :]) else label


def without_part_label(span: Span, literal: Collection[str]) -> Span:
    """Remove the `part_label`, unless it could be made of the answer's symbols."""
    label = part_label(span)
    if label is None or all(character in literal for character in label["label"].rstrip(". ")):
        return span
    return span[label.end() :]


def without_opening(span: Span, literal: Collection[str]) -> Span:
    """Remove the title and the label that open an answer."""
    skipped = len(span.text) - len(without_title(span.text, literal).lstrip("\r\n"))
    return without_part_label(span[skipped:], literal)


def without_title(text: str, literal: Collection[str]) -> str:
    """Blank opening lines such as "Homework 4" and "Answer:". The other lines keep their numbers.

    Only known phrases count as titles, since free text such as "Not nullable:" may change the meaning.
    """
    lines = text.splitlines(keepends=True)
    for index, line in enumerate(lines):
        if not line.strip():
            continue
        if not _is_title(line, literal):
            return "".join(re.sub(r"[^\r\n]", "", title) for title in lines[:index]) + "".join(lines[index:])
    return text


def _is_title(line: str, literal: Collection[str]) -> bool:
    """Whether the line is only a title. "Answer: 01" is not, if 0 and 1 are symbols."""
    if _HEADING.fullmatch(line) and line.lstrip()[0] not in literal and is_prose(line, literal):
        return not re.search(
            r"(?i)\b(?:first|follow|not?|non|yes|in|out|\w+side|\w+ed|\w*finite|empty)\b", line
        )
    after_colon = re.findall(r"\w", line.partition(":")[2])
    if after_colon and all(character in literal for character in after_colon):
        return False
    return bool(_TITLE.fullmatch(line) and _foreign_letters(line, literal))


def is_prose(line: str, literal: Collection[str]) -> bool:
    """Whether the line has an ordinary word: one with two or more letters that are not in `literal`."""
    words = re.findall(r"[^\W\d_]{3,}", line)
    return any(word[1:].islower() and len(_foreign_letters(word, literal)) > 1 for word in words)


def _foreign_letters(text: str, literal: Collection[str]) -> set[str]:
    return {character for character in text if character.isalpha() and character not in literal}
