"""Turns Typst's maths and tables into the text that they would show."""

import re
from collections.abc import Iterator

from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.span import Span

_NAMES = {
    "→": "arrow arrow.r arrow.long arrow.r.long arrow.bar arrow.r.bar",
    "⇒": "arrow.double arrow.r.double arrow.r.double.long",
    "|": "bar bar.v divides",
    "ε": "epsilon epsilon.alt",
    "λ": "lambda",
    "δ": "delta",
    "Σ": "Sigma",
    "Γ": "Gamma",
    "∅": "emptyset nothing diameter",
    "∪": "union",
    "*": "ast",
    "·": "dot dot.c dot.op",
    " ": "quad wide space thin med thick",
}
_SIGNS = {name: sign for sign, names in _NAMES.items() for name in names.split()}
_NAME = r"(?<![\w.\"'\\])(?:#sym\.)?[A-Za-z]{3,9}(?:\.[a-z]{1,6}){0,3}(?![^\W_]|[\"'])"
# Maths opens a line or a cell, since any other dollar may be a symbol.
_MATHS = re.compile(
    r"(?m)(?:^|(?<=[\[\t|]))[ \t]{0,40}+\$(?!\$)((?:[^$\\]|\\[^A-Za-z\\])++)\$(?=[.,]? *+(?:$|[\]\t|\\]))"
)
_LAYOUT = r"(?m)(?<!\S)&(?=[-=|:>→⇒]| ?arrow)|(?<!\S)\\(?= |$)"
_STYLED = r"\b(?:bold|italic|upright|mono|sans|cal|underline)\(([^()\n]{1,80})\)"
_TABLE = re.compile(r"#?table\((?=\s*+[a-z-]++:)")
_FIGURE = r"(?s)#figure\(\s*+(table\(.*\)),\s*+caption: *+\[[^\[\]]*+\],?\s*+\)"
_ARGUMENT = re.compile(
    r"""\s*+(?:(?P<key>[a-z-]++): *+(?P<value>\([^()]*+\)(?: ?\* ?\d++)?|[^,\n]++)"""
    r"""|table\.[hv]line\([^()]*+\)|table\.header\("""
    r"""|\[(?P<content>[^\[\]]*+)\]|(?P<maths>\$[^$]*+\$)|"(?P<string>[^"]*+)"|(?P<end>\)))(?:\s*+,)?"""
)


def without_typst(span: Span, alphabet: Alphabet, cell_break: str) -> Span:
    span = span.unwrapped(_FIGURE) if span.text.count("#figure(") == 1 else span
    if table := _TABLE.search(span.text):
        span = span.edited(iter(_table_edits(span.text, table, cell_break)))
    if "$" not in span.text or re.search(r"\\[A-Za-z]{2}|\\\\", span.text):
        return span
    return span.edited(edit for maths in _MATHS.finditer(span.text) for edit in _maths_edits(maths, alphabet))


def _maths_edits(maths: re.Match[str], alphabet: Alphabet) -> Iterator[tuple[int, int, str]]:
    """Yield the edits for one $...$, or none if nothing in it is peculiar to Typst."""
    opens_line = maths.start() == 0 or maths.string[maths.start() - 1] == "\n"
    if not opens_line and re.search(r"[|\t\n]", maths[1]):
        return  # These dollars are in different cells, so each is the end marker of a FOLLOW set.
    edits = []
    pattern = re.compile(
        rf"{_LAYOUT}|{_STYLED}|(?<=[\w>])([_^])[(\"]([\w*+]{{1,20}})[)\"]|\"((?i:first|follow))\"|{_NAME}"
    )
    for found in pattern.finditer(maths.string, *maths.span(1)):
        if found[0] in "&\\":
            new = None if alphabet.uses(found[0]) else {"&": " ", "\\": "\n"}[found[0]]
        elif found[2]:
            new = f"{found[2]}{{{found[3]}}}"
        else:
            is_symbols = (not alphabet.is_known and found[0] != "epsilon") or alphabet.spells(found[0])
            new = found[1] or found[4] or (None if is_symbols else _SIGNS.get(found[0].removeprefix("#sym.")))
        if new is not None:
            edits.append((*found.span(), new))
    is_display = "\n" in maths[1] and not alphabet.uses("$") and maths[1][0].isspace()
    if edits or is_display:
        yield from [(maths.start(1) - 1, maths.start(1), " "), *edits, (maths.end(1), maths.end(1) + 1, " ")]


def _table_edits(text: str, table: re.Match[str], cell_break: str) -> list[tuple[int, int, str]]:
    """List the edits that leave a table's cells in their rows, or none if it has more than plain cells."""
    edits: list[tuple[int, int, str]] = []
    done, position, depth, columns = table.start(), table.end(), 1, 0
    while depth and (argument := _ARGUMENT.match(text, position)):
        position = argument.end()
        depth += ("table.header(" in argument[0]) - bool(argument["end"])
        if argument["key"] == "columns":
            columns = _column_count(argument["value"].strip())
        elif columns and argument.lastgroup in ("content", "maths", "string"):
            opening = "\n" + cell_break.lstrip() * bool(cell_break.strip())
            edits.append(
                (done, argument.start(argument.lastgroup), cell_break if len(edits) % columns else opening)
            )
            done = argument.end(argument.lastgroup)
    return [] if depth or not columns else [*edits, (done, position, "\n")]


def _column_count(value: str) -> int:
    """Count the columns in 3, (auto, 1fr, 1fr) or (auto,) * 3."""
    widths, _, times = value.partition("*")
    if re.fullmatch("[0-9]{1,3}", value):
        return int(value)
    return len(re.findall(r"[^\s(),][^,]*", widths)) * (
        int(times) if re.fullmatch(" ?[0-9]{1,3}", times) else 1
    )
