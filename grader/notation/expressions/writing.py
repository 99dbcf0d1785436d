"""Writes a regular expression as text that reads back the same, given its alphabet."""

import re

from grader.formal.grammar import Terminal
from grader.formal.regular.regex import Regex

_BINDING = {"union": 0, "concatenation": 1, "star": 2, "plus": 2, "symbol": 3}
PLAIN_TERMINAL = re.compile("[A-Za-z0-9]")


def write_regex(regex: Regex, union_sign: str = "+") -> str:
    pieces: list[str] = []
    pending: list[Regex | str] = [regex]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            pieces.append(part)
        elif part.operands:
            pending.extend(reversed(_layout(part, union_sign)))
        else:
            pieces.append({"union": "∅", "concatenation": "ε"}.get(part.operator) or _terminal(part.terminal))
    return "".join(pieces)


def _layout(regex: Regex, union_sign: str) -> list[Regex | str]:
    layout: list[Regex | str] = []
    for operand in regex.operands:
        if layout and regex.operator == "union":
            layout.append(union_sign)
        looser = operand.operands and _BINDING[operand.operator] < _BINDING[regex.operator]
        layout += ["(", operand, ")"] if looser else [operand]
    return [*layout, {"star": "*", "plus": "^+"}.get(regex.operator, "")]


def _terminal(terminal: Terminal) -> str:
    return terminal if PLAIN_TERMINAL.fullmatch(terminal) else in_quotes(terminal)


def in_quotes(text: str) -> str:
    return f'"{text}"' if "'" in text else f"'{text}'"
