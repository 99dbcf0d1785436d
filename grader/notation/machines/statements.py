"""Splits a typed automaton into statements, each a row of tokens."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from grader.formal.grammar import Terminal
from grader.notation.errors import NotationError
from grader.notation.markup.latex import command_pattern
from grader.notation.markup.lines import Line

_ENDS_A_NAME = command_pattern("", "  ", "|", "→", "⇒")

# A token's kind is one character, so that a statement's shape is a string for a pattern to match.
_KINDS = {
    " ": rf"\s+|{command_pattern('', '  ')}",
    "|": command_pattern("|"),
    ">": rf"[-–—−=]{{0,9}}[>→⟶⇒↦]|{command_pattern('→', '⇒')}",
    "-": r"[-–—−]+",
    "s": rf"\{{[^{{}}]*\}}|[∅Øøφϕ](?!\w)|{command_pattern('∅')}",
    "q": r"""(?:'[^']+'|"[^"]+")+""",
    "n": rf"""\[[^\[\]]+\]|''|""|(?:_\{{\w+\}}|(?!{_ENDS_A_NAME})[^-–—−=>→⟶⇒↦\s,:;|*(){{}}\[\]])+""",
    "p": r"\S",
}
_TOKEN = re.compile("|".join(f"({pattern})" for pattern in _KINDS.values()))
_PAIR = r"[(<⟨] *[\w'{}]+ *, *[\w'{}]+ *[)>⟩]"
_PAIR_OR_TOKEN = re.compile(rf"(?P<pair>(?<!-){_PAIR})|{_TOKEN.pattern}")
_STARTS_IN_A_PAIR = re.compile(
    rf"(?i)(?:(?:start|initial)[a-z :=]{{0,12}}|q[0₀] ?[:=] ?|^[ |*]*(?:->|→)[ *]*){_PAIR}"
)


class Token(NamedTuple):
    kind: str
    """n a name, q a quoted one, s a set, > an arrow, - a dash; any other character stands for itself."""
    text: str
    line: int
    column: int

    def error(self, cause: str) -> NotationError:
        return NotationError(cause, self.line, self.column)


@dataclass(frozen=True)
class Statement:
    tokens: tuple[Token, ...]

    @property
    def shape(self) -> str:
        """The kinds of the tokens as one string, for patterns to match: "n-n>n" for p -a-> q."""
        return "".join("n" if token.kind == "q" else token.kind for token in self.tokens)

    def after(self, count: int) -> "Statement":
        return Statement(self.tokens[count:])

    def names(self, start: int = 0, end: int | None = None) -> list[Token]:
        """The names and sets in a stretch, without the punctuation."""
        return [token for token in self.tokens[start:end] if token.kind in "nqs"]


def statements(lines: Iterable[Line], alphabet: Collection[Terminal] | None) -> Iterator[Statement]:
    """Yield the statements. Each ends at the end of its line, or at a semicolon.

    If the start state is a pair, as in the product construction, then every (p, q) is the name of a state.
    """
    lines = list(lines)
    pattern = _PAIR_OR_TOKEN if any(_STARTS_IN_A_PAIR.search(line) for _, line in lines) else _TOKEN
    for number, line in lines:
        tokens: list[Token] = []
        for token in (*_tokens(pattern, line, number, alphabet), Token(";", ";", number, len(line))):
            if token.kind != ";":
                tokens.append(token)
            elif tokens:
                yield Statement(tuple(tokens[:-1] if tokens[1:] and tokens[-1].kind == "," else tokens))
                tokens = []


def _tokens(
    pattern: re.Pattern[str], line: str, number: int, alphabet: Collection[Terminal] | None
) -> Iterator[Token]:
    kinds = list(_KINDS)
    for match in pattern.finditer(line):
        if match.lastgroup == "pair":
            yield Token("n", f"({match[0][1:-1].replace(' ', '')})", number, match.start() + 1)
            continue
        kind = kinds[(match.lastindex or 0) - pattern.groups - 1]
        if match[0].startswith("//") or (match[0] == "#" and alphabet is not None and "#" not in alphabet):
            return
        if kind != " ":
            yield Token(match[0] if kind == "p" else kind, match[0], number, match.start() + 1)
