"""Reads and writes FIRST and FOLLOW sets: a set of terminals for each variable."""

import re
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from grader.formal.grammar import Grammar, Terminal, Variable
from grader.notation.answers.sets import EMPTY_SET, NAME, unbraced, variables_in, write_set
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import characters_of, read_word
from grader.notation.grammars.writing import write_symbol
from grader.notation.markup.lines import Line, on_line, quoted, written_lines
from grader.notation.markup.tables import is_ruling, split_cells
from grader.notation.markup.titles import is_prose

Which: TypeAlias = Literal["first", "follow"]
# None is ε in a FIRST set, and the end of the input in a FOLLOW set.
Lookahead: TypeAlias = Terminal | None

_SPELLINGS_OF_NONE = {
    "first": ("ε", "λ", "Λ", "∈", "€", "є", "eps", "epsilon", "lambda", "e", "#", ""),
    "follow": ("$", "⊣", "#", "eof", "EOF"),
}
_CALL = re.compile(
    rf"\b(first|follow|fi|fo)(?:_?1)? ?(?:[(\[{{] ?({NAME}) ?[)\]}}]"
    rf"|(?<= )(?:of )?({NAME})(?= ?[:=] ?\S| is ))"
    r"\s*+(?:=>|⇒|:?=|:|-?->|→|is\b)?",
    re.IGNORECASE,
)
_ROW = re.compile(rf"(?:[-*] )?({NAME}) ?(?::?=|:|-?->|→|\t|\||(?=\{{)| |$)(.*)")
_NEXT_ROW = re.compile(rf"(?<=\}})[,;]? (?=(?:{NAME}) ?[:=] ?\{{)")
_HEADING = re.compile(
    r"(?:(?:first|follow|sets?|variables?|non-?terminals?|symbols?)\b|[\s|:-])+", re.IGNORECASE
)
_MEMBER = re.compile(r"""'[^'\s]{1,60}'|"[^"\s]{1,60}"|,|[^\s,]+""")
_RESULT = re.compile(r"= ?(\{[^{}]*\}|∅)[ .,;]*$")


class _Entry(NamedTuple):
    which: str
    name: str
    members: str
    is_chained: bool = False


def read_lookaheads(text: str, grammar: Grammar, which: Which) -> dict[Variable, frozenset[Lookahead]]:
    """Read lines like `FIRST(A) = {a, ε}` or `A: a, ε`, or a table. A variable left out has no entry.

    Where both FIRST and FOLLOW sets are given, those that were not asked for are passed over.
    """
    table: dict[Variable, frozenset[Lookahead]] = {}
    chained: set[Variable] = set()
    first_other = None
    for number, entry in _entries(written_lines(text, characters_of(grammar)), grammar, which):
        if not which.startswith(entry.which.lower()):
            first_other = first_other or number
            continue
        if entry.name in grammar.terminals and entry.members.strip("{} ,;") == entry.name:
            continue  # Some books list FIRST(a) = {a} too.
        with on_line(number):
            variables = variables_in(entry.name, grammar)
            if len(variables) != 1:
                raise NotationError(f"{quoted(entry.name)} is not one variable. Give each its own line.")
            members = _members(entry.members.strip(), grammar, which)
            chained.update(variables * entry.is_chained)
            if variables[0] in table and (table[variables[0]] != members or variables[0] not in chained):
                raise NotationError(f"There are two sets for {entry.name}. Give only the final one.")
            table[variables[0]] = members
    if not table and first_other:
        raise NotationError(f"Only the {which.upper()} sets are asked for.", first_other)
    if not table:
        raise NotationError(f"There is no set. Write a line like {which.upper()}(A) = {{a, b}}.")
    return table


def _entries(lines: list[Line], grammar: Grammar, which: Which) -> Iterator[tuple[int, _Entry]]:
    """Yield each set with its line. A heading or a table's header says which sets the rows below it are."""
    section: str = which
    columns: list[str] = []
    for number, line in _upright(lines, grammar):
        line = re.sub(r"^(?:[-*•]|\d{1,2}[.)]) (?=[^\W\d])", "", line.strip(" "))
        line = re.sub(r"(?<=\}) \((?:since|because|as|from|by) [^{}]*\)$", "", line)
        line = re.sub(
            r"(?i)(?<=\)) ?= ?first ?\((?:[^\s(){}=]{2,60}+|\w(?: \w++)++)\)(?= ?= ?\{)",
            lambda call: _unless_variable(call[0], grammar),
            line,
        )
        if re.match(r"(?i)nullable\b[^|\t]*[:=]", line) and "first" not in line.lower():
            continue  # Working.
        if _is_heading(line, grammar):
            cells = split_cells(line) or ([line] if re.search("(?i)sets?|:|and", line) else line.split())
            columns = [" ".join(re.findall("first|follow", cell.lower())) for cell in cells]
            section = " ".join(filter(None, columns)) or section
            continue
        with on_line(number):
            entries = _calls(line.strip()) or _rows(line.strip(), section, columns, which)
        yield from ((number, entry) for entry in entries)


def _unless_variable(call: str, grammar: Grammar) -> str:
    """Drop the working "= FIRST(aB)". With one variable in the brackets, it gives that variable's set too."""
    return call if any(f"({variable.name})" in call for variable in grammar.variables) else ""


def _upright(lines: list[Line], grammar: Grammar) -> list[Line]:
    """Turn a table that has a column for each variable into one that has a row for each."""
    lines = [line for line in lines if not is_ruling(line.text)]
    rows = [split_cells(line.text) or [] for line in lines]
    names = {variable.name for variable in grammar.variables}
    if len(rows) < 2 or not all(row and len(row) == len(rows[0]) > 2 for row in rows):
        return lines
    if not names.issuperset(rows[0][1:]) or not all(
        re.match("(?i)first|follow|null", row[0]) for row in rows[1:]
    ):
        return lines
    return [Line(lines[-1].number, f"| {' | '.join(column)} |") for column in zip(*rows, strict=True)]


def _is_heading(line: str, grammar: Grammar) -> bool:
    """Whether the line is a title or a table's header: words that name no variable and give no set."""
    if _HEADING.fullmatch(line):
        return True
    words = re.findall(NAME, re.sub(r"(?i)(first|follow) ?\(\w{1,3}\)(?= ?(?:[|\t]|$))", r"\1", line))
    has_variable = any(variable.name in words for variable in grammar.variables)
    has_set = re.search(r"[{$∅ε]|\) ?[:=]", line) or (words and re.match(r"\W*[A-Z]\w?'* ?[:=]", line))
    # In another language, only the look of a caption or a header shows it.
    is_caption = line.endswith(":") or all(
        is_prose(cell, characters_of(grammar)) for cell in split_cells(line) or [""]
    )
    is_caption = is_caption and is_prose(line, characters_of(grammar))
    return not has_variable and not has_set and bool(re.search("(?i)first|follow", line) or is_caption)


def _calls(line: str) -> list[_Entry]:
    """Read a line that opens like FIRST(A). Of a chain of equal signs, only the result counts."""
    calls = list(_CALL.finditer(line))
    if not calls or line[: calls[0].start()].strip("-*| "):
        return []
    ends = [*(call.start() for call in calls[1:]), len(line)]
    entries = [
        _Entry(c[1], c[2] or c[3], line[c.end() : end].strip()) for c, end in zip(calls, ends, strict=True)
    ]
    if line.startswith("|"):
        entries = [entry._replace(members=entry.members.strip("| ")) for entry in entries]
    if (result := _RESULT.search(line)) and re.search(
        r"[∪⋃]|[)}] ?[U+\\-] ?(?:\{|F)", re.sub(r"\{[^{}]*\}", "{}", line)
    ):
        if re.search(r"[,;]", re.sub(r"\{[^{}]*\}", "", line[: result.start()])):
            raise NotationError("Put each set that has working on a line of its own.")
        return [entries[0]._replace(members=result[1])]
    for index in reversed(range(len(entries))):
        if not entries[index].members:
            if index + 1 == len(entries) or "=" not in calls[index][0]:
                raise NotationError("Give each variable its own set, and write {} for an empty one.")
            entries[index + 1] = entries[index + 1]._replace(is_chained=True)
            entries[index] = entries[index]._replace(members=entries[index + 1].members, is_chained=True)
    return entries


def _rows(line: str, section: str, columns: list[str], which: Which) -> list[_Entry]:
    if len(columns) > 2 and which in columns:
        cells = split_cells(line) or re.findall(r"\{[^{}]*\}|\S+", line)
        if len(cells) != len(columns):
            raise NotationError(f"A row of this table has {len(columns)} cells, as its header has.")
        name = re.split("-+>|→", cells[0])[0]  # The first column may hold the variable's rules.
        return [_Entry(which, name, cells[columns.index(which)])]
    if " " in section:
        raise NotationError(
            f"Only the {which.upper()} sets are asked for. Write {which.upper()}(A) = {{a, b}}."
        )
    if line.startswith("|"):
        line = line.removeprefix("|").removesuffix("|").strip()
    return [_Entry(section, *_row(part, which)) for part in _NEXT_ROW.split(line)]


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
    if piece.strip("'\"") in _SPELLINGS_OF_NONE[which]:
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
