"""Recognises titles and sentences around an answer. Text that could be the answer's symbols is neither."""

import re
from collections.abc import Collection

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
