"""Sorts the statements of a typed automaton into declarations and transitions, whose parts are still text."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

from grader.formal.grammar import Terminal
from grader.notation.machines.labels import is_one_symbol
from grader.notation.machines.statements import Statement, Token

Role = Literal["states", "start", "final", "ignored"]

_KEYWORDS: dict[Role, str] = {
    "states": "states",
    "start": "start starts starting initial init",
    "final": "final finals accept accepts accepting accepted end",
    "ignored": "alphabet symbols inputs sigma transitions edges dfa nfa",
}
_ROLES = {keyword: role for role, keywords in _KEYWORDS.items() for keyword in keywords.split()}
_LETTER_ROLES: dict[str, Role] = {
    "Q": "states",
    "K": "states",
    "q0": "start",
    "q₀": "start",
    "F": "final",
    "Σ": "ignored",
    "δ": "ignored",
}
_TABLE_CORNERS = ("δ", "Δ", "delta", "state", "states")

_SOURCE = "(?P<source>[ns])"
_LABELS = "(?P<labels>[ns](?:[,|]n)*)"
_TARGETS = "(?P<targets>[ns](?:,[ns])*)"
_TRANSITIONS = [
    re.compile(shape)
    for shape in (
        rf"{_SOURCE}[-=>]\(?{_LABELS}\)?>{_TARGETS}",  # q0 -a-> q1
        rf"n?\({_SOURCE},{_LABELS}\)[=>:]{_TARGETS}",  # δ(q0, a) = q1
        rf"{_SOURCE}[,:]?{_LABELS}[=>:]{_TARGETS}",  # q0, a -> q1
        rf"\(?{_SOURCE},(?P<labels>n),(?P<targets>[ns])\)?",  # (q0, a, q1)
        rf"{_SOURCE}{_LABELS}{_TARGETS}",  # q0 a q1
        rf"{_SOURCE}>{_TARGETS}[:(]{_LABELS}\)?",  # q0 -> q1 : a
    )
]


class Arrows(NamedTuple):
    """The transitions from one state: there is one for each label and each target."""

    source: Token
    labels: list[Token]
    targets: list[Token]


@dataclass
class Description:
    declared: dict[Role, list[Statement]] = field(default_factory=dict)
    arrows: list[Arrows] = field(default_factory=list)
    columns: list[Token] = field(default_factory=list)
    """The symbols that head the table, if there is one."""

    def declare(self, role: Role, states: Statement) -> None:
        self.declared.setdefault(role, []).append(states)


def describe(statements: Sequence[Statement], alphabet: Collection[Terminal] | None) -> Description:
    description = Description()
    columns: list[Token] = []
    starts: list[tuple[int, Token]] = []
    mentioned = {token.text for statement in statements for token in statement.tokens[1:]}
    counts = Counter(token.text for statement in statements for token in statement.tokens)
    for index, statement in enumerate(statements):
        if not description.arrows and not columns:
            columns = _table_header(statement, statements[index + 1 : index + 2], alphabet, counts)
            if columns:
                description.columns = columns
                continue
        if declaration := _declaration(statement, mentioned):
            description.declare(*declaration)
            starts += [(len(description.arrows), statement.tokens[0])] * (declaration[0] == "start")
            continue
        unmarked = _without_marks(_without_bars(statement) if columns else statement, description)
        if unmarked.shape in ("n", "s") and unmarked != statement and not columns:
            continue
        if columns and _is_header_again(unmarked, columns, description, mentioned):
            raise statement.tokens[0].error("A second table begins here. Send the final one alone.")
        description.arrows += _table_row(unmarked, columns) if columns else [_arrows(unmarked)]
    _check_one_machine(starts, description)
    return description


def _check_one_machine(starts: list[tuple[int, Token]], description: Description) -> None:
    """Send back two lists of transitions that each have their own start and final lines.

    `starts` has each start line, and the number of transitions above it.
    """
    if len(description.declared.get("final", ())) < 2 or description.columns:
        return
    for (above, _), (below, line) in pairwise(starts):
        if above < below and (above or below < len(description.arrows)):
            raise line.error(
                "This seems to be the start of a second automaton. Send the final one alone, "
                "or name all start states on one line."
            )


def _is_header_again(
    row: Statement, columns: list[Token], description: Description, mentioned: Collection[str]
) -> bool:
    """Whether a row has the symbols in its cells, under a corner that is no state."""
    corner = row.tokens[0].text
    if [token.text for token in row.tokens[1:]] != [column.text for column in columns]:
        return False
    sources = {arrows.source.text for arrows in description.arrows}
    return (
        bool(sources)
        and sources.isdisjoint(column.text for column in columns)
        and corner not in {*sources, *mentioned}
    )


def role_of(keyword: str) -> Role | None:
    """What a header line declares, by its word before the colon, such as "Start states" or F."""
    word = keyword.lower()
    return _ROLES.get(re.sub("[_ ]*states?$", "", word) or word) or _LETTER_ROLES.get(keyword)


def _declaration(statement: Statement, mentioned: Collection[str]) -> tuple[Role, Statement] | None:
    first, rest = statement.tokens[0].text, statement.after(1)
    role = _ROLES.get(re.sub("_?states?$", "", first.lower()) or first.lower())
    if role and rest.tokens and rest.tokens[0].text.lower() in ("state", "states"):
        rest = rest.after(1)
    if rest.shape.startswith((":", "=")):
        role, rest = role or _LETTER_ROLES.get(first), rest.after(1)
    elif role == "start" and rest.shape in (">n", ">s"):
        rest = rest.after(1)
    elif first in mentioned and role != "states" and any(t.fullmatch(statement.shape) for t in _TRANSITIONS):
        return None  # A transition from a state that is called start or final.
    if role and re.fullmatch("[^>]*" if role == "ignored" else "[ns,{}]*", rest.shape):
        return role, rest
    return None


def _without_marks(statement: Statement, description: Description) -> Statement:
    """Remove the marks before a state, and declare it as the start for an arrow or as final for a star."""
    rest = statement.after(len(statement.shape) - len(statement.shape.lstrip(">*")))
    for mark in statement.tokens[: len(statement.tokens) - len(rest.tokens)]:
        if not rest.shape.startswith(("n", "s")) or rest.shape[1:2] == "(":
            raise mark.error(f"{mark.text} marks a state, so a state's name must follow it.")
        description.declare("start" if mark.kind == ">" else "final", Statement(rest.tokens[:1]))
    star = rest.tokens[1].place if rest.shape.startswith(("n*", "s*")) else None
    if star and star.offsets[0] == rest.tokens[0].place.offsets[-1]:  # q* a p, but not q * p
        description.declare("final", Statement(rest.tokens[:1]))
        return Statement((rest.tokens[0], *rest.tokens[2:]))
    return rest


def _arrows(statement: Statement) -> Arrows:
    tokens = statement.tokens
    if statement.shape[1:2] == ">" and len(tokens) > 4 and tokens[3].text == "on":
        statement = Statement((*tokens[:3], tokens[3]._replace(kind=":"), *tokens[4:]))
    for shape in _TRANSITIONS:
        if match := shape.fullmatch(statement.shape):
            source, labels, targets = (
                statement.names(*match.span(g)) for g in ("source", "labels", "targets")
            )
            return Arrows(source[0], labels, targets)
    if re.fullmatch("[ns]>?[ns]", statement.shape):
        raise tokens[0].error(
            "A transition has a source, a symbol and a target, as in q0 -a-> q1. "
            "For an ε-move, write q0 -ε-> q1."
        )
    raise tokens[0].error(
        "This is neither a transition, as in q0 -a-> q1, nor a list of states, "
        "as in start: q0 or final: q1, q2. Put a symbol that is punctuation in quotation marks."
    )


def _without_bars(statement: Statement) -> Statement:
    return Statement(tuple(token for token in statement.tokens if token.kind != "|") or statement.tokens)


def _cells(statement: Statement) -> list[list[Token]] | None:
    if not re.fullmatch("(?:[ns](?:,n)*|-)+", statement.shape):
        return None
    return [statement.names(*cell.span()) for cell in re.finditer("[ns](?:,n)*|-", statement.shape)]


def _table_header(
    statement: Statement,
    following: Sequence[Statement],
    alphabet: Collection[Terminal] | None,
    counts: Counter[str],
) -> list[Token]:
    """Return the symbols that head a table's columns, or [] if the statement is not a table's header."""
    header = _without_bars(statement)
    corner = header.tokens[0].text.lower()
    if corner in _TABLE_CORNERS and (corner != "states" or header != statement):
        header = header.after(1)
    elif alphabet is not None and not role_of(corner) and _are_rows(following, header):
        # Any other words may stand in the corner, if they are no states.
        while (
            header.tokens[1:]
            and counts[word := header.tokens[0].text] == 1
            and not is_one_symbol(word, alphabet)
        ):
            header = header.after(1)
    if set(header.shape) != {"n"} or not all(is_one_symbol(t.text, alphabet) for t in header.tokens):
        return []
    rows = (_cells(Statement(tuple(t for t in row.tokens if t.kind not in "|>*"))) for row in following)
    return list(header.tokens) if any(row and len(row) == len(header.tokens) + 1 for row in rows) else []


def _are_rows(following: Sequence[Statement], header: Statement) -> bool:
    """Whether the line below is only cells. Below "p 0 1", the line "0 1 1" is one more transition."""
    is_transition = header.shape == "nnn" and not re.search(r"[^\W\d]{4}|\W", header.tokens[0].text)
    return not is_transition and any(re.fullmatch("[>*|]*[ns][-ns,|*]*", row.shape) for row in following)


def _table_row(statement: Statement, columns: list[Token]) -> list[Arrows]:
    cells = _cells(statement)
    if not cells or len(cells) != len(columns) + 1 or len(cells[0]) != 1:
        raise statement.tokens[0].error(
            f"A row of this table has a state, then a cell for each of its {len(columns)} symbols. "
            "Write - in a cell with no transition, and {q0, q1} in one with several."
        )
    return [Arrows(cells[0][0], [symbol], cell) for symbol, cell in zip(columns, cells[1:], strict=True)]
