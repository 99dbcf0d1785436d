"""Reads and writes sets of variables, and sets of pairs of variables."""

import re
from collections.abc import Iterable

from grader.formal.grammar import Grammar, Variable
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import characters_of, read_form
from grader.notation.grammars.writing import write_symbol
from grader.notation.markup.lines import Line, on_line, quoted, written_lines
from grader.notation.markup.tables import is_ruling, split_cells

Pair = tuple[Variable, Variable]

NAME = r"<[^<>]{1,60}>|⟨[^⟨⟩]{1,60}⟩|[^\W\d][\w']{0,60}"
EMPTY_SET = re.compile(
    r"[∅Øø⌀ΦφϕΘ]|-{1,3}|none|nothing|empty(?: set)?|\{ ?\}"
    r"|(?:there (?:are|is) )?no(?:ne| (?:variables?|symbols?|pairs?))",
    re.IGNORECASE,
)

_BRACKETS = {"{": "}", "[": "]", "(": ")"}
_LIST_MARKER = re.compile(r"^(?:[-*•]|\d{1,3}[.)]) ")
_FILLERS = "the|set|of|all|are|is|answer|variables?|non-?terminals?|symbols?|pairs?"
_PAIR = re.compile(r"[(\[⟨]([^()\[\]]{0,130}?)[)\]⟩]")
_PAIR_HEAD = re.compile(rf"(?<![\w'])({NAME}) ?(?:(?:[-=]{{1,2}}>|[→⇒⟶⟹])(?:\^?[*+])?|[:=])")


def read_variables(text: str, grammar: Grammar, topic: str) -> frozenset[Variable]:
    """Read one set, with or without braces. It may be labelled with its `topic`, as in `nullable =`."""
    found: set[Variable] = set()
    marked = _marked_yes(text, grammar, topic)
    for number, line in _set_body(text, grammar, topic, "{A, B}") if marked is None else marked:
        with on_line(number):
            found.update(variables_in(line, grammar))
    return frozenset(found)


def _marked_yes(text: str, grammar: Grammar, topic: str) -> list[Line] | None:
    """Read a table, or lines like "nullable(A) = true", with yes or no for each variable. Else None."""
    lines = [line for line in written_lines(text, characters_of(grammar)) if not is_ruling(line.text)]
    header = split_cells(lines[0].text) if lines else None
    if header and len(header) == 2 and header[1].lower().rstrip("?") == topic:
        del lines[0]
    row = rf"(?i)[| ]*+(?:{topic} ?\()?({NAME})\)? ?[|:=\t] ?(?:(yes|true|✓)|no|false|✗)[| ]*+"
    rows = [(line.number, found) for line in lines if (found := re.fullmatch(row, line.text))]
    if not rows or len(rows) != len(lines) or len({found[1] for _, found in rows}) != len(rows):
        return None
    return [Line(number, found[1]) for number, found in rows if found[2]]


def variables_in(text: str, grammar: Grammar) -> list[Variable]:
    """The variables of a list without braces, in the order written."""
    names = {variable.name: variable for variable in grammar.variables}
    text = text.strip()
    if text not in names and EMPTY_SET.fullmatch(text):
        return []
    found = []
    for piece in re.findall(r"<[^<>]{1,60}>|⟨[^⟨⟩]{1,60}⟩|[^\s,;]+", text):
        piece = re.sub(r"""^(['"])(.+)\1$""", r"\2", piece)
        if piece in names:
            found.append(names[piece])
        elif piece not in ("and", "&"):
            found += _run_of_variables(piece, grammar)
    return found


def _run_of_variables(piece: str, grammar: Grammar) -> list[Variable]:
    try:
        form = read_form(piece, grammar)
    except NotationError:
        form = ()
    variables = [symbol for symbol in form if isinstance(symbol, Variable)]
    if form and len(variables) == len(form):
        return variables
    what = "a terminal, and only variables belong here" if piece in grammar.terminals else "not a variable"
    known = ", ".join(map(write_symbol, grammar.variables))
    raise NotationError(f"{quoted(piece)} is {what}. The variables are {known}; the empty set is {{}}.")


def read_pairs(text: str, grammar: Grammar) -> frozenset[Pair]:
    """Read pairs written as `(A,B) (A,C)`, `A => B` or `A: B, C`, or one on each line."""
    found: set[Pair] = set()
    for number, line in _set_body(text, grammar, "unit", "(A,B), (A,C)", brackets="{"):
        with on_line(number):
            found.update(_pairs_in(line.strip(), grammar))
    return frozenset(found)


def _pairs_in(line: str, grammar: Grammar) -> list[Pair]:
    if not line or EMPTY_SET.fullmatch(line):
        return []
    if not any("," in variable.name for variable in grammar.variables):
        line = re.sub(r"<([^<>,]{1,60},[^<>,]{1,60})>", r"(\1)", line)
    before, *parts = _PAIR_HEAD.split(line)
    if parts and not before.strip():
        return [
            pair for at in range(0, len(parts), 2) for pair in _pairs_from(parts[at], parts[at + 1], grammar)
        ]
    if line.startswith(("[(", "[[")):
        line = unbraced(line)
    pieces = _PAIR.findall(line)
    if pieces and (stray := re.sub(r"\band\b|[\s,;]", "", _PAIR.sub(" ", line))):
        raise NotationError(f"{quoted(stray)} is not part of a pair. Write pairs like (A,B), (A,C).")
    return [_pair(piece, grammar) for piece in pieces or filter(str.strip, line.split(";"))]


def _pairs_from(head: str, rest: str, grammar: Grammar) -> list[Pair]:
    sources, rest = variables_in(head, grammar), rest.strip(" \t,;")
    if len(sources) != 1 or not rest:
        raise NotationError("Write each pair by itself, like (A,B), (A,C).")
    return [(sources[0], target) for target in variables_in(unbraced(rest), grammar)]


def _pair(text: str, grammar: Grammar) -> Pair:
    variables = variables_in(text, grammar)
    if len(variables) != 2:
        raise NotationError(f"{quoted(text)} is not a pair of variables. Write pairs like (A,B), (A,C).")
    return variables[0], variables[1]


def _set_body(text: str, grammar: Grammar, topic: str, example: str, brackets: str = "{[(") -> list[Line]:
    """Return the lines without their label, outer braces and full stop."""
    lines = written_lines(text, characters_of(grammar) - set(grammar.terminals))
    body = "\n".join(_LIST_MARKER.sub("", line.text.strip()) for line in lines)
    body = _without_restated_topic(body, topic)
    start = _label_length(body, grammar, topic)
    inner = body[start:].strip().removesuffix(".").rstrip()
    if not inner:
        raise NotationError(f"There is no answer. Write a set like {example}, or {{}} if it is empty.")
    skipped = body.count("\n", 0, body.index(inner, start))
    if inner[0] in brackets:
        with on_line(lines[skipped].number):
            inner = unbraced(inner)
    return [Line(line.number, part) for line, part in zip(lines[skipped:], inner.split("\n"), strict=False)]


def _without_restated_topic(body: str, topic: str) -> str:
    """`A, B are nullable` becomes `A, B`, and `no nullable variables` becomes `no variables`."""
    body = re.sub(rf" (?:is|are)(?: the| all)? {topic}(?: (?:{_FILLERS}))?\.?$", "", body)
    return re.sub(rf"\b([Nn]o) {topic} ", r"\1 ", body)


def _label_length(body: str, grammar: Grammar, topic: str) -> int:
    """Return the length of the opening label, or 0. One that changes the meaning, `not nullable:`, is 0."""
    words = rf"(?:(?:{_FILLERS}|{topic})\b[ _-]?){{1,8}}(?:\(G\) ?)?[:=]?"
    label = re.match(words, body, re.IGNORECASE)
    if label and not any(variable.name in re.findall(NAME, label[0]) for variable in grammar.variables):
        return label.end()
    short = re.match(
        rf"(?:[^\W\d](?:_(?i:{topic[:3]})\w*|_?\w)?|(?i:{topic[:3]})\w*)(?:\(G\))?\s?=\s?(?=[{{∅])", body
    )
    # Among pairs, `S = {A, B}` is a row of the answer.
    return short.end() if short and (topic != "unit" or "(" in body) else 0


def unbraced(text: str) -> str:
    """Remove the brackets around a set, if it has them."""
    closing = _BRACKETS.get(text[:1])
    if closing is None:
        return text
    if not text.endswith(closing):
        raise NotationError(f"A set that opens with {text[0]} must end with {closing}.")
    if closing == "}" and "{" in text[1:]:
        raise NotationError("There is more than one set here. Give only the final one, like {A, B}.")
    return text[1:-1]


def write_set(members: Iterable[str]) -> str:
    return "{" + ", ".join(members) + "}"


def write_variables(variables: Iterable[Variable]) -> str:
    return write_set(map(write_symbol, variables))


def write_pair(pair: Pair) -> str:
    return f"({write_symbol(pair[0])},{write_symbol(pair[1])})"
