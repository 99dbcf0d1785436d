"""The base class for the three sorts of answer: automata, expressions and grammars."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from grader.exercises.assignment import AssignmentError, Preview, Task, WorkedStep
from grader.exercises.automata.evidence import RUNNING_BUDGET
from grader.exercises.automata.showing import braced
from grader.exercises.automata.working import Working
from grader.exercises.credit import SampleMark, Strictness
from grader.exercises.exhibits import Exhibit
from grader.exercises.report import Report
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, Terminal, Word
from grader.formal.regular.automata import Automaton
from grader.formal.regular.regex import Regex
from grader.formal.regular.repair.target import Target
from grader.formal.regular.runs import Run, run
from grader.notation.errors import NotationError
from grader.notation.grammars.forms import read_word
from grader.notation.warnings import ReadingWarning

TARGET_BUDGET = 250_000


@dataclass(frozen=True)
class Answers(ABC):
    given: Automaton | Regex | Grammar
    reference: Automaton
    alphabet: tuple[Terminal, ...]
    hidden: bool
    strictness: Strictness

    @abstractmethod
    def task(self, statement: str) -> Task:
        """The control, the hint and the rules for this sort of answer."""

    @abstractmethod
    def mark(self, answer: str) -> Report: ...

    @abstractmethod
    def preview(self, answer: str) -> Preview: ...

    @abstractmethod
    def try_word(self, answer: str, text: str) -> Preview: ...

    @abstractmethod
    def solve(self, working: Working) -> str:
        """Add the remaining steps to `working`, and return the model answer. Raises BudgetSpentError."""

    @abstractmethod
    def sample_marks(self) -> list[SampleMark]: ...

    def shown_task(self, statement: str, exhibits: list[Exhibit]) -> Task:
        task = self.task(statement)
        rules = [f"The alphabet is {braced(self.alphabet)}.", *task.rules]
        return task.model_copy(update={"rules": rules, "exhibits": exhibits})

    def solved(self, solution: str | None, begin: Callable[[], Working]) -> tuple[str, list[WorkedStep]]:
        """The model answer and the steps to it: the author's `solution`, or else a computed one."""
        try:
            if solution:
                exhibits = self.preview(solution).exhibits
                return solution.strip("\n"), [WorkedStep(title="The instructor's answer", exhibits=exhibits)]
            working = begin()
            return self.solve(working).strip("\n"), working.steps
        except NotationError as error:
            raise AssignmentError(f"solution: {error}") from error
        except BudgetSpentError as error:
            message = "A model answer would be too large to compute. Give one with the key solution."
            raise AssignmentError(message) from error

    @cached_property
    def target(self) -> Target | None:
        """What repairs aim at. None if the minimal DFA is too large."""
        try:
            return Target.of(self.reference, self.alphabet, Budget(TARGET_BUDGET))
        except BudgetSpentError:
            return None

    def with_foreign_symbols(
        self, warnings: Iterable[ReadingWarning], draft: Automaton
    ) -> list[ReadingWarning]:
        foreign = [terminal for terminal in draft.alphabet if terminal not in self.alphabet]
        message = f"The symbols {braced(foreign[:10])} are not in the alphabet {braced(self.alphabet)}."
        return [*warnings, *[ReadingWarning("foreign-terminal", message, None)] * bool(foreign)]

    def run_on(self, draft: Automaton, text: str) -> tuple[Word, Run]:
        word = read_word(text, sorted({*self.alphabet, *draft.alphabet}))
        try:
            return word, run(draft, word, Budget(RUNNING_BUDGET))
        except BudgetSpentError as error:
            raise NotationError("This word is too costly to try. Try a shorter one.") from error
