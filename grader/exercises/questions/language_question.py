"""The base of the kinds that ask about a language, however it is given."""

from functools import cached_property
from typing import Self

from pydantic import Field, model_validator

from grader.exercises.assignment import Concern
from grader.exercises.automata.keys import Alphabet
from grader.exercises.concerns import solution_concerns
from grader.exercises.explanations.languages import AskedLanguage
from grader.exercises.explanations.machine_language import MachineLanguage
from grader.exercises.given_language import GivenLanguage
from grader.exercises.keys import GrammarText
from grader.exercises.questions.question import ShortAnswer, require_small
from grader.exercises.reading_warnings import as_sentences
from grader.formal.grammar import Grammar, Terminal


class LanguageQuestion(ShortAnswer):
    grammar: GrammarText | None = Field(
        None,
        description="The grammar that students are shown.",
        json_schema_extra={"format": "multiline"},
    )
    set: str | None = Field(None, description="The language as a set, such as { a^n b^n | n >= 0 }.")
    regex: str | None = Field(None, description="The language as a regular expression, such as (a+b)*abb.")
    automaton: str | None = Field(
        None,
        description="The language as an automaton: start: q0, final: q1 and q0 -a-> q1, each on a line.",
        json_schema_extra={"format": "multiline", "machine": "finite"},
    )
    pda: str | None = Field(
        None,
        description="The language as a pushdown automaton.",
        json_schema_extra={"format": "multiline", "machine": "pushdown"},
    )
    machine: str | None = Field(
        None,
        description="The language as a Turing machine. It needs the alphabet.",
        json_schema_extra={"format": "multiline", "machine": "turing"},
    )
    alphabet: Alphabet = Field([], description="The symbols of the alphabet. By default those that are used.")

    @model_validator(mode="after")
    def _can_be_worked_by_hand(self) -> Self:
        for language in self.languages:
            if isinstance(language.value, Grammar):
                require_small(language.value)
        return self

    @cached_property
    def languages(self) -> list[AskedLanguage]:
        """The question is about the words that are in all of these."""
        if len(self.texts) != 1:
            raise ValueError("give exactly one of the keys grammar, set, regex, automaton, pda and machine")
        ((key, text),) = self.texts.items()
        if key in ("pda", "machine"):
            return [MachineLanguage.read(key, text, self.alphabet)]
        return [GivenLanguage.read(self.texts, self.alphabet or None)]

    @property
    def texts(self) -> dict[str, str]:
        """Those keys that give a language and are set."""
        keys = ("grammar", "set", "regex", "automaton", "pda", "machine")
        return {key: text for key in keys if (text := getattr(self, key)) is not None}

    @cached_property
    def terminals(self) -> tuple[Terminal, ...]:
        used = (terminal for language in self.languages for terminal in language.alphabet)
        return tuple(dict.fromkeys((*used, *self.alphabet)))

    def concerns(self) -> list[Concern]:
        misread = [
            Concern(severity="warning", message=f"{language.key}: {sentence}")
            for language in self.languages
            for sentence in as_sentences(language.warnings)
        ]
        return misread + solution_concerns(self, supplied=False)
