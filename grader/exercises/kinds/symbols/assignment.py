"""The kind `symbols`: find a set that is computed from a grammar."""

from functools import cached_property
from random import Random
from typing import Any, Literal

from pydantic import Field

from grader.exercises.assignment import Concern, Preview, Task, WorkedStep
from grader.exercises.kinds.symbols.ll1_table import Ll1Table
from grader.exercises.kinds.symbols.lookahead_sets import LookaheadSets
from grader.exercises.kinds.symbols.sets import SetQuestion
from grader.exercises.kinds.symbols.unit_pairs import UnitPairs
from grader.exercises.kinds.symbols.variable_sets import VariableSet
from grader.exercises.personal import Generate, Personal
from grader.exercises.questions.own_names import with_own_names
from grader.exercises.questions.question import GUESS, ONE_SLIP, TWO_SLIPS, Question
from grader.exercises.report import Report
from grader.formal.grammar import Grammar
from grader.formal.random_grammars import Feature
from grader.formal.symbols import useless

Ask = Literal["nullable", "generating", "reachable", "useless", "unit-pairs", "first", "follow", "ll1"]

_FEATURES: dict[Ask, list[Feature]] = {
    "nullable": ["nullable-chain", "unit-rule"],
    "generating": ["epsilon-rule", "useless"],
    "reachable": ["epsilon-rule", "useless"],
    "useless": ["epsilon-rule", "useless"],
    "unit-pairs": ["unit-rule", "unit-chain"],
    "first": ["epsilon-rule", "unit-rule"],
    "follow": ["epsilon-rule", "unit-rule"],
    "ll1": ["epsilon-rule", "unit-rule"],
}


class SymbolsAssignment(Personal, Question):
    """Find the nullable, useless or like variables, unit pairs, FIRST or FOLLOW sets, or the LL(1) table."""

    ask: Ask = Field(description="The set that students find.")

    @cached_property
    def question(self) -> SetQuestion[Any]:
        if self.ask == "ll1":
            return Ll1Table(self.shown)
        if self.ask == "unit-pairs":
            return UnitPairs(self.shown)
        if self.ask in ("first", "follow"):
            return LookaheadSets(self.shown, self.ask)
        return VariableSet(self.shown, self.ask)

    def task(self) -> Task:
        wording = self.question.wording
        return Task(
            statement=self.prompt or wording.statement,
            rules=[wording.definition],
            exhibits=[self.shown_exhibit()],
            input="lines" if self.ask in ("first", "follow", "ll1") else "line",
            hint=wording.hint,
            example=wording.example,
            buttons=["ε"] if self.ask in ("first", "ll1") else [],
        )

    def mark(self, answer: str) -> Report:
        return self.question.mark(answer, self.strictness)

    def preview(self, answer: str) -> Preview:
        return self.question.preview(answer)

    def solve(self) -> str:
        return self.question.write(self.question.truth)

    def sample_answers(self) -> dict[str, str]:
        question = self.question
        guess = question.candidates if len(question.truth) < len(question.candidates) else ()
        return {
            ONE_SLIP: question.slipped(1),
            TWO_SLIPS: question.slipped(2),
            GUESS: question.write(set(guess)),
        }

    def working(self) -> list[WorkedStep]:
        return self.question.working()

    def own_concerns(self) -> list[Concern]:
        warnings = []
        if len(self.question.truth) in (0, len(self.question.candidates)):
            warnings.append(f"The answer is {self.solve()}, all or nothing, which is easy to guess.")
        if self.ask in ("first", "follow", "ll1") and useless(self.shown):
            which = "FOLLOW" if self.ask == "ll1" else self.ask.upper()
            warnings.append(f"There are useless variables, on whose {which} sets textbooks differ.")
        return [*super().own_concerns(), *(Concern(severity="warning", message=text) for text in warnings)]

    def draw_grammar(self, generate: Generate, random: Random, seed: int, number: int) -> Grammar:
        return with_own_names(super().draw_grammar(generate, random, seed, number), random)

    def needed_features(self) -> list[Feature]:
        return _FEATURES[self.ask]

    def answer_size(self, answer: str) -> int:
        return len(self.question.truth)
