"""Every exhibit as lines of plain text."""

from collections import defaultdict
from itertools import zip_longest
from typing import assert_never

from grader.cli.terminal import say
from grader.exercises.exhibits import (
    AutomatonExhibit,
    CykExhibit,
    DerivationExhibit,
    Exhibit,
    Glyph,
    GrammarExhibit,
    ProseExhibit,
    TableExhibit,
    TextExhibit,
    TreeExhibit,
    WordExhibit,
)
from grader.formal.grammar import Variable
from grader.notation.grammars.writing import EPSILON, write_form, write_symbol, write_word

_MOST_LINES = 400
_DEEPEST_DRAWN = 40


def show(exhibit: Exhibit, indent: int) -> None:
    if exhibit.caption:
        say(f"{exhibit.caption.rstrip('.:')}:", indent=indent)
    lines = exhibit_lines(exhibit)
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"… and {len(lines) - _MOST_LINES:,} more lines"]
    say("\n".join(lines), indent=indent + 2 * bool(exhibit.caption), wrap=False)


def exhibit_lines(exhibit: Exhibit) -> list[str]:
    match exhibit:
        case GrammarExhibit():
            return _grammar(exhibit)
        case WordExhibit():
            return [write_word(exhibit.word)]
        case TreeExhibit():
            return _tree(exhibit)
        case DerivationExhibit():
            return _derivation(exhibit)
        case CykExhibit():
            return _cyk(exhibit)
        case AutomatonExhibit():
            return _automaton(exhibit)
        case TableExhibit():
            return _columns([exhibit.header, ["-" * len(title) for title in exhibit.header], *exhibit.rows])
        case TextExhibit():
            return _text(exhibit)
        case ProseExhibit():
            return exhibit.text.splitlines()
        case _:
            assert_never(exhibit)


def _form(glyphs: list[Glyph]) -> str:
    return write_form([Variable(glyph.name) if glyph.variable else glyph.name for glyph in glyphs])


def _grammar(exhibit: GrammarExhibit) -> list[str]:
    """Where there are changes, a variable has a line for what stays, one for + and one for -."""
    rights: dict[str, dict[str | None, list[str]]] = {exhibit.start: defaultdict(list)}
    for rule in exhibit.rules:
        rights.setdefault(rule.left, defaultdict(list))[rule.change].append(_form(rule.right))
    changed = any(rule.change for rule in exhibit.rules)
    signs = {None: "  " if changed else "", "removed": "- ", "added": "+ "}
    names = {left: write_symbol(Variable(left)) for left in rights}
    width = max(map(len, names.values()))
    return [
        f"{sign}{names[left]:<{width}} -> {' | '.join(groups[change])}"
        for left, groups in rights.items()
        for change, sign in signs.items()
        if groups[change]
    ]


def _tree(exhibit: TreeExhibit) -> list[str]:
    lines = []
    later_siblings: list[bool] = []  # going backwards, we meet a node's later siblings before it
    for node in reversed(exhibit.nodes):
        del later_siblings[node.depth + 1 :]
        later_siblings += [False] * (node.depth + 1 - len(later_siblings))
        trunk = "".join("│  " if more else "   " for more in later_siblings[1:-1][:_DEEPEST_DRAWN])
        branch = "" if node.depth == 0 else "├─ " if later_siblings[-1] else "└─ "
        depth = f"  (depth {node.depth})" if node.depth > _DEEPEST_DRAWN else ""
        lines.append(trunk + branch + (_form([node.symbol]) if node.symbol else EPSILON) + depth)
        later_siblings[-1] = True
    return lines[::-1]


def _derivation(exhibit: DerivationExhibit) -> list[str]:
    return [
        ("=> " if step else "   ")
        + _form(form)
        + ("   <- does not follow" if step == exhibit.wrong_step else "")
        for step, form in enumerate(exhibit.forms)
    ]


def _cyk(exhibit: CykExhibit) -> list[str]:
    signs = {None: "", "wrong": "!", "carried": "~", "whole": ""}
    rows = [
        [str(length), *("{" + ",".join(cell.variables) + "}" + signs[cell.mark] for cell in row)]
        for length, row in enumerate(exhibit.rows, 1)
    ]
    marked = any(cell.mark in ("wrong", "carried") for row in exhibit.rows for cell in row)
    legend = ["! is wrong; ~ is wrong only because of a cell that it rests on"] if marked else []
    return _columns([["length", *exhibit.word], *rows]) + legend


def _automaton(exhibit: AutomatonExhibit) -> list[str]:
    notes = {None: "", "wrong": "✗ wrong", "run": "(on the run)"}
    rows = [
        [edge.source, f"--{edge.text or write_word(edge.label)}-->", edge.target, notes[edge.mark]]
        for edge in exhibit.transitions
    ]
    return [
        f"states: {', '.join(state + ' ✗' * (state in exhibit.wrong_states) for state in exhibit.states)}",
        f"start: {', '.join(exhibit.starts)}",
        f"accept: {', '.join(exhibit.accepting) or 'none'}",
        *_columns(rows),
    ]


def _text(exhibit: TextExhibit) -> list[str]:
    carets = "".join(("^" if marked else " ") * len(piece) for piece, marked in exhibit.pieces)
    return [exhibit.text, carets.rstrip()] if exhibit.marks else exhibit.text.split("\n")


def _columns(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
