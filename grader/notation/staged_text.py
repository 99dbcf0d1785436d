"""Splits the answer to a conversion into one grammar for each stage, and joins them again."""

import re
from itertools import pairwise

from grader.notation.errors import NotationError
from grader.notation.limits import check_size

SEPARATOR = "---"

# Word processors join hyphens into dashes.
_SEPARATOR = re.compile(r"\s*(?:[-–—_=*]{3,}|[-–]?—+[-–]?|––)\s*")
_HEADING = re.compile(r"[\s#*/%(\[=-]*(?:step|stage)\s*(\d{1,2})\b[\s:.)\]*]*", re.IGNORECASE)
_LABEL = re.compile(r"^ *+(?:(?:#++ )?(?:\*\*)?\(?([a-h1-8])[.)](?:\*\*)?(?: ++|$)|#++ )")
_CAPTION = re.compile(r"(?i)()[ *]*+(?:after|without|remov|eliminat)[^|>→:]*+:[ *]*$")
_RULE = re.compile(r"\S{1,60} ?(?:-{1,8}>|→|⟶|=>|::=)")


def split_stages(text: str, count: int) -> list[str]:
    """Return the text of each stage, padded so that its lines and columns are those of the whole answer.

    Stages are divided by lines of dashes or by headings such as "Step 2:". A stage may be blank.
    """
    check_size(text)
    lines = re.split(r"\r\n?|\n", text)
    separators = [index for index, line in enumerate(lines) if is_separator(line)]
    headings = {index: int(found[1]) for index, line in enumerate(lines) if (found := _HEADING.match(line))}
    if not headings and not separators:
        headings = _other_headings(lines, count)
        lines = [_without_label(line) if index in headings else line for index, line in enumerate(lines)]
    lines = [_without_markers(line) for line in lines]

    if list(headings.values()) == list(range(1, count + 1)):
        parts = _cut(lines, list(headings))  # What comes before step 1 is a title, or the given grammar.
    elif list(headings.values()) == list(range(2, count + 1)) and headings:
        parts = _cut(lines, [0, *headings])
    elif len(separators) <= count + 1:
        parts = _cut(lines, [0, *separators])
        for end in (-1, 0):
            if len(parts) > count and not parts[end].strip():
                del parts[end]
    else:
        raise _miscounted(count, len(separators) + 1, separators[count - 1] + 1)

    if len(parts) != count:
        seen = len(parts) if separators or not headings else len(headings)
        raise _miscounted(count, seen, separators[count - 1] + 1 if len(parts) > count else len(lines))
    if not any(map(str.strip, parts)):
        raise NotationError("There are no rules. Write a grammar for each stage.", 1)
    return parts


def join_stages(stages: list[str]) -> str:
    return f"\n{SEPARATOR}\n".join(stages)


def is_separator(line: str) -> bool:
    return _SEPARATOR.fullmatch(line) is not None


def _other_headings(lines: list[str], count: int) -> dict[int, int]:
    """Find one heading for each stage, like "a) ...", "1. ...", "## ..." or "After ...:" on its line."""
    found = {index: label for index, line in enumerate(lines) if (label := _LABEL.match(line))}
    found = found or {index: label for index, line in enumerate(lines) if (label := _CAPTION.match(line))}
    labels = "".join(label[1] or "#" for label in found.values())
    is_series = count > 1 and labels in ("abcdefgh"[:count], "12345678"[:count], "#" * count)
    return {index: number for number, index in enumerate(found, 1)} if is_series else {}


def _without_label(line: str) -> str:
    rest = _LABEL.sub("", line)
    return rest.rjust(len(line)) if re.search(_RULE, rest) else ""


def _without_markers(line: str) -> str:
    if heading := _HEADING.match(line):
        rest = line[heading.end() :]
        return rest.rjust(len(line)) if _RULE.match(rest) else ""
    return "" if is_separator(line) else line


def _cut(lines: list[str], starts: list[int]) -> list[str]:
    return ["\n" * start + "\n".join(lines[start:end]) for start, end in pairwise([*starts, len(lines)])]


def _miscounted(count: int, found: int, line: int) -> NotationError:
    return NotationError(
        f"This task has {count} stages, and the answer seems to have {found}. Put a line of {SEPARATOR} "
        f'between each stage and the next, or head them "Step 1:" to "Step {count}:". '
        "A stage that changes nothing may be left blank.",
        line,
    )
