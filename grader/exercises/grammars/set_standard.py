"""The standard for a grammar whose language is given as a set."""

from dataclasses import dataclass, field

from grader.exercises.credit import Strictness
from grader.exercises.grammars.standard import Standard
from grader.exercises.keys import EmptyWord
from grader.formal.comparing.agreement import Agreement
from grader.formal.comparing.comparison import Comparison
from grader.formal.forms import Form
from grader.formal.grammar import Grammar, Terminal
from grader.formal.sets.comparison import agreement_of, compare_languages
from grader.formal.sets.known_words import known_words
from grader.formal.sets.syntax import SetLanguage
from grader.formal.sets.to_grammar import grammar_of_set

USUAL_LENGTH = 16
_LEAST_LENGTH = 4
_MOST_RULES = 700


@dataclass(frozen=True)
class WordByWordStandard(Standard):
    """For a set that has no grammar. The verdict comes from the set itself.

    `reference` derives only the set's words up to `listed_length`. That is enough to look for a repair.
    """

    language: SetLanguage = field(kw_only=True)
    listed_length: int = field(kw_only=True)

    @property
    def terminals(self) -> tuple[Terminal, ...]:
        return self.language.alphabet

    @property
    def is_finite(self) -> bool:
        return False

    @property
    def known_length(self) -> int:
        return self.listed_length

    def agreement(self, answer: Grammar) -> Agreement:
        return agreement_of(self.language, answer)

    def _compare_words(self, answer: Grammar) -> Comparison:
        return compare_languages(
            self.language,
            answer,
            self.length,
            ignore_empty_word=self._may_lose_empty_word,
            effort=self.effort,
        )


def standard_for_set(
    language: SetLanguage,
    forms: tuple[Form, ...] = (),
    empty_word: EmptyWord = "keep",
    length: int | None = None,
    strictness: Strictness = "standard",
) -> Standard:
    """With no `length`, words are compared up to the usual length, or as far as the set can be listed."""
    if grammar := grammar_of_set(language):
        return Standard(grammar, forms, empty_word, length or USUAL_LENGTH, strictness=strictness)
    known = known_words(language)
    length = length or max(_LEAST_LENGTH, known.reach(USUAL_LENGTH))
    listed, reached = known.as_grammar(USUAL_LENGTH, _MOST_RULES)
    return WordByWordStandard(
        listed, forms, empty_word, length, strictness=strictness, language=language, listed_length=reached
    )
