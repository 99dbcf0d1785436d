"""Reads and writes CYK tables: a line for each length of substring, and a cell for each position."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from grader.formal.grammar import Grammar, Variable, Word
from grader.notation.answers.sets import unbraced, variables_in, write_variables
from grader.notation.errors import NotationError, Rewrite
from grader.notation.grammars.forms import characters_of
from grader.notation.markup.lines import Line, on_line, quoted, written_lines
from grader.notation.markup.tables import is_ruling, split_cells
from grader.notation.markup.titles import is_prose

_ROW_LABEL = re.compile(r"^(?:(?:length|len|row|[nl]) ?=? ?)?\d{1,3}(?: ?[:.)]| (?=[{∅]))", re.IGNORECASE)
_LABEL = re.compile(
    r"(?i)(?:(?:length|len|row|[ijkln]) ?=? ?)?\d{1,3}(?:(?: ?[(:]| ) ?([^\s()]+)\)?)?"
    r"|([^\s()_]+?) ?[(_]?\d{1,3}\)?"
)
_FILLERS = ("-", "■", "x", "×", "∅", "{}")
_ENTRY = re.compile(
    r"[A-Za-z]{1,5}_?[\[({]?(\d{1,2}?)(?:, ?|\]\[| )?(\d{1,2})[\])}]? ?[=:] ?(\{[^{}]*\}|∅)[,; \t]*"
)
_CELL = re.compile(r"\{[^{}]*\}|\[[^\[\]]*\]|\([^()]*\)|[^\s{}\[\]();]+|[^\s;]")


class Cell(NamedTuple):
    variables: frozenset[Variable]
    line: int


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_cyk_table(text: str, grammar: Grammar, word: Word) -> list[list[Cell]]:
    """Read a table in any layout. In the result, [n - 1][i] is for the n terminals from position i."""
    rows, by_name = [], 0
    lines = written_lines(text, characters_of(grammar) - set(grammar.terminals))
    body = [line for line in lines if not _is_caption(line.text, grammar)]
    for number, line in _from_entries(body, len(word)) or _from_substrings(body, word) or lines:
        if not is_ruling(line) and not _is_heading(line, grammar, word):
            rows.append(
                _Row(number, _cells(_ROW_LABEL.sub("", line).strip(" ").replace("set()", "{}"), ";" in text))
            )
            by_name += bool(re.match(r"(?i)[| ]*len(?:gth)? ?=? ?\d", line))
    for end in (0, -1):
        while len(rows) > len(word) and _is_caption(" ".join(rows[end].cells), grammar):
            del rows[end]
    if len(rows) != len(word):
        raise NotationError(
            f"The table needs {_count(len(word), 'line')}, one for each length of substring, but has "
            f"{len(rows)}. Write each cell like {{A, B}}, or {{}} if it is empty."
        )
    if all(row.cells[1:] and _is_label(row.cells[0], grammar) for row in rows):
        rows = [_Row(row.line, row.cells[1:]) for row in rows]
    table = [[_read_cell(*cell, grammar) for cell in row] for row in _by_length(rows)]
    if by_name < len(word):
        _check_layout(table, grammar, word, text)
    return table


def _from_entries(lines: list[Line], size: int) -> list[Line]:
    """Put entries like X12 = {A} into rows. The numbers are two ends, or a position and a length.

    Counting may begin at 0, and the ends may be the gaps between terminals.
    """
    if not lines or any(_ENTRY.sub("", line.text).strip() for line in lines):
        return []
    entries = [((int(i), int(j)), cell) for line in lines for i, j, cell in _ENTRY.findall(line.text)]
    cells, spans = dict(entries), [[(i, n) for i in range(1, size - n + 2)] for n in range(1, size + 1)]
    numberings = (
        [[(i - less, i + n - fewer) for i, n in row] for row in spans]
        for less, fewer in ((0, 1), (1, 2), (1, 1))
    )
    for keys in (*numberings, spans):
        if sorted(key for key, _ in entries) == sorted(key for row in keys for key in row):
            numbers = [line.number for line in lines] if len(lines) == size else [lines[0].number] * size
            return [
                Line(number, " ".join(cells[key] for key in row))
                for number, row in zip(numbers, keys, strict=True)
            ]
    raise NotationError("Give each cell once, numbered from 1, as in X12 = {A} for the terminals 1 to 2.")


def _from_substrings(lines: list[Line], word: Word) -> list[Line]:
    """Put entries like "ab: {S}" into rows, if every substring has one, and none has two that differ."""
    cells: dict[str, str] = {}
    for line in lines:
        entry = re.fullmatch(r"""["']?([^\s:"']++)["']? ?: ?(\{[^{}]*\}|∅)""", line.text)
        if not entry or cells.setdefault(entry[1], entry[2]) != entry[2]:
            return []
    size = len(word)
    rows = [["".join(word[i : i + n]) for i in range(size - n + 1)] for n in range(1, size + 1)]
    if not cells or cells.keys() != {part for row in rows for part in row}:
        return []
    return [Line(lines[0].number, " ".join(cells[part] for part in row)) for row in rows]


def _check_layout(table: list[list[Cell]], grammar: Grammar, word: Word, text: str) -> None:
    """Send back a triangle whose cells for single terminals run along another side than the one read."""
    singles = [{rule.left for rule in grammar.rules if rule.right == (terminal,)} for terminal in word]
    if [cell.variables for cell in table[0]] == singles or not all(singles):
        return
    for turned in _turnings(table):
        if [cell.variables for cell in turned[0]] == singles:
            raise NotationError(
                "It is not clear how this table is laid out: the cells for single terminals seem to run down "
                "one side. Write a line for each length of substring, and begin it like “length 1:”.",
                table[0][0].line,
                rewrites=[
                    Rewrite("Single terminals run down the side", text, _labelled(turned)),
                    Rewrite("Each line is one length", text, _labelled(table)),
                ],
            )


def _turnings(table: list[list[Cell]]) -> Iterator[list[list[Cell]]]:
    """Yield the triangle as it stands on each of its other two sides, from the left and from the right.

    Three counts with a constant sum fix a cell: its terminals but one, those before it and those after.
    """
    size = len(table)
    for down, across in ((1, 0), (1, 2), (2, 0), (2, 1)):
        counts = [
            [(extra, start, size - 1 - extra - start) for start in range(size - extra)]
            for extra in range(size)
        ]
        yield [[table[cell[down]][cell[across]] for cell in row] for row in counts]


def _labelled(table: list[list[Cell]]) -> str:
    rows = write_cyk_table([sorted(cell.variables, key=lambda v: v.name) for cell in row] for row in table)
    return "\n".join(f"length {length}: {row}" for length, row in enumerate(rows.split("\n"), 1))


def _is_label(cell: str, grammar: Grammar) -> bool:
    """Whether a cell names a row or a column, as i=1, 2 (a) and a do."""
    if any(variable.name == cell for variable in grammar.variables):
        return False
    label = _LABEL.fullmatch(cell)
    return cell in grammar.terminals or bool(
        label and (label[1] or label[2] or "") in ("", *grammar.terminals)
    )


def _is_heading(line: str, grammar: Grammar, word: Word) -> bool:
    """Whether the line is the word itself, or the numbers of the columns."""
    bare = "".join(char for char in line if not char.isspace() and (char != "|" or char in word))
    counting = "".join(str(place + 1) for place in range(len(word)))
    is_cells = set(bare) <= set("{}[]()-") or any(variable.name == bare for variable in grammar.variables)
    if not is_cells and bare in ("".join(word), counting):
        return True
    cells = split_cells(line) or []
    labels = [cell for cell in cells if _is_label(cell, grammar)]
    return len(labels) == len(word) > 1 and cells[-len(word) :] == labels


def _is_caption(line: str, grammar: Grammar) -> bool:
    """Whether the line is a title above the table, or the conclusion below it."""
    return line.lower().rstrip(".") == "no" or ("{" not in line and is_prose(line, characters_of(grammar)))


def _cells(line: str, has_semicolons: bool) -> list[str]:
    if cells := split_cells(line):
        return cells[1:] if cells[0].isdecimal() or _ROW_LABEL.fullmatch(f"{cells[0]}:") else cells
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
    if flush_right := _triangle([row[::-1] for row in by_length[::-1]]):
        return [row[::-1] for row in flush_right]
    if len(filled := _among_fillers(by_length)) == 1:
        return filled[0]
    if len(rows[0].cells) < len(rows[-1].cells):
        rows = rows[::-1]
    length, row = next((n, row) for n, row in enumerate(rows, 1) if len(row.cells) != size - n + 1)
    raise NotationError(
        f"The line for length {length} needs {_count(size - length + 1, 'cell')}, but has {len(row.cells)}. "
        "Write each cell like {A, B}, or {} if it is empty.",
        row.line,
    )


def _among_fillers(rows: list[list[tuple[str, int]]]) -> list[list[list[tuple[str, int]]]]:
    """List the layouts that fit a square whose unused half is filled with one sign, such as - or ■."""
    layouts: list[list[list[tuple[str, int]]]] = []
    for filler in _FILLERS:
        blanked = [[("" if cell == filler else cell, line) for cell, line in row] for row in rows]
        layouts += filter(None, (_triangle(blanked), _triangle(blanked[::-1]), _matrix(blanked)))
    return layouts if all(len(row) == len(rows) for row in rows) else []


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
