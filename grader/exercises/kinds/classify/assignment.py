"""The kind `classify`: name the class of a language, and give evidence that we check."""

from contextlib import suppress
from functools import cached_property
from typing import Literal

from pydantic import Field

from grader.exercises.assignment import Assignment, AssignmentError, Concern, Preview, Task, WorkedStep
from grader.exercises.concerns import solution_concerns
from grader.exercises.given_language import SetText, set_exhibit
from grader.exercises.kinds.classify.evidence import Evidence, read_evidence
from grader.exercises.kinds.classify.known_class import KnownClass
from grader.exercises.kinds.classify.marking import mark_evidence
from grader.exercises.kinds.classify.one_class import OneClass
from grader.exercises.pumping.showing import WORD_RULE
from grader.exercises.reading_warnings import as_sentences
from grader.exercises.report import Report
from grader.notation.errors import NotationError
from grader.notation.pumping.classifications import LanguageClass, read_classification
from grader.notation.sets.reading import read_set

_CLAIMS: dict[LanguageClass, str] = {
    "regular": "regular",
    "context-free": "context-free, but not regular",
    "neither": "not context-free",
}
_RULES = [
    "For regular, give a regular expression or a finite automaton. For context-free, give a grammar and "
    "then an argument by the regular pumping lemma. For neither, give one by the context-free pumping lemma.",
    f"A pumping argument is a word and one or more counts i. {WORD_RULE}",
    "A class with no evidence earns nothing.",
]
_NO_MODEL = (
    "We could not work out the class of this language, so there is no worked solution. "
    "Give one with the key solution, which also shows that the task can be done."
)


class ClassifyAssignment(Assignment):
    """Say whether a language is regular, context-free or neither, with evidence."""

    set: SetText = Field(description="The language as a set, such as { a^n b^n | n >= 0 }. Students see it.")
    ask: Literal["class", "regular", "context-free"] = Field(
        "class", description="Which of the three classes it is in, or only whether it is in this one."
    )
    solution: str | None = Field(
        None,
        description="A model answer: the class, then each part of the evidence after a line of three dashes. "
        "It is needed only where none can be computed.",
        json_schema_extra={"format": "multiline"},
    )

    @cached_property
    def _known(self) -> KnownClass:
        return KnownClass(read_set(self.set), self.strictness)

    @cached_property
    def _one_class(self) -> OneClass | None:
        return None if self.ask == "class" else OneClass(self._known, self.ask, self.solution)

    @property
    def _model(self) -> str | None:
        return self.solution or (self._one_class or self._known).model_answer

    def _claim_in_words(self, evidence: Evidence) -> str:
        return self._one_class.claim_in_words(evidence) if self._one_class else _CLAIMS[evidence.claim]

    def task(self) -> Task:
        if self._one_class:
            return self._one_class.task(self.prompt)
        return Task(
            statement=self.prompt or "Is this language regular, context-free or neither? Give evidence.",
            rules=_RULES,
            exhibits=[set_exhibit(self._known.language)],
            input="classify",
            hint="Write regular, context-free or neither, then each part of the evidence after a line ---.",
            example="context-free\n---\nS -> c S d | ε\n---\nword: c^p d^p\npump: 0",
            buttons=["→", "|", "ε", "^"],
        )

    def mark(self, answer: str) -> Report:
        if self._one_class:
            return self._one_class.mark(answer)
        return mark_evidence(self._known, self._read(answer), self._authors_claim())

    def preview(self, answer: str) -> Preview:
        evidence = self._read(answer)
        summary = f"You say that the language is {self._claim_in_words(evidence)}."
        missing = evidence.missing
        if self._one_class:
            missing = [] if evidence.description or evidence.argument else ["evidence"]
        warnings = [f"You have not given {part} yet." for part in missing]
        exhibits = []
        if evidence.description:
            warnings += as_sentences(evidence.description.language.warnings)
            exhibits += evidence.description.language.exhibits("Read as")
        if evidence.argument:
            shown = self._known.arguments_for(evidence.claim).preview(evidence.argument)
            summary, warnings, exhibits = (
                f"{summary} {shown.summary}",
                warnings + shown.warnings,
                exhibits + shown.exhibits,
            )
        return Preview(summary=summary, warnings=warnings, exhibits=exhibits)

    def solve(self) -> str:
        if model := self._model:
            return model.strip("\n")
        raise AssignmentError(_NO_MODEL)

    def working(self) -> list[WorkedStep]:
        try:
            claim, description, argument = evidence = self._read(self.solve())
        except NotationError as error:
            raise AssignmentError(f"solution: {error}") from error
        steps = [WorkedStep(title=f"The language is {self._claim_in_words(evidence)}")]
        if description:
            title = f"Show that it is {claim}"
            steps.append(WorkedStep(title=title, exhibits=description.language.exhibits()))
        if argument:
            steps += self._known.arguments_for(claim).working(argument.argument)
        return steps

    def concerns(self) -> list[Concern]:
        if not self._model:
            return [Concern(severity="warning", message=_NO_MODEL)]
        return solution_concerns(self, supplied=bool(self.solution))

    def _read(self, answer: str) -> Evidence:
        if self._one_class:
            return self._one_class.read(answer)
        return read_evidence(answer, self._known.language.alphabet)

    def _authors_claim(self) -> LanguageClass | None:
        with suppress(NotationError):
            return read_classification(self.solution or "").claim
        return None
