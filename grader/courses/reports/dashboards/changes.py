"""What changed from one answer to the next."""

import re
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

Change = Literal["same", "removed", "added"]

# The matcher's time grows faster than its input, so longer texts are marked as changed whole.
_MOST_LINES = 100
_LONGEST_LINE = 200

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
    """A diff with every line of both texts. In an edited line, the pieces that differ are marked."""
    old, new = before.strip().splitlines(), after.strip().splitlines()
    if max(len(old), len(new)) > _MOST_LINES:
        return _whole("same", new) if old == new else _whole("removed", old) + _whole("added", new)
    lines = []
    for tag, i, j, k, m in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if tag == "equal":
            lines += _whole("same", new[k:m])
            continue
        pairs = [_edited(*pair) for pair in zip(old[i:j], new[k:m], strict=False)]
        lines += [removed for removed, _ in pairs] + _whole("removed", old[i + len(pairs) : j])
        lines += [added for _, added in pairs] + _whole("added", new[k + len(pairs) : m])
    return lines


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
