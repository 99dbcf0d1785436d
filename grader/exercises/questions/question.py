"""The bases of the kinds with a short answer."""

from abc import abstractmethod
from typing import Self

from pydantic import model_validator

from grader.exercises.assignment import Assignment, AssignmentError, Concern
from grader.exercises.concerns import reading_concerns, solution_concerns
from grader.exercises.credit import Credit, SampleMark, whole_percent
from grader.exercises.grammars.size import size_of
from grader.exercises.shown_grammar import ShownGrammar
from grader.formal.grammar import Grammar

# Far more than anyone works through by hand, and few enough for every explanation to be quick.
MAX_SYMBOLS = 2_500

ONE_SLIP, TWO_SLIPS, GUESS = "One slip", "Two slips", "A guess"


def require_small(grammar: Grammar) -> None:
    if (size := size_of(grammar)) > MAX_SYMBOLS:
        raise ValueError(f"grammar: it has {size:,} symbols, and the limit is {MAX_SYMBOLS:,}.")


class ShortAnswer(Assignment):
    """Its sample marks come from grading sample answers."""

    @abstractmethod
    def sample_answers(self) -> dict[str, str]:
        """Wrong answers, by what each is a sample of. May raise AssignmentError, as `solve` does."""

    def sample_marks(self) -> list[SampleMark]:
        try:
            variant = self.with_variant(self.draw_variant(0, 0))
            reports = {name: variant.grade(answer) for name, answer in variant.sample_answers().items()}
        except AssignmentError:
            return []  # `concerns` tells the author why.
        return [
            SampleMark(
                name, Credit(whole_percent(report.score), report.score_reason or "Partial credit is off.")
            )
            for name, report in reports.items()
            if report.verdict == "incorrect"
        ]


class Question(ShownGrammar, ShortAnswer):
    """A question about a shown grammar."""

    @model_validator(mode="after")
    def _can_be_worked_by_hand(self) -> Self:
        if self.grammar and not self.is_personal:
            require_small(self.shown)
        return self

    def concerns(self) -> list[Concern]:
        return [*reading_concerns(self.grammar), *self.own_concerns()]

    def own_concerns(self) -> list[Concern]:
        """The kind's own checks. By default, that its model answer is graded correct."""
        return solution_concerns(self, supplied=False)
