"""Reads and writes an LL(1) parsing table: a line for each entry, or a table with a row for each variable."""

import re
from collections.abc import Iterator

from grader.formal.grammar import Grammar, Rule
from grader.notation.answers.lookahead import Lookahead, none_symbol, write_lookahead
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import characters_of, read_form, read_word
from grader.notation.grammars.writing import write_rule, write_symbol
from grader.notation.markup.lines import Line, on_line, plain_lines, quoted
from grader.notation.markup.tables import is_ruling, split_cells

TableEntry = tuple[Rule, Lookahead]

_ENTRY = re.compile(r"\w{0,9} ?[\[(] ?([^\s,]{1,60}) ?, ?('[^']{1,60}'|\S{1,60}?) ?[\])] ?[=:] ?(.*)")
_ARROW = re.compile(r" ?(?:-+>|→|::=) ?")
_EMPTY_CELLS = ("", "-", "–", "—", "∅", "error")


def read_parsing_table(text: str, grammar: Grammar) -> frozenset[TableEntry]:
    lines = [
        Line(number, line.strip(" "))
        for number, line in plain_lines(text, characters_of(grammar) | {"$"})
        if line.strip() and not is_ruling(line)
    ]
    entries = set()
    for number, variable, column, cell in _cells(lines, grammar):
        # Where the dash is a terminal, it is a right side in its own column alone, and only if it can be.
        if cell in _EMPTY_CELLS and not (cell == column and _is_right_side(cell, variable, grammar)):
            continue
        with on_line(number):
            entries |= {
                (_rule(variable, one, grammar), _lookahead(column, grammar))
                for one in _members(cell, grammar)
            }
    if not entries:
        raise NotationError("There is no entry. Write a line like M[A, a] = A -> a B for each.")
    return frozenset(entries)


def _cells(lines: list[Line], grammar: Grammar) -> Iterator[tuple[int, str, str, str]]:
    """Yield each cell's line, row, column and text."""
    header: list[str] = []
    for number, line in lines:
        if entry := _ENTRY.fullmatch(line):
            yield number, entry[1], entry[2], entry[3]
        elif (cells := split_cells(line)) is None:
            if not line.endswith(":"):
                raise NotationError("Write an entry like M[A, a] = A -> a B, or a row of a table.", number)
        elif not header:
            lacks_corner = cells[0] in (*grammar.terminals, none_symbol(grammar, "follow"))
            header = [""] * lacks_corner + cells
        elif len(cells) != len(header):
            raise NotationError(f"This row has {len(cells)} cells, and the header has {len(header)}.", number)
        else:
            yield from ((number, cells[0], *cell) for cell in zip(header[1:], cells[1:], strict=True))


def _is_right_side(terminal: str, row: str, grammar: Grammar) -> bool:
    return any((write_symbol(rule.left), rule.right) == (row, (terminal,)) for rule in grammar.rules)


def _members(cell: str, grammar: Grammar) -> list[str]:
    """Split a cell into its rules, at those signs that the grammar does not use."""
    used = "".join([*grammar.terminals, *(variable.name for variable in grammar.variables)])
    if cell.startswith("{") and cell.endswith("}") and "{" not in used:
        cell = cell[1:-1]
    signs = "".join(sign for sign in ";|," if sign not in used)
    return [member for member in re.split(f"[\n{signs}]", cell) if member.strip()]


def _rule(row: str, text: str, grammar: Grammar) -> Rule:
    """The text is a rule, or only its right side."""
    *left, right = _ARROW.split(text.strip(), maxsplit=1)
    variable = read_form(row, grammar)
    if left and read_form(left[0], grammar) != variable:
        raise NotationError(f"{quoted(text)} is in the row of {row}, so it must be a rule of {row}.")
    written = (variable, read_form(right, grammar))
    if found := next((rule for rule in grammar.rules if ((rule.left,), rule.right) == written), None):
        return found
    raise NotationError(f"{quoted(text)} is not a rule of {row} in the grammar.")


def _lookahead(text: str, grammar: Grammar) -> Lookahead:
    if text in (none_symbol(grammar, "follow"), "$", "#", "EOF") and text not in grammar.terminals:
        return None
    if len(word := read_word(text, grammar.terminals)) != 1:
        raise NotationError(
            f"A column is one terminal or {none_symbol(grammar, 'follow')}, not {quoted(text)}."
        )
    return word[0]


def write_cell_name(entry: TableEntry, grammar: Grammar) -> str:
    rule, lookahead = entry
    return f"M[{write_symbol(rule.left)}, {write_lookahead(lookahead, grammar, 'follow')}]"


def write_table_entry(entry: TableEntry, grammar: Grammar) -> str:
    return f"{write_cell_name(entry, grammar)} = {write_rule(entry[0])}"
