"""Reads and writes FIRST and FOLLOW sets: a set of terminals for each variable."""

import re
from collections.abc import Iterable
from typing import Literal, TypeAlias

from grader.formal.grammar import Grammar, Terminal, Variable
from grader.notation.answers.sets import EMPTY_SET, NAME, unbraced, variables_in, write_set
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import characters_of, read_word
from grader.notation.grammars.writing import write_symbol
from grader.notation.markup.lines import on_line, quoted, written_lines

Which: TypeAlias = Literal["first", "follow"]
# None is ε in a FIRST set, and the end of the input in a FOLLOW set.
Lookahead: TypeAlias = Terminal | None

_SPELLINGS_OF_NONE = {
    "first": ("ε", "λ", "Λ", "∈", "€", "є", "eps", "epsilon", "lambda"),
    "follow": ("$", "⊣", "#", "eof", "EOF"),
}
_CALL = re.compile(
    rf"\b(first|follow|fi|fo)(?:_?1)? ?[(\[] ?({NAME}) ?[)\]] ?(?::?=|:|-?->|→)?", re.IGNORECASE
)
_ROW = re.compile(rf"(?:[-*] )?({NAME}) ?(?::?=|:|-?->|→|\t|\||(?=\{{)| |$)(.*)")
_NEXT_ROW = re.compile(rf"(?<=\}})[,;]? (?=(?:{NAME}) ?[:=] ?\{{)")
_HEADING = re.compile(
    r"(?:(?:first|follow|sets?|variables?|non-?terminals?|symbols?)\b|[\s|:-])+", re.IGNORECASE
)
_MEMBER = re.compile(r"""'[^'\s]{1,60}'|"[^"\s]{1,60}"|,|[^\s,]+""")


def read_lookaheads(text: str, grammar: Grammar, which: Which) -> dict[Variable, frozenset[Lookahead]]:
    """Read lines like `FIRST(A) = {a, ε}` or `A: a, ε`, or a table. A variable left out has no entry."""
    table: dict[Variable, frozenset[Lookahead]] = {}
    for number, line in written_lines(text, characters_of(grammar)):
        with on_line(number):
            for name, members in _rows(line.strip(), grammar, which):
                variables = variables_in(name, grammar)
                if len(variables) != 1:
                    raise NotationError(f"{quoted(name)} is not one variable. Give each its own line.")
                if variables[0] in table:
                    raise NotationError(f"There are two sets for {name}. Give only the final one.")
                table[variables[0]] = _members(members.strip(), grammar, which)
    if not table:
        raise NotationError(f"There is no set. Write a line like {which.upper()}(A) = {{a, b}}.")
    return table


def _rows(line: str, grammar: Grammar, which: Which) -> list[tuple[str, str]]:
    before, *parts = _CALL.split(line)
    labels = parts[::3] if parts else re.findall("first|follow", line, re.IGNORECASE)
    is_heading = not parts and _HEADING.fullmatch(line)
    if (parts or is_heading) and any(not which.startswith(label.lower()) for label in labels):
        raise NotationError(f"Only the {which.upper()} sets are asked for.")
    if is_heading:
        return []
    if parts and not before.strip("-* "):
        if not all(map(str.strip, parts[2::3])):
            raise NotationError("Give each variable its own set, and write {} for an empty one.")
        return list(zip(parts[1::3], parts[2::3], strict=True))
    if line.startswith("|"):
        line = line.removeprefix("|").removesuffix("|").strip()
    return [_row(part, which) for part in _NEXT_ROW.split(line)]


def _row(text: str, which: Which) -> tuple[str, str]:
    row = _ROW.fullmatch(text)
    if not row:
        raise NotationError(f"Write a line like {which.upper()}(A) = {{a, b}} for each variable.")
    return row[1], row[2]


def _members(text: str, grammar: Grammar, which: Which) -> frozenset[Lookahead]:
    text = re.sub(r"(?<=\}) ?[,;.]$", "", text) if text.startswith("{") else text
    if text.startswith("{") and text.endswith("}"):
        text = text[1:-1].strip()
    elif text[:1] not in grammar.terminals and text[:1] != "(":
        text = unbraced(text).strip()
    if text not in grammar.terminals and EMPTY_SET.fullmatch(text):
        return frozenset()
    pieces = _pieces(text, comma_is_terminal="," in grammar.terminals)
    return frozenset(_member(piece, grammar, which) for piece in pieces)


def _pieces(text: str, *, comma_is_terminal: bool) -> list[str]:
    tokens: list[str] = _MEMBER.findall(text)
    if not comma_is_terminal or "," not in tokens:
        return [token for token in tokens if token != ","]
    # In `a, ,, b` commas and members take turns. In `a , b` the comma could be either.
    members, separators = tokens[::2], tokens[1::2]
    is_spaced_out = "," not in members and " , " in text
    if len(tokens) % 2 == 0 or set(separators) - {","} or is_spaced_out:
        raise NotationError("The comma is a terminal here. Quote it where you mean the terminal: {',', a}.")
    return members


def _member(piece: str, grammar: Grammar, which: Which) -> Lookahead:
    if piece == none_symbol(grammar, which):
        return None
    if piece in grammar.terminals:
        return piece
    if piece[0] == piece[-1] and piece[0] in "'\"" and piece[1:-1] in grammar.terminals:
        return piece[1:-1]
    if piece in _SPELLINGS_OF_NONE[which]:
        return None
    try:
        (terminal,) = read_word(piece, grammar.terminals)
    except ValueError:
        allowed = write_lookaheads([*grammar.terminals, None], grammar, which)
        raise NotationError(
            f"{quoted(piece)} cannot be in a {which.upper()} set: choose from {allowed}."
        ) from None
    return terminal


def none_symbol(grammar: Grammar, which: Which) -> str:
    """Return the sign for ε or for the end of the input: the first usual one that is not a terminal."""
    return next((s for s in _SPELLINGS_OF_NONE[which] if s not in grammar.terminals), "<end>")


def write_lookahead(member: Lookahead, grammar: Grammar, which: Which) -> str:
    return none_symbol(grammar, which) if member is None else write_symbol(member)


def write_lookaheads(members: Iterable[Lookahead], grammar: Grammar, which: Which) -> str:
    ordered = sorted(members, key=lambda member: (member is None, member))
    return write_set(write_lookahead(member, grammar, which) for member in ordered)
