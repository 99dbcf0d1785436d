"""What changed from one answer to the next."""

import re
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

Change = Literal["same", "removed", "added"]

# The matcher's time grows faster than its input, so longer texts are marked as changed whole.
_MOST_LINES = 100
_LONGEST_LINE = 200
_MOST_CHARACTERS_MATCHED = 600
# A page compares twenty answers, so of a longer text only the beginning is shown.
_MOST_SHOWN = 2_500

_SYMBOL = re.compile(r"\w+|\s+|.")
# In a rule, a whole alternative comes or goes.
_ALTERNATIVE = re.compile(r"\s*(?:\||->|→)|[^|→-]*[^|→\s-]|.")


class Piece(NamedTuple):
    text: str
    changed: bool


class Line(NamedTuple):
    change: Change
    pieces: list[Piece]


def changes_between(before: str, after: str) -> list[Line]:
    """A diff of two texts, or of their beginnings if long. In an edited line, what differs is marked."""
    is_long = max(len(before), len(after)) > _MOST_LINES * _LONGEST_LINE
    old, new = ([] if is_long else text.strip().splitlines() for text in (before, after))
    if is_long or max(len(old), len(new)) > _MOST_LINES:
        if before.strip() == after.strip():
            return _whole("same", _beginning(after))
        return _whole("removed", _beginning(before)) + _whole("added", _beginning(after))
    lines, matched = [], 0
    for tag, i, j, k, m in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if tag == "equal":
            lines += _whole("same", new[k:m])
            continue
        pairs = []
        for was, now in zip(old[i:j], new[k:m], strict=False):
            matched += max(len(was), len(now))
            if matched > _MOST_CHARACTERS_MATCHED:
                break
            pairs.append(_edited(was, now))
        lines += [removed for removed, _ in pairs] + _whole("removed", old[i + len(pairs) : j])
        lines += [added for _, added in pairs] + _whole("added", new[k + len(pairs) : m])
    return lines


def _beginning(text: str) -> list[str]:
    rest = [f"… and {len(text) - _MOST_SHOWN:,} more characters"] if len(text) > _MOST_SHOWN else []
    return text[:_MOST_SHOWN].strip().splitlines() + rest


def _whole(change: Change, lines: list[str]) -> list[Line]:
    return [Line(change, [Piece(line, False)]) for line in lines]


def _edited(before: str, after: str) -> tuple[Line, Line]:
    if max(len(before), len(after)) > _LONGEST_LINE:
        return _whole("removed", [before])[0], _whole("added", [after])[0]
    token = _ALTERNATIVE if "|" in before + after else _SYMBOL
    old, new = token.findall(before), token.findall(after)
    edits = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return (
        Line("removed", [Piece("".join(old[i:j]), tag != "equal") for tag, i, j, _, _ in edits if i < j]),
        Line("added", [Piece("".join(new[k:m]), tag != "equal") for tag, _, _, k, m in edits if k < m]),
    )
