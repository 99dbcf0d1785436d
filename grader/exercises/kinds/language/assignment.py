"""The kind `language`: write a grammar for a language described in words."""

from functools import cached_property

from pydantic import Field

from grader.exercises.assignment import Concern
from grader.exercises.concerns import reading_concerns
from grader.exercises.grammars.answer import GrammarAnswer
from grader.exercises.keys import GrammarText
from grader.formal.grammar import Grammar
from grader.notation.grammars.reading import read_grammar


class LanguageAssignment(GrammarAnswer):
    """Write a grammar for the language that the prompt describes."""

    grammar: GrammarText = Field(description="A grammar for the language. Students never see it.")

    @cached_property
    def reference(self) -> Grammar:
        return read_grammar(self.grammar).grammar

    def statement(self) -> str:
        return "Give a grammar for the language named in the title."

    def concerns(self) -> list[Concern]:
        found = [*reading_concerns(self.grammar), *super().concerns()]
        if not self.prompt.strip():
            message = "There is no prompt, so only the title tells students what the language is."
            found.append(Concern(severity="warning", message=message))
        return found
