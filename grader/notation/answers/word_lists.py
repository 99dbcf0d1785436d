"""Reads and writes two lists of words: those inside a language, and those outside it."""

import re
from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple, TypeAlias

from grader.formal.grammar import Terminal, Word
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import read_word
from grader.notation.grammars.writing import EPSILON, write_symbol
from grader.notation.markup.lines import Line, on_line, written_lines
from grader.notation.markup.tables import is_ruling, split_cells

Side: TypeAlias = Literal["in", "out"]

MAX_WORDS = 50
MAX_WORD_LENGTH = 100

_LANGUAGE = r"(?: (?:the language|L\(G\)|L))?"
_HEADING = re.compile(
    rf"(?:words? )?(?:(?P<out>outside|out|not in|not derived|non-?members?|rejected|no|∉){_LANGUAGE}"
    rf"|(?:inside|in|derived|members?|accepted|yes|∈){_LANGUAGE}) ?(?P<mark>[:=]|$)",
    re.IGNORECASE,
)
_MARKER = re.compile(r"^(?:[-*•]|\(?[a-h1-9][.)]) (?=[A-Za-z ()-]{2,30}:)")
_SECOND_LIST = re.compile(r"[,;.] (?=(?:in|out)(?:side)? ?:)", re.IGNORECASE)


class WrittenWord(NamedTuple):
    word: Word
    line: int


def read_word_lists(
    text: str, alphabet: Collection[Terminal], wanted: dict[Side, int]
) -> dict[Side, list[WrittenWord]]:
    """Read `in: ab, aabb` and `out: a, ba`. Two lines without headings are taken in that order."""
    literal = frozenset("".join(alphabet))
    lists: dict[Side, list[WrittenWord]] = {"in": [], "out": []}
    for side, lines in _sides(written_lines(text, literal), literal, wanted).items():
        for number, line in lines:
            with on_line(number):
                pieces = _pieces(line.strip(), alphabet, spaces_separate=len(lines) == 1 and wanted[side] > 1)
                if len(lists[side]) + len(pieces) > MAX_WORDS:
                    raise NotationError(f"There are too many words: the limit is {MAX_WORDS} in a list.")
                lists[side] += [WrittenWord(_word(piece, alphabet), number) for piece in pieces]
    if not any(lists.values()):
        raise NotationError("There are no words. Write lines like “in: ab, aabb” and “out: a, ba”.")
    return lists


def _sides(lines: list[Line], literal: frozenset[str], wanted: dict[Side, int]) -> dict[Side, list[Line]]:
    sides: dict[Side, list[Line]] = {"in": [], "out": []}
    loose: list[Line] = []
    current = loose
    for number, line in (Line(n, part) for n, text in _by_list(lines) for part in _SECOND_LIST.split(text)):
        line = _MARKER.sub("", line)
        heading = _HEADING.match(line.strip())
        if heading and (heading["mark"] == ":" or not literal.issuperset(heading[0].replace(" ", ""))):
            current = sides["out" if heading["out"] else "in"]
            line = line.strip()[heading.end() :]
        if line.strip():
            current.append(Line(number, line))
    asked = [side for side, count in wanted.items() if count]
    if not loose:
        return sides
    if current is loose and len(asked) == 1:
        return {asked[0]: loose}
    if current is loose and len(loose) == 2:
        return {"in": loose[:1], "out": loose[1:]}
    raise NotationError(
        "Say which words are which: begin one line with “in:” and one with “out:”.", loose[0].number
    )


def _by_list(lines: list[Line]) -> list[Line]:
    """Turn a table with a column for each list into a heading and its words for each."""
    rows = [(number, split_cells(text) or []) for number, text in lines if not is_ruling(text)]
    if not rows or any(len(cells) != 2 for _, cells in rows) or not all(map(_HEADING.fullmatch, rows[0][1])):
        return lines
    return [Line(number, cells[column]) for column in (0, 1) for number, cells in rows]


def _pieces(line: str, alphabet: Collection[Terminal], *, spaces_separate: bool) -> list[str]:
    literal = frozenset("".join(alphabet))
    if line.startswith("{") and line.endswith("}") and not literal & set("{}"):
        line = line[1:-1]
    if "-" not in literal:
        line = line.removeprefix("- ")
    if "." not in literal:
        line = line.removesuffix(".")
    separators = "".join(sorted(set(",;") - literal))
    pieces = re.split(f"[{separators}]", line) if separators else [line]
    if len(pieces) == 1 and spaces_separate and all(len(terminal) == 1 for terminal in alphabet):
        pieces = line.split()
        if len(pieces) > 1 and (all(len(piece) == 1 for piece in pieces) or re.search("[,;] ", line)):
            raise NotationError("It is not clear where each word ends. Put each on a line of its own.")
    return [piece.strip() for piece in pieces if piece.strip()]


def _word(text: str, alphabet: Collection[Terminal]) -> Word:
    if len(text) > 1 and text[0] == text[-1] == '"' and text.count('"') == 2 and '"' not in alphabet:
        text = text[1:-1] or EPSILON
    word = read_word(text, alphabet)
    if len(word) > MAX_WORD_LENGTH:
        raise NotationError(f"A word is too long: the limit is {MAX_WORD_LENGTH} terminals.")
    return word


def write_word_list(side: Side, words: Sequence[Word], alphabet: Collection[Terminal]) -> str:
    """Write the words on one line, or on a line each if a terminal has a comma."""
    is_plain = all(len(terminal) == 1 and terminal.isalnum() for terminal in alphabet)
    written = [
        ("".join(word) if is_plain else " ".join(map(write_symbol, word))) or EPSILON for word in words
    ]
    if any("," in terminal for terminal in alphabet):
        return "\n".join([f"{side}:", *written])
    return f"{side}: {', '.join(written)}"
