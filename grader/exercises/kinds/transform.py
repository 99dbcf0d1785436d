"""The kind `transform`."""

from functools import cached_property

from pydantic import Field

from grader.exercises.assignment import Concern
from grader.exercises.grammar_answer import GrammarAnswer
from grader.exercises.keys import GrammarText
from grader.exercises.wording import qualities
from grader.formal.forms import Form
from grader.formal.grammar import Grammar
from grader.notation.reading import read_grammar


class Transform(GrammarAnswer):
    """Rewrite a given grammar into a form, such as Chomsky normal form, keeping its language."""

    grammar: GrammarText = Field(description="The grammar that students are shown.")
    forms: list[Form] = Field(min_length=1, description="The forms that the answer must have.")

    @cached_property
    def reference(self) -> Grammar:
        return read_grammar(self.grammar).grammar

    @property
    def given(self) -> tuple[Grammar, ...]:
        return (self.reference,)

    def statement(self) -> str:
        return f"Give a grammar for the same language that {qualities(self.standard.forms)}."

    def concerns(self) -> list[Concern]:
        from grader.exercises.model_answer import idle_concerns, reading_concerns

        return [*reading_concerns(self.grammar), *(super().concerns() or idle_concerns(self, self.grammar))]
