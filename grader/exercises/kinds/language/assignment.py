"""The kind `language`: write a grammar for a language that is given as a set, or described in words.

What only a set needs is imported late, so that commands start quickly.
"""

from functools import cached_property
from typing import TYPE_CHECKING, Self

from pydantic import Field, model_validator

from grader.exercises.assignment import AssignmentError, Concern, Task, WorkedStep
from grader.exercises.concerns import reading_concerns, solution_concerns
from grader.exercises.given_language import GivenLanguage, SetText, set_exhibit
from grader.exercises.grammars.answer import GrammarAnswer
from grader.exercises.grammars.standard import Standard
from grader.exercises.keys import GrammarText
from grader.exercises.wording import spelled
from grader.formal.finiteness import is_empty
from grader.formal.grammar import Grammar, Terminal
from grader.notation.grammars.reading import read_grammar

if TYPE_CHECKING:
    from grader.formal.sets.syntax import SetLanguage

_NO_MODEL_ANSWER = (
    "There is no model answer: no grammar could be computed from this set. Make sure that it is "
    "context-free. To show one, give it with the key solution."
)


class LanguageAssignment(GrammarAnswer):
    """Write a grammar for a language that is given as a set, or described in the prompt."""

    set: SetText | None = Field(
        None,
        description="The language as on your sheet, such as { a^n b^m | n > m }. Students see it typeset.",
    )
    grammar: GrammarText | None = Field(
        None, description="A grammar for the language, if there is no set. Students never see it."
    )
    hidden: bool = Field(False, description="Whether to hide the set, so that only the prompt describes it.")

    @model_validator(mode="after")
    def _has_a_language(self) -> Self:
        if self.set is None and self.grammar is None:
            raise ValueError("Give the language with the key set or the key grammar.")
        return self

    @cached_property
    def _language(self) -> "SetLanguage | None":
        if self.set is None:
            return None
        from grader.notation.sets.reading import read_set

        return read_set(self.set)

    @cached_property
    def reference(self) -> Grammar:
        return self.standard.reference if self.grammar is None else read_grammar(self.grammar).grammar

    @cached_property
    def standard(self) -> Standard:
        if self.grammar is not None or self._language is None:
            return super().standard
        from grader.exercises.grammars.set_standard import standard_for_set

        forms = self.with_start_form(self.forms)
        length = self.length if "length" in self.model_fields_set else None
        return standard_for_set(self._language, forms, self.empty_word_with(forms), length, self.strictness)

    @property
    def terminals(self) -> tuple[Terminal, ...]:
        return self._language.alphabet if self._language and self.grammar is None else super().terminals

    def statement(self) -> str:
        is_shown = self.set is not None and not self.hidden
        return f"Give a grammar for {'this language' if is_shown else 'the language named in the title'}."

    def task(self) -> Task:
        task = super().task()
        if self._language is None or self.hidden:
            return task
        return task.model_copy(update={"exhibits": [set_exhibit(self._language)]})

    def solve(self) -> str:
        self._require_model_answer()
        return super().solve()

    def working(self) -> list[WorkedStep]:
        self._require_model_answer()
        return super().working()

    @property
    def _is_word_by_word(self) -> bool:
        if self.grammar is not None or self._language is None:
            return False
        return not GivenLanguage("set", self._language).grammar

    def _require_model_answer(self) -> None:
        if self._is_word_by_word and not self.solution:
            raise AssignmentError(_NO_MODEL_ANSWER)

    def concerns(self) -> list[Concern]:
        found = [] if self.grammar is None else reading_concerns(self.grammar)
        if self._language and self._is_word_by_word:
            found += self._word_by_word_concerns(self._language)
        elif self.grammar is None and is_empty(self.reference):
            found.append(Concern(severity="error", message="The set has no words. Check its conditions."))
        else:
            found += [*self._disagreement(), *super().concerns()]
        if not self.prompt.strip() and (self.set is None or self.hidden):
            message = "There is no prompt, so only the title tells students what the language is."
            found.append(Concern(severity="warning", message=message))
        return found

    def _word_by_word_concerns(self, language: "SetLanguage") -> list[Concern]:
        from grader.formal.sets.known_words import known_words

        length = self.standard.length
        if (reached := known_words(language).reach(length)) < length:
            advice = f"Set length = {reached} or less, or give" if reached > 0 else "Give"
            message = f"The set's words are too costly to list up to length {length}. {advice} a grammar too."
            return [Concern(severity="error", message=message)]
        message = (
            f"Answers are compared with the set word by word, to length {length} at least, and not proved."
        )
        found = [Concern(severity="warning", message=f"{message} Give a grammar too, for proofs.")]
        if self.solution:
            return [*found, *solution_concerns(self, supplied=True)]
        return [*found, Concern(severity="warning", message=_NO_MODEL_ANSWER)]

    def _disagreement(self) -> list[Concern]:
        if self._language is None or self.grammar is None:
            return []
        comparison = GivenLanguage("set", self._language).compare(self.reference)
        if comparison.equal is None:
            return [Concern(severity="warning", message="The set is too costly to compare with the grammar.")]
        differences = [
            f" Only the {key} has {spelled(word)}."
            for key, word in (("set", comparison.missing), ("grammar", comparison.extra))
            if word is not None
        ]
        message = f"The set and the grammar are different languages.{''.join(differences)}"
        return [] if comparison.equal else [Concern(severity="error", message=message)]
