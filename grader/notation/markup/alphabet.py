"""The symbols that an answer is made of, which must never be taken for markup or punctuation."""

from collections.abc import Collection
from dataclasses import dataclass


@dataclass(frozen=True)
class Alphabet:
    """An instructor's own grammar is read with an unknown alphabet: any character may be a symbol.

    `uses` and `excludes` are then both false.
    """

    is_known: bool
    symbols: frozenset[str]
    characters: frozenset[str]

    @staticmethod
    def of(symbols: Collection[str] | None) -> "Alphabet":
        return Alphabet(symbols is not None, frozenset(symbols or ()), frozenset("".join(symbols or ())))

    def uses(self, characters: str) -> bool:
        """Whether one of these characters is known to occur in a symbol."""
        return not self.characters.isdisjoint(characters)

    def excludes(self, characters: str) -> bool:
        """Whether all of these characters are known to occur in no symbol."""
        return self.is_known and not self.uses(characters)

    def spells(self, text: str) -> bool:
        """Whether the text is a symbol, or a row of one-character symbols."""
        return text in self.symbols or self.symbols.issuperset(text)
