"""Splits a line of a Turing machine into tokens, and reads those that are symbols or directions."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from grader.formal.grammar import Terminal
from grader.formal.turing.machine import BLANK, Direction
from grader.notation.limits import MAX_NAME_LENGTH, NAME_TOO_LONG
from grader.notation.machines.typed_graph import ARROW
from grader.notation.markup.span import Span

BLANK_SIGNS = "_□␣⊔☐◻▢⎵␢▯⬜"
BLANK_COMMANDS = r"\\(?:sqcup|Box|square|textvisiblespace|blank)(?![a-zA-Z])"
_EMPTY_WORDS = ("ε", "ϵ", "λ", "Λ", "eps")

_SPELLINGS: dict[Direction, str] = {
    "L": r"l left ← <- < -1 \leftarrow \gets",
    "R": "r right → -> > +1",
    "S": r"s n stay none - – — ↓ \downarrow",
}
_DIRECTIONS = {word: direction for direction, words in _SPELLINGS.items() for word in words.split()}
_QUOTED = r"""(?:'[^'\n]+'|"[^"\n]+")++"""
_TOKEN = re.compile(
    rf"(?P<arrow>{ARROW})|{_QUOTED}|<-|[-+]1\b|\\[a-zA-Z]++|(?:_\{{\w+\}}|\w|[\u0300-\u036f])++'*+|\S"
)
_PUNCTUATION = {
    **dict.fromkeys("([{⟨", "("),
    **dict.fromkeys(")]}⟩", ")"),
    **{sign: sign for sign in ",;/:=|"},
}
_FIELD_ENDS = re.compile(rf" *(?:[,;/)]|{ARROW})")
_ONE_SYMBOL = re.compile(r"(?:.[\u0300-\u036f]*|[^\W\d_][0-9]{1,2})'*")


class Piece(NamedTuple):
    kind: str
    """d could be a direction, o is another name or symbol, > an arrow; or one of ( ) , ; / : = |"""
    span: Span

    @property
    def direction(self) -> Direction | None:
        return _DIRECTIONS.get(self.span.text.lower())


def pieces_of(line: Span, alphabet: Collection[Terminal]) -> list[Piece]:
    """Punctuation that is in the alphabet is a symbol where a symbol is due, as in δ(p, )) = (q, (, L)."""
    pieces: list[Piece] = []
    for match in _TOKEN.finditer(line.text):
        kind = (
            ">"
            if match["arrow"]
            else _PUNCTUATION.get(match[0], "d" if match[0].lower() in _DIRECTIONS else "o")
        )
        if match[0] in alphabet and match[0] in _PUNCTUATION:
            is_due = not pieces or pieces[-1].kind not in "od)"
            if is_due and (kind != "(" or _FIELD_ENDS.match(line.text, match.end())):
                kind = "o"
        pieces.append(Piece(kind, line[match.start() : match.end()]))
    return pieces


def shape_of(pieces: Iterable[Piece]) -> str:
    """The kinds as one string, for patterns to match: "o>o,d" for a -> b, R."""
    return "".join(piece.kind for piece in pieces)


def fields_of(pieces: Iterable[Piece]) -> list[Piece]:
    """Leave out the punctuation. An arrow stays, since it can be a direction."""
    return [piece for piece in pieces if piece.kind in "od>"]


def split_at_bars(pieces: Sequence[Piece]) -> list[list[Piece]]:
    parts: list[list[Piece]] = [[]]
    for piece in pieces:
        if piece.kind == "|":
            parts.append([])
        else:
            parts[-1].append(piece)
    return parts


def direction_of(piece: Piece) -> Direction:
    if piece.direction is None:
        raise piece.span.error(f"{piece.span.shown} is not a direction. Write L, R, or S to stay.")
    return piece.direction


@dataclass(frozen=True)
class TapeSymbols:
    """Reads symbols. `blank` is the spelling that the text declares for the blank."""

    alphabet: Collection[Terminal]
    blank: str | None = None

    def find(self, text: str) -> Terminal | None:
        if text == self.blank:
            return BLANK
        if re.fullmatch(_QUOTED, text):
            return "".join(part[1:-1] for part in re.findall(r"'[^']+'|\"[^\"]+\"", text))
        if text in self.alphabet:
            return text
        if text in BLANK_SIGNS or text.lower() == "blank" or re.fullmatch(BLANK_COMMANDS, text):
            return BLANK
        text = re.sub(r"(?<=\w)_\{?([0-9]+)\}?", r"\1", text)
        return text if _ONE_SYMBOL.fullmatch(text) and text not in _EMPTY_WORDS else None

    def read(self, piece: Piece) -> Terminal:
        span = piece.span
        if len(span.text) > MAX_NAME_LENGTH:
            raise span.error(NAME_TOO_LONG)
        if (symbol := self.find(span.text)) is not None and piece.kind != ">":
            return symbol
        if span.text in _EMPTY_WORDS:
            raise span.error(
                "A Turing machine reads and writes a symbol in every step. "
                f"For the blank write _, or add the line blank: {span.text}."
            )
        raise span.error(
            f"{span.shown} is not one tape symbol. A symbol is one character, or a name in quotation marks."
        )
