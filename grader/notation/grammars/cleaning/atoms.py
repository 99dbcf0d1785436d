"""Replaces each quoted terminal and each bracketed name with an atom: one private-use character.

Later steps can then look for bars, arrows and comments without finding them inside '|' or <a -> b>.
"""

import re
import sys
from collections.abc import Iterator

from grader.formal.grammar import Symbol, Variable
from grader.notation.grammars.names import canonical
from grader.notation.grammars.patterns import ANY_ARROW, ARROW
from grader.notation.grammars.raw_rules import Atoms
from grader.notation.limits import MAX_NAME_LENGTH, NAME_TOO_LONG
from grader.notation.markup.alphabet import Alphabet
from grader.notation.markup.characters import FIRST_RESERVED
from grader.notation.markup.span import Span

_QUOTED = re.compile(r"""'[^'\n]{0,600}'|"[^"\n]{0,600}\"""")
_IN_ANGLES = r"(?:_\{[<>]\}|[^<>\n])"  # An angle bracket may be an index, as in <T_{>}>.
# Square brackets name the variables of a grammar made from a pushdown automaton: [p,A,q].
_BRACKETED = re.compile(rf"<{_IN_ANGLES}{{1,600}}+(?<![-=])>|\[[^\[\]\n|]{{1,60}}\]")
_DEFINED = re.compile(rf"({_BRACKETED.pattern})\s{{0,40}}{ANY_ARROW}")
_ESCAPE = re.compile(r"\\u\{([0-9a-f]{1,6})\}")


def escaped(text: str) -> str:
    """Escape text for use inside quotes or angle brackets, so that cleaning leaves it unchanged."""
    return "".join(
        c if index and c.isascii() and c.isalnum() else f"\\u{{{ord(c):x}}}" for index, c in enumerate(text)
    )


def with_atoms(span: Span, alphabet: Alphabet, names: frozenset[str] = frozenset()) -> tuple[Span, Atoms]:
    """Put in the atoms. `names` are variables that exist although this text gives them no rules."""
    if not re.search(r"""['"<\[]""", span.text):
        return span, {}
    scanner = _Scanner(span, alphabet, names)
    span = span.edited(scanner.edits())
    return span, {character: symbol for symbol, character in scanner.characters.items()}


class _Scanner:
    def __init__(self, span: Span, alphabet: Alphabet, names: frozenset[str]) -> None:
        self.span, self.text, self.alphabet = span, span.text, alphabet
        self.characters: dict[Symbol, str] = {}
        defined = [found for line in self.text.split("\n") for found in _defined_on(line)]
        self.is_bnf = any(found[0] == "<" for found in defined)
        self.names = names | {_name_in(found) for found in defined}
        primed = re.findall(rf"([\w}}])'{{1,9}} {{0,40}}{ANY_ARROW}", self.text)
        self.primed = {*primed, *(name.rstrip("'")[-1:] for name in names if name.endswith("'"))}
        self.literal_quotes = [q for q in "'\"" if q in alphabet.symbols and not _is_quoted(q, self.text)]

    def edits(self) -> Iterator[tuple[int, int, str]]:
        position = 0
        for opening in re.finditer(r"""['"<\[]""", self.text):
            start = opening.start()
            if start < position:
                continue
            found = self._name(start) if opening[0] in "<[" else self._terminal(start, position)
            if found:
                position, symbol = found
                yield start, position, self._atom(symbol, start)

    def _atom(self, symbol: Symbol, start: int) -> str:
        if symbol == "":
            return "ε"
        if len(symbol if isinstance(symbol, str) else symbol.name) > MAX_NAME_LENGTH:
            raise self.span[start : start + 1].error(NAME_TOO_LONG)
        return self.characters.setdefault(symbol, chr(FIRST_RESERVED + len(self.characters)))

    def _name(self, start: int) -> tuple[int, Symbol] | None:
        match = _BRACKETED.match(self.text, start)
        if match is None:
            return None
        name = _name_in(match[0])
        may_be_new = self.is_bnf or self.alphabet.excludes("<>") or name in ("empty", "epsilon", "eps")
        # In a < b > c the spaces show that the brackets are operators.
        is_new = may_be_new and re.fullmatch(r"<[^\W\d](?:[\w '-]*[\w'])?>|<\\u.*>", match[0])
        return (match.end(), Variable(name)) if name and (name in self.names or is_new) else None

    def _terminal(self, start: int, last_atom_end: int) -> tuple[int, Symbol] | None:
        match = _QUOTED.match(self.text, start)
        if match is None or re.search(rf"\w {{0,9}}{ARROW}", match[0]):
            return None
        inside = match[0][1:-1]
        if start > last_atom_end and self._is_prime(start, inside):
            return None
        if match[0][0] not in self.literal_quotes:
            return match.end(), _unescaped(inside)
        if inside in self.alphabet.symbols:
            place = self.span[start : match.end()]
            other = "'\"'" if match[0][0] == '"' else '"\'"'
            raise place.error(
                f"{place.shown} may be one terminal in quotes, or three terminals, as the quotation mark is "
                f"in the alphabet. Write the terminal {match[0][0]} as {other}."
            )
        return None

    def _is_prime(self, start: int, inside: str) -> bool:
        """Whether the ' at `start` is a prime, as in A', and not an opening quote."""
        before = self.text[start - 1]
        if self.text[start] != "'" or before == "à" or not (before.isalnum() or before in "}'"):
            return False
        if before == "'" or before in self.primed or inside.isspace():
            return True
        if self.alphabet.is_known:
            return inside not in self.alphabet.symbols
        return not re.fullmatch(r"[^\s|]*[^\sA-Z|]", inside)


def _defined_on(line: str) -> list[str]:
    """The bracketed names that a line declares, or puts before an arrow."""
    if line.startswith("variables:"):
        return re.findall(rf"<{_IN_ANGLES}++>", line)
    found = [m for m in _DEFINED.finditer(line) if line[m.start() - 1 : m.start()] not in ("'", '"', "G")]
    first_arrow = re.search(ANY_ARROW, line)
    # After the first arrow, = and : are more likely terminals, as in a[i] = b.
    return [
        m[1]
        for m in found
        if re.search(rf"{ARROW}$", m[0]) or (first_arrow and m.start() < first_arrow.start())
    ]


def _name_in(bracketed: str) -> str:
    if bracketed[0] == "[":
        return bracketed.replace(" ", "")
    name = " ".join(bracketed[1:-1].split())
    return _unescaped(canonical(name) if "_{" in name else name)


def _is_quoted(quote: str, text: str) -> bool:
    return any(spelling in text for spelling in (f"'{quote}'", f'"{quote}"', escaped(quote)))


def _unescaped(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        code = int(match[1], 16)
        return chr(code) if 0 < code <= sys.maxunicode and not 0xD800 <= code <= 0xDFFF else match[0]

    return _ESCAPE.sub(character, text)
