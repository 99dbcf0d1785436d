"""The kind `decide`: answer yes or no about a language."""

from functools import cached_property
from typing import Literal, Self

from pydantic import Field, model_validator

from grader.exercises.as_drawn import as_drawn
from grader.exercises.assignment import Concern, Preview, Task, WorkedStep
from grader.exercises.credit import for_guess
from grader.exercises.exhibits import WordExhibit
from grader.exercises.explanations import languages
from grader.exercises.explanations.decisions import Decision
from grader.exercises.questions.language_question import LanguageQuestion
from grader.exercises.questions.marks import incorrect, repair_finding
from grader.exercises.report import Finding, Report
from grader.exercises.shown_grammar import word_key
from grader.formal.grammar import Word
from grader.notation.answers.choices import read_yes_or_no

MAX_WORD_LENGTH = 100


class DecideAssignment(LanguageQuestion):
    """Say whether a word is in a language, or whether that language is empty or finite."""

    ask: Literal["member", "empty", "finite"] = Field(description="The question.")
    word: str | None = Field(None, description="For member, the word that is asked about.")

    @model_validator(mode="after")
    def _word_goes_with_member(self) -> Self:
        if self.ask == "member":
            word_key(self.word, self.terminals, MAX_WORD_LENGTH)
        elif self.word is not None:
            raise ValueError('word: only ask = "member" takes a word.')
        return self

    @cached_property
    def target(self) -> Word:
        return word_key(self.word, self.terminals, MAX_WORD_LENGTH)

    @cached_property
    def decision(self) -> Decision:
        (language,) = self.languages
        if self.ask == "member":
            return languages.membership(language, self.target)
        return languages.emptiness(language) if self.ask == "empty" else languages.finiteness(language)

    def _question(self) -> str:
        (language,) = self.languages
        noun = languages.noun_for(language)
        if self.ask == "member":
            verb = languages.verb_for(language, is_member=False).removeprefix("does not ")
            return f"Does this {noun} {'accept' if noun == 'automaton' else verb} the word below?"
        return f"Is {'this set' if noun == 'set' else f'the language of this {noun}'} {self.ask}?"

    def task(self) -> Task:
        word = [WordExhibit(caption="The word", word=list(self.target))] if self.ask == "member" else []
        return Task(
            statement=self.prompt or self._question(),
            exhibits=[*as_drawn(self.languages[0].exhibits(), *self.texts.values()), *word],
            input="choice",
            labels=["yes", "no"],
            hint="Answer yes or no.",
        )

    def preview(self, answer: str) -> Preview:
        return Preview(
            summary=f"Your answer is read as {'yes' if read_yes_or_no(answer, self.ask) else 'no'}."
        )

    def mark(self, answer: str) -> Report:
        is_right = read_yes_or_no(answer, self.ask) == self.decision.answer
        # With two choices the verdict already tells the answer, so the witness gives nothing more away.
        findings = [
            Finding(code="witness", level="counterexamples", message=step.explanation, exhibits=step.exhibits)
            for step in self.decision.steps
        ]
        summary = f"{self.decision.steps[-1].title}."
        if is_right:
            return Report(verdict="correct", score=1, summary=summary, findings=findings)
        repair = repair_finding([f"Answer {self.solve()}."])
        return incorrect(summary, for_guess("is the wrong one of two choices"), [*findings, repair])

    def sample_answers(self) -> dict[str, str]:
        return {"The wrong choice": "no" if self.decision.answer else "yes"}

    def solve(self) -> str:
        return "yes" if self.decision.answer else "no"

    def working(self) -> list[WorkedStep]:
        return self.decision.steps

    def concerns(self) -> list[Concern]:
        if self.attempts == 1 or self.feedback == "none":
            return super().concerns()
        message = "A second attempt at yes or no cannot fail. Set attempts = 1 if this is to count."
        return [*super().concerns(), Concern(severity="warning", message=message)]
