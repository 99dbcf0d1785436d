"""A language that an assignment gives by one of the keys `set`, `grammar`, `regex` and `automaton`.

The readers and compilers that only one key needs are imported late, so that commands start quickly.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Self

from pydantic import AfterValidator, Field

from grader.exercises.automata.showing import exhibits_of
from grader.exercises.exhibits import Exhibit, TextExhibit
from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Terminal, Word
from grader.formal.parsing.cyk import derives
from grader.formal.regular.automata import Automaton
from grader.formal.regular.automaton_comparison import shortest_difference
from grader.formal.regular.linear import automaton_of_grammar, grammar_of_automaton
from grader.formal.regular.regex import Regex, automaton_of_regex
from grader.formal.regular.runs import run
from grader.formal.word_sets.diagrams import MAX_LENGTH, Diagrams
from grader.notation.errors import NotationError
from grader.notation.grammars.reading import read_grammar
from grader.notation.warnings import ReadingWarning

if TYPE_CHECKING:
    from grader.formal.comparing.comparison import Comparison
    from grader.formal.sets.syntax import SetLanguage

_WIDE_SPACE = r"\;"
_AUTOMATA_WORK = 2_000_000


def _readable(text: str) -> str:
    from grader.notation.sets.reading import read_set

    read_set(text)
    return text


SetText = Annotated[str, AfterValidator(_readable), Field(json_schema_extra={"format": "multiline"})]
"""The type of a `set` key. A kind with an `alphabet` key takes a plain `str`, and passes that alphabet on."""


@dataclass(frozen=True)
class GivenLanguage:
    key: str
    value: SetLanguage | Grammar | Regex | Automaton
    warnings: tuple[ReadingWarning, ...] = ()

    @classmethod
    def read(cls, texts: Mapping[str, str | None], alphabet: Collection[Terminal] | None = None) -> Self:
        """Read the one key that has a text. Raises ValueError, with a message for the author."""
        present = [(key, text) for key, text in texts.items() if text is not None]
        if len(present) != 1:
            *others, last = texts
            raise ValueError(f"give exactly one of the keys {', '.join(others)} and {last}")
        key, text = present[0]
        try:
            if key == "grammar":
                reading = read_grammar(text, alphabet or None)
                return cls(key, reading.grammar, reading.warnings)
            if key == "regex":
                from grader.notation.expressions.reading import read_regex

                written = read_regex(text, alphabet or None)
                return cls(key, written.regex, written.warnings)
            if key == "automaton":
                from grader.notation.machines.reading import read_automaton

                typed = read_automaton(text, alphabet or None)
                return cls(key, typed.automaton, typed.warnings)
            from grader.notation.sets.reading import read_set

            return cls(key, read_set(text, alphabet))
        except NotationError as error:
            raise ValueError(f"{key}: {error}") from error

    @property
    def as_set(self) -> SetLanguage | None:
        """The value, if it is a set."""
        return None if isinstance(self.value, Grammar | Regex | Automaton) else self.value

    @cached_property
    def automaton(self) -> Automaton | None:
        """An automaton for the language. None does not mean that it is not regular."""
        if not isinstance(self.value, Grammar | Regex | Automaton):
            from grader.formal.sets.to_automaton import automaton_of_set

            return automaton_of_set(self.value)
        if isinstance(self.value, Grammar):
            return automaton_of_grammar(self.value)
        return automaton_of_regex(self.value) if isinstance(self.value, Regex) else self.value

    @cached_property
    def grammar(self) -> Grammar | None:
        """A grammar for the language. It is None only for a set that does not compile."""
        if isinstance(self._words, Grammar):
            return self._words
        from grader.formal.sets.to_grammar import grammar_of_set

        return grammar_of_set(self._words)

    @cached_property
    def _words(self) -> SetLanguage | Grammar:
        if not isinstance(self.value, Regex | Automaton):
            return self.value
        assert self.automaton is not None
        return grammar_of_automaton(self.automaton)[0]

    @property
    def alphabet(self) -> tuple[Terminal, ...]:
        if not isinstance(self.value, Regex | Automaton):
            from grader.formal.sets.comparison import alphabet_of

            return alphabet_of(self.value)
        assert self.automaton is not None
        return self.automaton.alphabet

    def contains(self, word: Word, budget: Budget) -> bool:
        """Whether the word is in the language. Raises BudgetSpentError if that is not known."""
        if self.as_set is not None:
            from grader.formal.sets.membership import contains

            return contains(self.as_set, word, budget)
        if isinstance(self.value, Grammar):
            return derives(self.value, word, budget)
        assert self.automaton is not None
        return run(self.automaton, word, budget).accepted

    def by_length(self, budget: Budget) -> Iterator[Iterator[Word]]:
        """Yield the members of length 0, then those of length 1, and so on. Raises BudgetSpentError.

        Each length's words come lazily, in code-point order, so it is cheap to take only a few of each.
        """
        from grader.formal.sets.comparison import table_of

        store = Diagrams(self.alphabet, budget)
        table = table_of(self._words, store)
        return (store.words(table.words(length)) for length in range(MAX_LENGTH + 1))

    def exhibits(self, caption: str = "") -> list[Exhibit]:
        """The language as a task shows it."""
        if isinstance(self.value, Grammar | Regex | Automaton):
            return exhibits_of(self.value, caption)
        return [set_exhibit(self.value, caption)]

    def compare(
        self, answer: Grammar | Automaton | SetLanguage, length: int = 8, *, ignore_empty_word: bool = False
    ) -> Comparison:
        """Compare an answer with the language: exactly where both compile, and otherwise word by word.

        Without a proof, `equal` is True only if all words up to at least `length` agree.
        """
        from grader.formal.comparing.comparison import Comparison
        from grader.formal.sets.comparison import compare_languages

        other = GivenLanguage("answer", answer)
        if not isinstance(answer, Grammar) and other.automaton and self.automaton:
            budget = Budget(_AUTOMATA_WORK)
            found = shortest_difference(
                self.automaton, other.automaton, budget, ignore_empty_word=ignore_empty_word
            )
            if found.equal is not None:
                return Comparison(found.equal, True, found.checked_length, found.missing, found.extra)
        return compare_languages(self._words, other._words, length, ignore_empty_word=ignore_empty_word)


def set_exhibit(language: SetLanguage, caption: str = "") -> Exhibit:
    """The set, typeset. Each part is a formula of its own, so that a narrow page can break the line."""
    from grader.notation.sets.writing import latex_of_set, write_set

    parts = re.split(
        r"(?<=\\mid)|(?<=,\\;)|(?<=\\cup )|(?<=\\cap )|(?<=\\text\{ or \})|(?<=\\text\{ and \})",
        latex_of_set(language),
    )
    typeset = " ".join(f"${part.strip().removesuffix(_WIDE_SPACE)}$" for part in parts)
    return TextExhibit(caption=caption, text=write_set(language), typeset=typeset)
