"""The base of the kinds that show the student one grammar, and the reading of a word for it."""

from collections.abc import Sequence
from functools import cached_property

from pydantic import Field

from grader.exercises.assignment import Assignment, AssignmentError
from grader.exercises.exhibits import Exhibit, GrammarExhibit
from grader.exercises.keys import GrammarText
from grader.formal.grammar import Grammar, Terminal, Word
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import read_word
from grader.notation.grammars.reading import read_grammar


class ShownGrammar(Assignment):
    grammar: GrammarText = Field(description="The grammar that students are shown.")

    @cached_property
    def shown(self) -> Grammar:
        if self.is_personal:
            raise AssignmentError("Each student has a problem of their own: draw a variant first.")
        return read_grammar(self.grammar).grammar

    def shown_exhibit(self) -> Exhibit:
        return GrammarExhibit.of(self.shown)


def word_key(text: str | None, terminals: Sequence[Terminal], longest: int) -> Word:
    """Read the key `word`. It may have other letters too. Raises AssignmentError."""
    if text is None:
        raise AssignmentError("The key word is missing.")
    try:
        word = read_any_word(text, terminals)
    except NotationError as error:
        raise AssignmentError(f"word: {error.cause}") from error
    if len(word) > longest:
        raise AssignmentError(f"word: it has {len(word)} terminals, and the limit is {longest}.")
    return word


def read_any_word(text: str, terminals: Sequence[Terminal]) -> Word:
    """Read a word of the terminals, or failing that, of any small letters and digits too."""
    if not text.strip():
        return ()
    try:
        return read_word(text, terminals)
    except NotationError:
        others = {char for char in text if char.isascii() and (char.islower() or char.isdigit())}
        return read_word(text, sorted(others.union(terminals)))
