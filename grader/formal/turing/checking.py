"""Checks a Turing machine on test words. No test can prove it right, as that question is undecidable."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Terminal, Word
from grader.formal.turing.program import Program
from grader.formal.turing.simulator import TuringRun, simulate

Fault: TypeAlias = Literal["missing", "extra", "loops", "output", "choice", "unfinished"]
"""A run that is `unfinished` may be right or wrong. Each of the others is certain."""

# Once the machine cannot be correct, this much more work may go into finding other sorts of fault.
_AFTER_A_FAULT, _AFTER_UNFINISHED = 100_000, 2_000_000
_STEPS_AFTER_UNFINISHED = 1_000
DEFAULT_STEPS = 100_000


class Case(NamedTuple):
    word: Word
    expected: bool | Word
    """Whether it must be accepted, or the output."""


@dataclass(frozen=True)
class Suite:
    """`cases` are in order of length. They hold every input up to `length`, and some longer ones."""

    alphabet: tuple[Terminal, ...]
    cases: Sequence[Case]
    length: int
    steps: int
    must_halt: bool = True

    def steps_on(self, word: Word) -> int:
        """The limit on steps. It grows for the longer words, which the assignment's author did not choose."""
        if len(word) <= self.length:
            return self.steps
        return max(self.steps, min(self.steps * len(word) ** 3 // max(1, self.length) ** 3, DEFAULT_STEPS))

    def fault_in(self, run: TuringRun, program: Program, expected: bool | Word) -> Fault | None:
        if not isinstance(expected, bool) and run.has_choice:
            return "choice"
        if run.ending == "unfinished":
            return "unfinished"
        if run.ending == "loops":
            return "missing" if expected is True else "loops" if self.must_halt else None
        if not isinstance(expected, bool):
            return None if run.output(program) == expected else "output"
        if (run.ending == "accepts") == expected:
            return None
        return "missing" if expected else "extra"


class Failure(NamedTuple):
    case: Case
    run: TuringRun


@dataclass
class Checked:
    failures: dict[Fault, Failure] = field(default_factory=dict)
    """The first of each sort."""
    length: int = -1
    """On every input up to this length, we know what the machine does."""
    is_complete: bool = False
    used: set[int] = field(default_factory=set)
    """The keys of δ that some run looked up."""

    @property
    def is_wrong(self) -> bool:
        return any(fault != "unfinished" for fault in self.failures)

    @property
    def has_passed(self) -> bool:
        return self.is_complete and not self.failures


def check(program: Program, suite: Suite, budget: Budget) -> Checked:
    checked = Checked()
    settled: dict[Word, bool] = {}  # Whether it accepts, for words whose end the machine never reached.
    stop = 0
    with suppress(BudgetSpentError):
        for case in suite.cases:
            word, expected = case
            if "unfinished" not in checked.failures:
                checked.length = min(len(word) - 1, suite.length)
            if settled.get(word[:-1]) is expected:
                settled[word] = expected is True
                budget.spend(6)
                continue
            if budget.left < stop:
                return checked
            limit = _STEPS_AFTER_UNFINISHED if "unfinished" in checked.failures else suite.steps_on(word)
            run = simulate(program, word, limit, budget)
            checked.used |= run.consulted
            if run.ignores_rest:
                settled[word] = run.ending == "accepts"
            if (fault := suite.fault_in(run, program, expected)) and fault not in checked.failures:
                checked.failures[fault] = Failure(case, run)
                stop = max(
                    stop, budget.left - (_AFTER_UNFINISHED if fault == "unfinished" else _AFTER_A_FAULT)
                )
        checked.is_complete = True
        if "unfinished" not in checked.failures:
            checked.length = suite.length
    return checked
