"""Cuts a run of characters with no spaces, such as aS1b, into symbols.

Each piece has a cost, which says how much must be assumed to read it that way. The cheapest cut wins.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from grader.formal.grammar import SententialForm, Symbol, Variable
from grader.notation.grammars.names import canonical, subscripted
from grader.notation.grammars.patterns import EMPTY_SIGNS, SHORT_NAME
from grader.notation.grammars.raw_rules import Atoms
from grader.notation.limits import MAX_NAME_LENGTH
from grader.notation.markup.alphabet import Alphabet

# The costs. MENTIONED is for a variable of the given grammar, UNDEFINED for any other variable without
# rules, and FOREIGN for a character that is no symbol at all.
CERTAIN, LIKELY, MENTIONED, UNDEFINED, FOREIGN = 0, 1, 2, 100, 1_000_000

_SHORT_NAME = re.compile(SHORT_NAME)
_NUMBERED = re.compile(r"([A-Z]'*)([0-9]+)")
_NAME_GOES_ON = re.compile(r"_[\w{]|'")


class Piece(NamedTuple):
    length: int
    cost: int
    symbols: SententialForm


class Doubt(NamedTuple):
    """A variable that could as well be a shorter symbol and what follows it: S0, or S and then 0."""

    taken: Variable
    rival: Symbol
    offset: int


class Cut(NamedTuple):
    symbols: SententialForm
    cost: int
    doubts: tuple[Doubt, ...]
    foreign: int | None  # The offset of the first character that is no symbol.


class Lexicon:
    """The spellings of the known symbols, each with its cost."""

    def __init__(self, alphabet: Alphabet, atoms: Atoms) -> None:
        self.alphabet, self.atoms = alphabet, atoms
        self._entries: dict[str, Piece] = {}
        self._lengths: dict[str, set[int]] = {}
        self._cuts: dict[str, Cut] = {}
        self._numbered_parts: set[str] = set()  # X and 1, if there is a variable X1.
        for terminal in alphabet.symbols - {"ε"}:  # As a terminal, ε is always quoted.
            self.add(terminal, (terminal,), CERTAIN)
        for sign in EMPTY_SIGNS:
            self.add(sign, (), LIKELY)

    def add(self, spelling: str, symbols: SententialForm, cost: int) -> None:
        """Add a spelling, or replace its meaning if this one costs no more."""
        known = self._entries.get(spelling)
        if spelling and (known is None or cost <= known.cost):
            self._entries[spelling] = Piece(len(spelling), cost, symbols)
            self._lengths.setdefault(spelling[0], set()).add(len(spelling))

    def add_variable(self, variable: Variable, cost: int, bare_cost: int) -> None:
        """Add the spellings S_1 and S_{1} at `cost`, and S1, which may be S and 1, at `bare_cost`."""
        if variable.name not in EMPTY_SIGNS:
            self.add(variable.name, (variable,), bare_cost)
        for spelling in subscripted(variable.name):
            self.add(spelling, (variable,), cost)
        # S0 is the usual name of a new start, whatever the other variables are called.
        if variable.name != "S0" and (numbered := _NUMBERED.fullmatch(variable.name)):
            self._numbered_parts.update(numbered.groups())

    def add_atoms(self, variables: Collection[Variable]) -> None:
        """Add the atoms. One for a variable that is not among `variables` costs as much as UNDEFINED."""
        for atom, symbol in self.atoms.items():
            if isinstance(symbol, Variable):
                self.add(atom, (symbol,), CERTAIN if symbol in variables else UNDEFINED)
            else:
                self.add(atom, _quoted(symbol, self.alphabet), CERTAIN)

    def cut(self, text: str) -> Cut:
        if text not in self._cuts:
            self._cuts[text] = self._obvious(text) or self._cheapest(text, len(text))
        return self._cuts[text]

    def fewest_symbols(self, text: str) -> float:
        """Return a quick lower bound on the number of symbols, to refuse a huge run without cutting it."""
        longest = max(max(self._lengths.get(character, (1,))) for character in set(text))
        return len(_SHORT_NAME.sub("A", text)) / longest

    def nearest(self, word: str) -> str | None:
        """Return the name or terminal of which this word may be a misspelling."""
        from difflib import get_close_matches  # Only a refusal needs it.

        spellings = [spelling for spelling in self._entries if len(spelling) > 2 and spelling.isalpha()]
        return next(iter(get_close_matches(word[:MAX_NAME_LENGTH], spellings, n=1, cutoff=0.65)), None)

    def cut_apart(self, text: str) -> Cut:
        """Return the cheapest cut into two or more pieces."""
        return self._cheapest(text, len(text) - 1)

    def _obvious(self, text: str) -> Cut | None:
        """Cut the two usual runs quickly: a single unambiguous name, and a row of one-character symbols."""
        whole = self._entries.get(text)
        if (
            whole
            and whole.cost == CERTAIN
            and all(text[at:] not in self._entries for at in range(1, len(text)))
        ):
            return Cut(whole.symbols, CERTAIN, (), None)
        pieces = [self._entries.get(c) if self._lengths.get(c) == {1} else None for c in set(text)]
        if not all(piece and piece.cost == CERTAIN for piece in pieces) or _NAME_GOES_ON.search(text):
            return None
        return Cut(tuple(symbol for c in text for symbol in self._entries[c].symbols), CERTAIN, (), None)

    def _cheapest(self, text: str, longest: int) -> Cut:
        """Find the cheapest cut by dynamic programming from the right. On a tie, the longer piece wins."""
        costs = [0] * (len(text) + 1)
        choices: list[list[Piece]] = [[] for _ in text]
        for start in reversed(range(len(text))):
            for piece in self._pieces(text, start):
                total = piece.cost + costs[start + piece.length]
                if piece.length > longest or (choices[start] and total > costs[start]):
                    continue
                choices[start] = [*choices[start], piece] if total == costs[start] else [piece]
                costs[start] = total
        symbols: list[Symbol] = []
        doubts: list[Doubt] = []
        foreign, start = None, 0
        while start < len(text):
            best, *rivals = sorted(choices[start], key=lambda piece: -piece.length)
            if best.cost == FOREIGN and foreign is None:
                foreign = start
            if rivals and best.cost == CERTAIN and best.symbols and isinstance(best.symbols[0], Variable):
                doubts += (Doubt(best.symbols[0], rival, start) for rival in rivals[0].symbols[:1])
            symbols += best.symbols
            start += best.length
        return Cut(tuple(symbols), costs[0], tuple(doubts), foreign)

    def _pieces(self, text: str, start: int) -> Iterator[Piece]:
        character = text[start]
        for length in self._lengths.get(character, ()):
            piece = self._entries.get(text[start : start + length]) if start + length <= len(text) else None
            if piece and not self._ends_inside_name(piece, text, start + length):
                yield piece
        if name := _SHORT_NAME.match(text, start):
            spelling = self._without_terminals(name[0])
            yield Piece(len(spelling), UNDEFINED, (Variable(canonical(spelling)),))
        may_be_terminal = not (self.alphabet.is_known or name or character in self._entries)
        yield Piece(1, LIKELY if may_be_terminal else FOREIGN, (character,))

    def _without_terminals(self, name: str) -> str:
        """Shorten a name without rules from M0 to M, if 0 is a terminal and no variable is named like M0."""
        numbered = _NUMBERED.fullmatch(name)
        if (
            numbered
            and self.alphabet.spells(numbered[2])
            and self._numbered_parts.isdisjoint(numbered.groups())
        ):
            return numbered[1]
        return name

    def _ends_inside_name(self, piece: Piece, text: str, end: int) -> bool:
        """Whether the piece is only the S of S_1 or S'. It is not, if the _ or ' may be a terminal."""
        if end == len(text) or not _NAME_GOES_ON.match(text, end) or self.alphabet.uses(text[end]):
            return False
        return any(isinstance(symbol, Variable) for symbol in piece.symbols)


def _quoted(text: str, alphabet: Alphabet) -> SententialForm:
    """Read quoted text as one terminal, or as several if the alphabet spells it."""
    if not alphabet.is_known or text in alphabet.symbols:
        return (text,)
    if alphabet.spells(text):
        return tuple(text)
    if text.split() and alphabet.symbols.issuperset(text.split()):
        return tuple(text.split())
    return () if text in set(EMPTY_SIGNS) else (text,)
