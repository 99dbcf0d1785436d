"""The one reader of grammars."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from grader.formal.grammar import Grammar, Rule, SententialForm, Symbol, Terminal, Variable
from grader.notation.errors import NotationError
from grader.notation.limits import check_size


class ReadingWarning(NamedTuple):
    code: str
    message: str
    line: int | None


@dataclass(frozen=True)
class Reading:
    grammar: Grammar
    lines: Mapping[Rule, int]
    warnings: tuple[ReadingWarning, ...]


def read_grammar(
    text: str, alphabet: Collection[Terminal] | None = None, known_variables: Collection[Variable] = ()
) -> Reading:
    check_size(text)
    written = []
    for number, line in enumerate(text.splitlines(), 1):
        if rule := re.fullmatch(r"\s*([A-Z]\w*'*)\s*(?:->|→)(.*)", line):
            written.append((number, rule[1], rule[2]))
        elif line.strip():
            raise NotationError("This is not a rule. Write rules like S -> a S b | ε.", number, 1)
    if not written:
        raise NotationError("There are no rules. Write rules like S -> a S b | ε.", 1, 1)
    names = {left for _, left, _ in written} | {variable.name for variable in known_variables}
    lines: dict[Rule, int] = {}
    for number, left, rights in written:
        for right in re.split(r"\|(?!')", rights):
            lines.setdefault(Rule(Variable(left), split(right, names)), number)
    grammar = Grammar(Variable(written[0][1]), tuple(lines))
    warnings = tuple(
        ReadingWarning(
            "variable-without-rules", f"{variable.name} has no rules, so it derives nothing.", None
        )
        for variable, rules in grammar.rules_of.items()
        if not rules
    )
    return Reading(grammar, lines, warnings)


def split(text: str, names: Collection[str]) -> SententialForm:
    known = "".join(f"{re.escape(name)}|" for name in sorted(names, key=len, reverse=True) if name[1:])
    symbols: list[Symbol] = []
    for piece in re.findall(rf"'[^']+'|{known}[A-Z]\d*|[^\sε]", text):
        if piece[0] == "'":
            symbols.append(piece[1:-1])
        elif piece not in names and piece[0] in names:
            symbols += [Variable(piece[0]), *piece[1:]]
        else:
            symbols.append(Variable(piece) if piece[0].isupper() else piece)
    return tuple(symbols)
