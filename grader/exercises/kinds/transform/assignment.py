"""The kind `transform`: rewrite a given grammar into a form."""

from functools import cached_property

from pydantic import Field

from grader.exercises.assignment import Concern
from grader.exercises.concerns import idle_concerns, reading_concerns
from grader.exercises.grammars.answer import GrammarAnswer
from grader.exercises.personal import Personal, features_for
from grader.exercises.wording import qualities
from grader.formal.forms import Form
from grader.formal.grammar import Grammar
from grader.formal.random_grammars import Feature


class TransformAssignment(GrammarAnswer, Personal):
    """Rewrite a given grammar into a form, such as Chomsky normal form, keeping its language."""

    forms: list[Form] = Field(min_length=1, description="The forms that the answer must have.")

    @cached_property
    def reference(self) -> Grammar:
        return self.shown

    @property
    def given(self) -> tuple[Grammar, ...]:
        return (self.reference,)

    def statement(self) -> str:
        return f"Give a grammar for the same language that {qualities(self.standard.forms)}."

    def concerns(self) -> list[Concern]:
        if self.is_personal:
            return self.sample_concerns()
        return [*reading_concerns(self.grammar), *(super().concerns() or idle_concerns(self, self.grammar))]

    def needed_features(self) -> list[Feature]:
        return features_for(self.with_start_form(self.forms))
