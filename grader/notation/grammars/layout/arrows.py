"""Finds the arrows on a line, and the left side of each."""

import re
from typing import NamedTuple

from grader.notation.grammars.patterns import ARROW, ATOM, LEAD, NUMBERING, SHORT_NAME
from grader.notation.limits import MAX_NAME_LENGTH, NAME_TOO_LONG
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span

_DOUBLE_ARROWS = ("=>", "==>", "⇒", "⟹", "Þ")
_NAME_BACKWARDS = re.compile(rf" *({ATOM}|(?:\}}[^{{}}\s]{{1,20}}\{{_|[\w']|-(?=\w))+)")
_NUMBER = rf"(?:{NUMBERING} +|\d{{1,4}}[.)])"
_SEPARATOR = re.compile(rf"(?:([,;]|\.(?!\.))(?: {{1,2}}and)?|(?<!\|) ) *({_NUMBER})?(\()?$")
_NUMBERED_LINE = re.compile(rf"(?:[^|]{{0,200}}[{{\[:])? *{NUMBERING}")


class Head(NamedTuple):
    """Positions on a line: of the separator before a rule, of its left side, and of its right side."""

    separator: int
    name: int
    name_end: int
    right: int


def check_no_derivation(span: Span, alphabet: Alphabet) -> None:
    """Refuse steps such as S => aSb below rules written with ->. They would be read as more rules."""
    if not any(arrow in span.text for arrow in _DOUBLE_ARROWS):
        return
    lefts: set[str] = set()
    for line in span.split("\n"):
        arrow = re.search(ARROW, line.text)
        if arrow is None:
            continue
        left = re.sub(f"^{LEAD}", "", line.text[: arrow.start()]).strip()
        if arrow[0] not in _DOUBLE_ARROWS:
            lefts.add(left)
        elif (left in lefts or (lefts and not left)) and not alphabet.spells(arrow[0]):
            raise line[arrow.start() :].error(
                "This looks like a step of a derivation. Leave it out or, if it is a rule, "
                "give it the same arrow as the others."
            )


def heads_on(line: Span, alphabet: Alphabet, *, continues: bool) -> list[Head]:
    """Find the rules that begin on a line. If it `continues` a rule, it opens with more alternatives."""
    heads: list[Head] = []
    first, done, floor = "", 0, 0
    for arrow in re.finditer(ARROW, line.text):
        name = _name_before(line, floor, arrow.start())
        floor = arrow.end()
        if not heads and not continues:
            if name is None:
                raise line[arrow.start() :].error(
                    "A rule needs one variable before its arrow, as in S -> a. "
                    "Put a name with signs in it in angle brackets, as in <T+>."
                )
            heads.append(Head(0, *name, arrow.end()))
            first, done = arrow[0], arrow.end()
            continue
        may_be_terminal = alphabet.spells(arrow[0].replace(" ", ""))
        if may_be_terminal and arrow[0] != first:
            continue
        separator = name and _separator(line.text, done, name, arrow[0], alphabet)
        if name and separator is not None:
            heads.append(Head(separator, *name, arrow.end()))
            done = arrow.end()
        elif not may_be_terminal:
            raise line[arrow.start() :].error(
                "This rule has a second arrow. Put each rule on a line of its own, and leave out "
                "derivations. An arrow that is a terminal goes in quotes."
            )
    return heads


def _name_before(line: Span, floor: int, arrow: int) -> tuple[int, int] | None:
    name = _NAME_BACKWARDS.match(line.text[floor:arrow][::-1])
    if name is None:
        return None
    start, end = arrow - name.end(1), arrow - name.start(1)
    if end - start > MAX_NAME_LENGTH:
        raise line[start:end].error(NAME_TOO_LONG)
    return start, end


def _separator(text: str, floor: int, name: tuple[int, int], arrow: str, alphabet: Alphabet) -> int | None:
    """Return where the separator before a second rule on the line begins, or None if there is none."""
    found = _SEPARATOR.search(text, max(floor, name[0] - 16), name[0])
    spelling = text[name[0] : name[1]]
    if found is None or spelling in alphabet.symbols:
        return None
    if found[1]:
        return found.start()
    if text.endswith(" and", floor, found.start()) and alphabet.is_known and not alphabet.spells("and"):
        return found.start() - len(" and")
    # Spaces alone can separate rules that were set in columns or lost their line breaks.
    # But S => a S => a b is a derivation.
    previous = text[floor : found.start()].strip()
    is_wide = found[0].startswith("  ")
    is_numbered = found[2] and _NUMBERED_LINE.match(re.split(ARROW, text[:300], maxsplit=1)[0])
    is_short = re.fullmatch(rf"{SHORT_NAME}|{ATOM}", spelling)
    is_likely = is_wide or is_numbered or (is_short and arrow not in _DOUBLE_ARROWS)
    if not is_likely or not previous or previous.endswith("|") or alphabet.spells(arrow):
        return None
    return found.start() if (is_numbered or not found[2]) and not found[3] else name[0]
