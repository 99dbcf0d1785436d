"""Reads the table of a Turing machine with one tape: a column for each symbol and a row for each state."""

import re
from collections.abc import Iterator, Sequence

from grader.notation.machines.typed_graph import MachineText
from grader.notation.markup.span import Span
from grader.notation.turing.tokens import Piece, TapeSymbols, fields_of, pieces_of, shape_of, split_at_bars
from grader.notation.turing.tuples import NO_TRANSITION, WrittenTuple, state_of, values_of

_CORNERS = ("δ", "Q", "q", "\\")
_CELL = re.compile(r"\((?:\([^()]*\)|[^()])*\)|[od](?:,[od>])*")
_TITLES = re.compile(r"(?i)(?=.*\bstate\b)(?=.*\b(?:move|movement|direction|dir)\b)[a-z |,()<>]+")


def is_row_of_titles(line: Span) -> bool:
    """Whether the line heads a list of tuples, as "State | Read | Write | Move | Next" does."""
    return bool(_TITLES.fullmatch(line.text))


def table_columns(lines: Sequence[Span], symbols: TapeSymbols) -> list[Piece]:
    """The symbols that head the columns, or [] if the first line is not a table's header."""
    header = pieces_of(lines[0], symbols.alphabet) if len(lines) > 1 else []
    if not re.fullmatch(r"[od|/]+", shape_of(header)):
        return []
    columns = fields_of(header)
    while columns and (columns[0].span.text in _CORNERS or symbols.find(columns[0].span.text) is None):
        del columns[0]
    has_tuple = any(
        len(fields_of(cell)) >= 3 for line in lines[1:3] for cell in _cells(_row(line, symbols))[1:]
    )
    return columns if has_tuple else []


def table_row(
    line: Span, columns: Sequence[Piece], symbols: TapeSymbols, text: MachineText
) -> list[WrittenTuple]:
    """Read a row. A state with an arrow before it is declared as the start, and one with a star as final."""
    pieces = _row(line, symbols)
    cells = _cells(pieces)
    while len(cells) > len(columns) + 1 and not cells[-1]:
        cells.pop()
    names = [piece for piece in cells[0] if not _is_mark(piece)] if cells else []
    is_aligned = len(cells) in (1, len(columns) + 1) or (
        "|" in shape_of(pieces) and len(cells) <= len(columns)
    )
    if len(names) != 1 or not is_aligned:
        raise line.error(
            f"A row of this table has a state, then a cell for each of its {len(columns)} symbols. "
            "Write a cell as (q1, b, R), or as - if there is no transition."
        )
    marks = line.original.text[line.original.line_starts[line.line - 1] : names[0].span.offsets[0]]
    for role, pattern in (("start", r"[>→⟶⇒]|\\to|\\rightarrow"), ("final", r"(?<!\*)\*(?!\*)|\\ast")):
        if re.search(pattern, marks):
            text.declared.setdefault(role, {})[state_of(names[0])] = names[0].span
    return [
        written
        for column, cell in zip(columns, cells[1:], strict=False)
        for written in values_of(names[0], [column], cell)
    ]


def _is_mark(piece: Piece) -> bool:
    return piece.kind == ">" or piece.span.text in ("*", ">")


def _row(line: Span, symbols: TapeSymbols) -> list[Piece]:
    """Tabs and LaTeX's & became spaces. They come back as bars, to show where the empty cells are."""
    typed, pieces = line.original.text, pieces_of(line, symbols.alphabet)
    if "|" in shape_of(pieces):
        return pieces[pieces[0].kind == "|" :]
    gaps = [typed[line.offsets[index]] for index, sign in enumerate(line.text) if sign == " "]
    separators = "&" if "&" in gaps else "\t"
    edits = (
        (i, i + 1, "|")
        for i, sign in enumerate(line.text)
        if sign == " " and typed[line.offsets[i]] in separators
    )
    is_padding = separators == "\t" and any(piece.span.text in NO_TRANSITION for piece in pieces)
    return pieces if is_padding else pieces_of(line.edited(edits), symbols.alphabet)


def _cells(pieces: list[Piece]) -> list[list[Piece]]:
    return split_at_bars(pieces) if "|" in shape_of(pieces) else list(_spaced_cells(pieces))


def _spaced_cells(pieces: list[Piece]) -> Iterator[list[Piece]]:
    rest = pieces[next((index for index, piece in enumerate(pieces) if not _is_mark(piece)), len(pieces)) :]
    return (rest[cell.start() : cell.end()] for cell in _CELL.finditer(shape_of(rest)))
