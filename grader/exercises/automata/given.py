"""Reading the grammar, expression or automaton that gives the language."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from grader.formal.grammar import Grammar, Terminal
from grader.formal.regular.automata import Automaton
from grader.formal.regular.linear import automaton_of_grammar, is_left_linear, is_right_linear
from grader.formal.regular.regex import Regex, automaton_of_regex
from grader.notation.errors import NotationError
from grader.notation.expressions.reading import read_regex
from grader.notation.grammars.reading import read_grammar
from grader.notation.grammars.writing import write_rule
from grader.notation.machines.reading import read_automaton
from grader.notation.warnings import ReadingWarning


@dataclass(frozen=True)
class Given:
    key: str
    text: str
    value: Automaton | Regex | Grammar
    automaton: Automaton
    warnings: tuple[ReadingWarning, ...]

    @property
    def has_word_edges(self) -> bool:
        return isinstance(self.value, Automaton) and any(len(e.label) > 1 for e in self.value.transitions)


def read_given(texts: Mapping[str, str | None], alphabet: Collection[Terminal]) -> Given:
    """Read the one key that is set. Raises ValueError, with a message for the author."""
    present = [(key, text) for key, text in texts.items() if text is not None]
    if len(present) != 1:
        raise ValueError("give exactly one of the keys grammar, regex and automaton")
    key, text = present[0]
    try:
        return _read(key, text, alphabet or None)
    except NotationError as error:
        raise ValueError(f"{key}: {error}") from error


def _read(key: str, text: str, alphabet: Collection[Terminal] | None) -> Given:
    if key == "automaton":
        typed = read_automaton(text, alphabet)
        return Given(key, text, typed.automaton, typed.automaton, typed.warnings)
    if key == "regex":
        written = read_regex(text, alphabet)
        return Given(key, text, written.regex, automaton_of_regex(written.regex), written.warnings)
    reading = read_grammar(text, alphabet)
    if automaton := automaton_of_grammar(reading.grammar):
        return Given(key, text, reading.grammar, automaton, reading.warnings)
    not_right, not_left = (
        next(rule for rule in reading.grammar.rules if not fits(rule))
        for fits in (is_right_linear, is_left_linear)
    )
    raise NotationError(
        f"The grammar is not regular: {write_rule(not_right)} is not right-linear, "
        f"and {write_rule(not_left)} is not left-linear.",
        reading.lines.get(not_right),
    )
