"""Splits a regular expression into tokens. A sign such as ! or U is a symbol if the alphabet has it."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from grader.formal.grammar import Terminal
from grader.notation.errors import NotationError
from grader.notation.markup.latex import command_pattern, commands_for

Kind = Literal["symbol", "empty", "nothing", "any", "(", ")", "|", "+", "dot", "*", "plus", "?", "power"]

_RESERVED: dict[str, Kind] = {"(": "(", ")": ")", "|": "|", "+": "+", "*": "*", "ε": "empty", "∅": "nothing"}
# Other ways to write each kind of token. The LaTeX commands for these signs are added in `_spellings`.
_SPELLED: dict[Kind, str] = {
    "empty": "ϵ ɛ є Є ∈ Ɛ λ Λ ! epsilon lambda eps Epsilon Lambda",
    "nothing": "Ø ø ⌀ φ ϕ Φ {} emptyset phi",
    "any": "Σ ∑",
    "|": "∪ ⋃ ∨",
    "dot": ". · ⋅ • ∘ ◦",
    "*": "⋆ ★ ^* ^{*} ^⋆ ^{⋆}",
    "plus": "⁺ ^+ ^{+}",
    "?": "?",
}
_SPELLINGS = {spelling: kind for kind, spellings in _SPELLED.items() for spelling in spellings.split()}
# These count only when the alphabet is known and does not have them.
_LETTER_SPELLINGS: dict[str, Kind] = {"U": "|", "e": "empty", "E": "empty"}
# LaTeX's spacing and sizing commands, such as \quad and \left.
_BLANK = re.compile(command_pattern("", "  "))
_QUOTED = re.compile(r"""'([^'\n]*)'|"([^"\n]*)"|‘([^’\n]*)’|“([^”\n]*)”""")
_POWER = re.compile(r"\^\{([0-9]{1,3})\}|\^([0-9])(?![0-9])|([⁰¹²³⁴⁵⁶⁷⁸⁹]{1,3})")
_ADVICE = {
    "[]": "Use round brackets to group, and write a choice of symbols as (a+b).",
    "{},": "Write a choice of symbols as (a+b), and a repetition as a* or a^{3}.",
    "^": "Write a repetition as a*, a^+ or a^{3}, and the empty word as ε.",
    "'\"‘“": "The quotation mark is never closed.",
    "\\": "Write a terminal that is also an operator in quotation marks, as '+'.",
}


class Token(NamedTuple):
    kind: Kind
    text: str
    """As typed; for a symbol the terminal, and for a power the exponent."""
    line: int
    column: int

    def error(self, cause: str) -> NotationError:
        return NotationError(cause, self.line, self.column)


def tokenise(text: str, line: int, alphabet: Collection[Terminal] | None) -> Iterator[Token]:
    spellings, longest_first = _spellings(None if alphabet is None else frozenset(alphabet))
    position = 0
    while position < len(text):
        character, column = text[position], position + 1
        position += 1
        if blank := _BLANK.match(text, column - 1):
            position = blank.end()
        if blank or character.isspace() or unicodedata.category(character) == "Cf":
            continue
        if match := _QUOTED.match(text, column - 1):
            yield from _quoted(match[match.lastindex or 0], line, column, alphabet)
        elif match := longest_first.match(text, column - 1):
            yield Token(*spellings[match[0]], line, column)
        elif match := _POWER.match(text, column - 1):
            yield Token("power", unicodedata.normalize("NFKC", match[match.lastindex or 0]), line, column)
        else:
            yield _plain(Token("symbol", character, line, column), alphabet)
        position = match.end() if match else position


@lru_cache(maxsize=64)
def _spellings(alphabet: frozenset[Terminal] | None) -> tuple[dict[str, tuple[Kind, str]], re.Pattern[str]]:
    """Map each spelling to its token's kind and text, and give a pattern that matches the longest one."""
    known = alphabet or frozenset()
    rare = _SPELLINGS if alphabet is None else _SPELLINGS | _LETTER_SPELLINGS
    kinds = {spelling: kind for spelling, kind in rare.items() if not known.issuperset(spelling)}
    for terminal in known:
        if terminal and (len(terminal) == 1 or not known.issuperset(terminal)):
            kinds[terminal] = "symbol"
    kinds |= _RESERVED
    spellings = {
        latex: (kind, spelling if kind == "symbol" else latex)
        for spelling, kind in kinds.items()
        for latex in _in_latex(spelling)
        if not known.issuperset(latex)
    }
    spellings |= {spelling: (kind, spelling) for spelling, kind in kinds.items()}
    return spellings, re.compile("|".join(map(re.escape, sorted(spellings, key=len, reverse=True))))


def _in_latex(spelling: str) -> list[str]:
    r"""Spell a sign, or a raised one, with each of its commands: ^{*} becomes ^{\ast}."""
    sign = spelling.strip("^{}") or spelling
    return [spelling.replace(sign, command) for command in commands_for(sign)]


def _quoted(inside: str, line: int, column: int, alphabet: Collection[Terminal] | None) -> list[Token]:
    if not inside:
        return [Token("empty", "ε", line, column)]
    if alphabet is not None and inside not in alphabet and all(c in alphabet for c in inside):
        word = [Token("symbol", character, line, column) for character in inside]
        return [Token("(", "(", line, column), *word, Token(")", ")", line, column)]
    return [Token("symbol", inside, line, column)]


def _plain(token: Token, alphabet: Collection[Terminal] | None) -> Token:
    for characters, advice in _ADVICE.items():
        if token.text in characters:
            raise token.error(f"{token.text} cannot be read here. {advice}")
    if token.text.isalnum() or (alphabet is None and token.text.isprintable()):
        return token
    shown = token.text if token.text.isprintable() else f"The character U+{ord(token.text):04X}"
    raise token.error(
        f"{shown} is neither in the alphabet nor an operator. "
        "Write + or | for union, * for star and ε for the empty word."
    )
