"""The kind `describe`: write the language of a grammar, an expression or an automaton as a set."""

from functools import cached_property
from typing import Self

from pydantic import Field, model_validator

from grader.exercises import credit
from grader.exercises.assignment import Assignment, AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.concerns import solution_concerns
from grader.exercises.credit import SampleMark
from grader.exercises.given_language import GivenLanguage, set_exhibit
from grader.exercises.kinds.describe.marking import EVERY_WORD, SetMarker
from grader.exercises.kinds.describe.model_answer import ModelSet, find_model_set, steps_to
from grader.exercises.reading_warnings import as_sentences
from grader.exercises.report import Report
from grader.exercises.set_examples import first_words
from grader.exercises.wording import spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.sets.edits import size_of_set
from grader.formal.sets.membership import contains
from grader.formal.sets.syntax import SetLanguage
from grader.formal.word_sets.diagrams import MAX_LENGTH
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import read_word
from grader.notation.grammars.writing import write_symbol
from grader.notation.sets.reading import read_set
from grader.notation.sets.writing import write_set

_MULTILINE = {"format": "multiline"}
_TRYING_WORK = 500_000
_NOUNS = {"grammar": "grammar", "regex": "expression", "automaton": "automaton"}
_NO_MODEL_ANSWER = (
    "There is no model answer: no set could be computed. To show one, give it with the key solution."
)


class DescribeAssignment(Assignment):
    """Write the language of a grammar, an expression or an automaton in set notation."""

    grammar: str | None = Field(
        None, description="The grammar to describe.", json_schema_extra={**_MULTILINE}
    )
    regex: str | None = Field(None, description="Or the regular expression to describe.")
    automaton: str | None = Field(
        None, description="Or the automaton to describe.", json_schema_extra={**_MULTILINE}
    )
    allow_expression: bool = Field(
        False, description="With regex: whether an answer may be a regular expression again."
    )
    length: int = Field(
        8, ge=1, le=MAX_LENGTH, description="Every word up to this length is compared, at the least."
    )
    solution: str | None = Field(
        None, description="A model answer. It is needed only where none can be computed."
    )

    @model_validator(mode="after")
    def _is_readable(self) -> Self:
        _ = self._given
        return self

    @cached_property
    def _given(self) -> GivenLanguage:
        return GivenLanguage.read({"grammar": self.grammar, "regex": self.regex, "automaton": self.automaton})

    @cached_property
    def _marker(self) -> SetMarker:
        refuses_expression = self.regex is not None and not self.allow_expression
        return SetMarker(
            self._given, _NOUNS[self._given.key], self.length, self.strictness, refuses_expression
        )

    def _read(self, answer: str) -> SetLanguage:
        return read_set(answer, self._given.alphabet)

    def task(self) -> Task:
        rules = [f"The alphabet Σ is: {' '.join(map(write_symbol, self._given.alphabet))}"]
        if self._marker.refuses_expression:
            rules.append("Use exponents or conditions. Another regular expression is not a description.")
        return Task(
            statement=self.prompt or f"Describe the language of this {self._marker.noun} in set notation.",
            rules=rules,
            exhibits=self._given.exhibits(),
            input="set",
            hint="Write { pattern | conditions }. #x(w) counts the x in w, and |w| is its length.",
            example="{ x^n y^(2m) | n > m, m >= 1 }",
            buttons=["{", "}", "|", "^", "∈", "Σ", "≥", "≤", "≠", "∪", "ε"],
        )

    def mark(self, answer: str) -> Report:
        return self._marker.mark(self._read(answer))

    def preview(self, answer: str) -> Preview:
        language = self._read(answer)
        foreign = [write_symbol(symbol) for symbol in language.alphabet if symbol not in self._given.alphabet]
        return Preview(
            summary="Your set is read as below.",
            warnings=[f"{symbol} is read as a symbol, but it is not in the alphabet." for symbol in foreign],
            exhibits=[set_exhibit(language), first_words(language)],
        )

    def try_word(self, answer: str, word: str) -> Preview:
        language = self._read(answer)
        tried = read_word(word, language.alphabet)
        try:
            is_member = contains(language, tried, Budget(_TRYING_WORK))
        except BudgetSpentError:
            return Preview(summary="This word is too costly to try on your set.")
        return Preview(
            summary=f"Your set {'contains' if is_member else 'does not contain'} {spelled(tried)}."
        )

    @cached_property
    def _model(self) -> ModelSet:
        if self.solution:
            try:
                return ModelSet(self._read(self.solution), "")
            except NotationError as error:
                raise AssignmentError(f"solution: {error}") from error
        if found := find_model_set(self._marker):
            return found
        raise AssignmentError(_NO_MODEL_ANSWER)

    def solve(self) -> str:
        return self.solution.strip() if self.solution else write_set(self._model.language)

    def working(self) -> list[WorkedStep]:
        return steps_to(self._model, self._marker)

    def sample_marks(self) -> list[SampleMark]:
        size = size_of_set(self._model.language.expression)
        return credit.samples_by_corrections(self._marker.pricing(size), self.strictness, EVERY_WORD)

    def concerns(self) -> list[Concern]:
        found = [
            Concern(severity="warning", message=f"{self._given.key}: {sentence}")
            for sentence in as_sentences(self._given.warnings)
        ]
        if self.solution:
            return [*found, *solution_concerns(self, supplied=True)]
        try:
            self.solve()
        except AssignmentError as error:
            found.append(Concern(severity="warning", message=str(error)))
        return found
