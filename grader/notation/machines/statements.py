"""Splits a typed automaton into statements, each a row of tokens."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from grader.formal.grammar import Terminal
from grader.notation.errors import NotationError, Rewrite
from grader.notation.markup.span import Span

# A token's kind is one character, so that a statement's shape is a string for a pattern to match.
_KINDS = {
    " ": r"\s+",
    ">": r"[-–—−=]{0,9}[>→⟶⇒↦]",
    "-": r"[-–—−]+",
    "s": r"\{(?:_\{\w++\}|[^{}])*+\}|[∅Øøφϕ](?!\w)",
    "q": r"""(?:'[^']+'|"[^"]+")+""",
    "n": r"""\[[^\[\]]++\]|''|""|(?:_\{\w+\}|[^-–—−=>→⟶⇒↦\s,:;|*(){}\[\]])+""",
    "p": r"\S",
}
_TOKEN = re.compile("|".join(f"({pattern})" for pattern in _KINDS.values()))
_HYPHENATED = re.compile(r"(?<![\w\[-])[^\W\d]\w*+(?:-\w++)++")
_PAIR = r"[(<⟨] *[\w'{}]+ *, *[\w'{}]+ *[)>⟩]"
_PAIR_OR_TOKEN = re.compile(rf"(?P<pair>(?<!-){_PAIR})|{_TOKEN.pattern}")
_STARTS_IN_A_PAIR = re.compile(
    rf"(?i)(?:(?:start|initial)[a-z :=]{{0,12}}|q[0₀] ?[:=] ?|^[ |*]*(?:->|→)[ *]*){_PAIR}"
)


class Token(NamedTuple):
    kind: str
    """n a name, q a quoted one, s a set, > an arrow, - a dash; any other character stands for itself."""
    text: str
    whole_line: Span
    columns: tuple[int, int]

    @property
    def place(self) -> Span:
        return self.whole_line[slice(*self.columns)]

    @property
    def line(self) -> int:
        return self.place.line

    def error(self, cause: str, *rewrites: Rewrite) -> NotationError:
        return self.place.error(cause, *rewrites)


@dataclass(frozen=True)
class Statement:
    tokens: tuple[Token, ...]

    @cached_property
    def shape(self) -> str:
        """The kinds of the tokens as one string, for patterns to match: "n-n>n" for p -a-> q."""
        return "".join("n" if token.kind == "q" else token.kind for token in self.tokens)

    def after(self, count: int) -> "Statement":
        return Statement(self.tokens[count:])

    def names(self, start: int = 0, end: int | None = None) -> list[Token]:
        """The names and sets in a stretch, without the punctuation."""
        return [token for token in self.tokens[start:end] if token.kind in "nqs"]


def statements(lines: Sequence[Span], alphabet: Collection[Terminal] | None) -> Iterator[Statement]:
    """Yield the statements. Each ends at the end of its line, or at a semicolon.

    If the start state is a pair, as in the product construction, then every (p, q) is the name of a state.
    """
    pattern = _PAIR_OR_TOKEN if any(_STARTS_IN_A_PAIR.search(line.text) for line in lines) else _TOKEN
    # Before an arrow, p-a may be a state and a label, so a name must show its hyphen elsewhere.
    ends = (re.split("[>→⟶⇒↦]", line.text)[-1] for line in lines if "-" in line.text)
    hyphenated = {name for end in ends for name in _HYPHENATED.findall(end)}
    for line in lines:
        tokens: list[Token] = []
        for token in (*_tokens(pattern, line, alphabet, hyphenated), Token(";", ";", line, (0, 0))):
            if token.kind != ";":
                tokens.append(token)
            elif tokens:
                yield Statement(tuple(tokens[:-1] if tokens[1:] and tokens[-1].kind == "," else tokens))
                tokens = []


def _tokens(
    pattern: re.Pattern[str], line: Span, alphabet: Collection[Terminal] | None, hyphenated: Collection[str]
) -> Iterator[Token]:
    kinds, position = list(_KINDS), 0
    while match := pattern.match(line.text, position):
        if hyphenated and (name := _HYPHENATED.match(line.text, position)) and name[0] in hyphenated:
            match, kind, text = name, "n", name[0]
        elif match.lastgroup == "pair":
            kind, text = "n", f"({match[0][1:-1].replace(' ', '')})"
        else:
            kind, text = kinds[(match.lastindex or 0) - pattern.groups - 1], match[0]
        if text.startswith("//") or (text == "#" and alphabet is not None and "#" not in alphabet):
            return
        if kind != " ":
            yield Token(text if kind == "p" else kind, text, line, match.span())
        position = match.end()
