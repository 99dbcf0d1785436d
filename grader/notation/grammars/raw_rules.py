"""What the stages of one reading share."""

from collections.abc import Collection
from typing import NamedTuple

from grader.formal.grammar import Symbol, Terminal
from grader.notation.markup.span import Span
from grader.notation.warnings import _MOST_WARNINGS_OF_A_CODE, ReadingWarning

EXAMPLE = "S -> a S b | ε"


class Statement(NamedTuple):
    """A left side and all that follows its arrow."""

    left: Span
    right: Span


class Context:
    """Without an alphabet, as for an instructor's own grammar, any character may be a terminal."""

    def __init__(self, alphabet: Collection[Terminal] | None) -> None:
        self.has_alphabet = alphabet is not None
        self.alphabet = frozenset(alphabet or ())
        self.atoms: dict[str, Symbol] = {}
        self.arrow = "→"  # Unless the text uses a sign that has other meanings too.
        self.headings: list[int] = []  # The lines on which another version of the grammar may begin.
        self._characters = frozenset("".join(self.alphabet))
        self._warnings: dict[str, dict[str, ReadingWarning]] = {}

    def uses(self, characters: str) -> bool:
        """Whether one of these is known to occur in a terminal."""
        return not self._characters.isdisjoint(characters)

    def excludes(self, characters: str) -> bool:
        """Whether all of these are known to occur in no terminal."""
        return self.has_alphabet and not self.uses(characters)

    def spells(self, text: str) -> bool:
        """Whether this is a terminal of the alphabet, or a row of one-character terminals."""
        return text in self.alphabet or self.alphabet.issuperset(text)

    def quotes(self, terminal: Terminal) -> bool:
        """Whether the text has this terminal in quotes somewhere."""
        return terminal in self.atoms.values()

    def warn(self, code: str, message: str, where: Span) -> None:
        given = self._warnings.setdefault(code, {})
        if len(given) < _MOST_WARNINGS_OF_A_CODE:
            given.setdefault(message, ReadingWarning(code, message, where.line))

    @property
    def warnings(self) -> tuple[ReadingWarning, ...]:
        found = (warning for given in self._warnings.values() for warning in given.values())
        return tuple(sorted(found, key=lambda warning: warning.line or 0))
