"""The kind `transform`: rewrite a given grammar into a form."""

from contextlib import suppress
from functools import cached_property

from pydantic import Field

from grader.exercises.assignment import Concern
from grader.exercises.concerns import idle_concerns, reading_concerns
from grader.exercises.grammars.answer import GrammarAnswer
from grader.exercises.personal import Personal, features_for
from grader.exercises.wording import qualities
from grader.formal.budget import BudgetSpentError
from grader.formal.forms import Form, has_forms
from grader.formal.grammar import Grammar
from grader.formal.random_grammars import Feature

_BEYOND_FACTORING = (
    "Factoring out common prefixes is not enough for this grammar: two rules would still begin with the same "
    "terminal through other variables, and that answer is marked incorrect."
)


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
        found = super().concerns() or idle_concerns(self, self.grammar)
        return [*reading_concerns(self.grammar), *found, *self._factoring_concerns()]

    def _factoring_concerns(self) -> list[Concern]:
        """The form asks for more than the textbook's, so a student who follows the textbook could fail."""
        if "left-factored" not in self.forms:
            return []
        from grader.formal.conversion import textbook_conversion  # It is slow to import.

        with suppress(BudgetSpentError):
            if not has_forms(textbook_conversion(self.shown, self.forms), ["left-factored"]):
                return [Concern(severity="warning", message=_BEYOND_FACTORING)]
        return []

    def needed_features(self) -> list[Feature]:
        return features_for(self.with_start_form(self.forms))
