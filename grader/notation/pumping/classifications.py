"""Reads the class of a language, and divides the evidence that follows it into parts."""

import re
from typing import Literal, NamedTuple

from grader.notation.errors import NotationError
from grader.notation.limits import check_size
from grader.notation.markup.characters import simplest_character
from grader.notation.markup.lines import quoted
from grader.notation.markup.titles import without_title
from grader.notation.staged_text import is_separator

LanguageClass = Literal["regular", "context-free", "neither"]

_FREE = "(?:context ?free|cfl?)"
_NOT = "(?:not|non) ?"
_NAMES: dict[LanguageClass, str] = {
    "regular": "regular",
    "context-free": f"{_FREE}(?: (?:but |and )?{_NOT}regular)?|{_NOT}regular (?:but |and )?{_FREE}",
    "neither": f"neither(?: regular nor {_FREE})?|(?:{_NOT}regular (?:and )?)?{_NOT}{_FREE}",
}
_FILLERS = re.compile(r"\b(?:answer|class|the|this|language|l|it|is|a|textbf|text)\b")
_STARTS_ARGUMENT = re.compile(
    r"\W*(?:(?:word|string) *:|(?:assume|suppose|let) )"
    r"|\s*(?![/#%]|.*(?:->|→|::=))(?:.*\b(?:word|[wsz]) *(?:=|(?:to )?be ).*|\w)[\^ᵖⁿᵐ]",
    re.IGNORECASE,
)
_LONGEST_NAME = 200


class Classification(NamedTuple):
    """A part that is left out is blank. The parts are padded, so that their lines are those of the answer.

    `description` is an expression, an automaton or a grammar. `argument` is a pumping argument.
    """

    claim: LanguageClass
    description: str
    argument: str


def read_classification(text: str) -> Classification:
    check_size(text)
    lines = re.split(r"\r\n?|\n", without_title(text, ()))
    first = next((index for index, line in enumerate(lines) if line.strip() and not is_separator(line)), 0)
    claim = _claim(lines[first], first + 1)
    start, end = _trimmed(lines, first + 1, len(lines))
    if claim == "regular":  # A table of transitions may have lines of dashes of its own.
        return Classification(claim, _padded(lines, start, end), "")
    cuts = [index for index in range(start, end) if is_separator(lines[index])]
    if claim == "neither":
        if cuts:
            raise NotationError("For “neither”, give one part: a context-free pumping argument.", cuts[0] + 1)
        return Classification(claim, "", _padded(lines, start, end))
    opening = next((index for index in range(start, end) if _STARTS_ARGUMENT.match(lines[index])), end)
    cut = cuts[-1] if cuts else opening
    before, after = _padded(lines, *_trimmed(lines, start, cut)), _padded(lines, *_trimmed(lines, cut, end))
    if cuts and opening == start and not _STARTS_ARGUMENT.match(after):
        before, after = after, before
    return Classification(claim, before, after)


def bare_claim(line: str) -> str:
    """The line in lower case, without markup and filler words. Blank if it is too long for a claim."""
    if len(line.strip()) > _LONGEST_NAME:
        return ""
    plain = "".join(map(simplest_character, line.strip())).lower()
    return " ".join(_FILLERS.sub("", re.sub(r"[\s_*#`$\\{}:.,;!()-]", " ", plain)).split())


def _claim(line: str, number: int) -> LanguageClass:
    name = bare_claim(line)
    for claim, pattern in _NAMES.items():
        if re.fullmatch(pattern, name):
            return claim
    if re.fullmatch(f"{_NOT}regular", name):
        raise NotationError("“Not regular” leaves two classes. Write context-free or neither.", number)
    found = f", and not {quoted(line)}" if line.isprintable() and line.strip() else ""
    raise NotationError(
        f"The first line must be the class alone: regular, context-free or neither{found}.", number
    )


def _trimmed(lines: list[str], start: int, end: int) -> tuple[int, int]:
    """The range without blank lines and separators at its ends."""
    written = [
        index for index in range(start, end) if lines[index].strip() and not is_separator(lines[index])
    ]
    return (written[0], written[-1] + 1) if written else (end, end)


def _padded(lines: list[str], start: int, end: int) -> str:
    return "\n" * start + "\n".join(lines[start:end]) if start < end else ""
