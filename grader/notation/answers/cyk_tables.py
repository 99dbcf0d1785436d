"""Reads and writes CYK tables: a line for each length of substring, and a cell for each position."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from grader.formal.grammar import Grammar, Variable, Word
from grader.notation.answers.sets import unbraced, variables_in, write_variables
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import characters_of
from grader.notation.markup.lines import on_line, quoted, written_lines
from grader.notation.markup.tables import split_cells
from grader.notation.markup.titles import is_prose

_ROW_LABEL = re.compile(r"^(?:(?:length|len|row|[nl]) ?=? ?)?\d{1,3}(?: ?[:.)]| (?=[{∅]))", re.IGNORECASE)
_RULING = re.compile(r"[|+: ]*(?:[-=]{3,}+[|+: ]*+)++")
_CELL = re.compile(r"\{[^{}]*\}|\[[^\[\]]*\]|\([^()]*\)|[^\s{}\[\]();]+|[^\s;]")


class Cell(NamedTuple):
    variables: frozenset[Variable]
    line: int


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_cyk_table(text: str, grammar: Grammar, word: Word) -> list[list[Cell]]:
    """Read a table in any layout. In the result, [n - 1][i] is for the n terminals from position i."""
    rows = []
    for number, line in written_lines(text, characters_of(grammar) - set(grammar.terminals)):
        if not _RULING.fullmatch(line) and not _is_heading(line, grammar, word):
            rows.append(_Row(number, _cells(_ROW_LABEL.sub("", line).strip(" "), ";" in text)))
    for end in (0, -1):
        while len(rows) > len(word) and _is_caption(" ".join(rows[end].cells), grammar):
            del rows[end]
    if len(rows) != len(word):
        raise NotationError(
            f"The table needs {_count(len(word), 'line')}, one for each length of substring, but has "
            f"{len(rows)}. Write each cell like {{A, B}}, or {{}} if it is empty."
        )
    return [[_read_cell(*cell, grammar) for cell in row] for row in _by_length(rows)]


def _is_heading(line: str, grammar: Grammar, word: Word) -> bool:
    """Whether the line is the word itself, or the numbers of the columns."""
    bare = "".join(char for char in line if not char.isspace() and (char != "|" or char in word))
    counting = "".join(str(place + 1) for place in range(len(word)))
    is_cells = set(bare) <= set("{}[]()-") or any(variable.name == bare for variable in grammar.variables)
    return not is_cells and bare in ("".join(word), counting)


def _is_caption(line: str, grammar: Grammar) -> bool:
    """Whether the line is a title above the table, or the conclusion below it."""
    return line.lower().rstrip(".") == "no" or ("{" not in line and is_prose(line, characters_of(grammar)))


def _cells(line: str, has_semicolons: bool) -> list[str]:
    if cells := split_cells(line):
        return cells[1:] if cells[0].isdecimal() else cells
    if re.search(r"[{\[(]", line):
        return [cell for found in _CELL.findall(line) if (cell := found.strip(","))]
    # With no braces, a semicolon or else a space ends a cell, but not the space after a comma.
    if has_semicolons:
        return [cell.strip() for cell in line.removesuffix(";").split(";")]
    return re.sub(" ?, ?", ",", line).split()


def _by_length(rows: list[_Row]) -> list[list[tuple[str, int]]]:
    size = len(rows)
    by_length = [[(cell, row.line) for cell in row.cells] for row in rows]
    layouts = [
        layout
        for layout in (_triangle(by_length), _triangle(by_length[::-1]), _matrix(by_length))
        if layout is not None
    ]
    if len({tuple(cell for row in layout for cell, _ in row) for layout in layouts}) > 1:
        raise NotationError("The blank cells leave open which way up the table is. Write {} in empty cells.")
    if layouts:
        return layouts[0]
    if len(rows[0].cells) < len(rows[-1].cells):
        rows = rows[::-1]
    length, row = next((n, row) for n, row in enumerate(rows, 1) if len(row.cells) != size - n + 1)
    raise NotationError(
        f"The line for length {length} needs {_count(size - length + 1, 'cell')}, but has {len(row.cells)}. "
        "Write each cell like {A, B}, or {} if it is empty.",
        row.line,
    )


def _triangle(rows: list[list[tuple[str, int]]]) -> list[list[tuple[str, int]]] | None:
    """Read rows that are each one cell shorter than the last, ignoring blank cells on the right."""
    widths = range(len(rows), 0, -1)
    for row, width in zip(rows, widths, strict=True):
        if len(row) < width or any(cell for cell, _ in row[width:]):
            return None
    return [row[:width] for row, width in zip(rows, widths, strict=True)]


def _matrix(rows: list[list[tuple[str, int]]]) -> list[list[tuple[str, int]]] | None:
    """Read a square whose row i and column j are for the terminals i to j, blank below its diagonal."""
    size = len(rows)
    if any(len(row) != size or any(cell for cell, _ in row[:start]) for start, row in enumerate(rows)):
        return None
    return [[rows[start][start + extra] for start in range(size - extra)] for extra in range(size)]


def _read_cell(text: str, line: int, grammar: Grammar) -> Cell:
    with on_line(line):
        if text in ("}", "]", ")"):
            raise NotationError(f"{quoted(text)} closes a cell that was never opened.")
        return Cell(frozenset(variables_in(unbraced(text), grammar)), line)


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def write_cyk_table(table: Iterable[Iterable[Sequence[Variable]]]) -> str:
    return "\n".join(" ".join(map(write_variables, row)) for row in table)
