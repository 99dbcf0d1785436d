"""What an answer must do, and the test cases that follow from it."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from grader.exercises.assignment import AssignmentError
from grader.exercises.given_language import GivenLanguage
from grader.exercises.kinds.turing.listing import Listing
from grader.exercises.kinds.turing.suites import Expecting, guessed_words, longer_cases, words_up_to
from grader.exercises.wording import spelled
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Terminal, Word
from grader.formal.regular.automata import trim
from grader.formal.turing.checking import Case, Suite
from grader.formal.turing.machine import TuringMachine
from grader.formal.turing.program import Program
from grader.formal.turing.simulator import simulate

_SHORT_WORK, _LONGER_WORK = 8_000_000, 1_000_000


@dataclass(frozen=True)
class TuringGoal:
    """A language, a machine's language, or with both, the machine's function on that language of inputs."""

    language: GivenLanguage | None
    machine: TuringMachine | None
    alphabet: tuple[Terminal, ...]
    length: int
    steps: int
    must_halt: bool

    @property
    def is_function(self) -> bool:
        return self.language is not None and self.machine is not None


@lru_cache(maxsize=8)
def suite_of(goal: TuringGoal) -> Suite:
    """Raises AssignmentError if what must happen on some short word is not known."""
    try:
        listing = Listing(goal.language, goal.alphabet, goal.length) if goal.language else None
        short = _short_cases(goal, listing)
    except BudgetSpentError as error:
        raise AssignmentError(
            f"It takes too much work to settle every word of up to {goal.length} symbols. "
            "Lower the key length."
        ) from error
    words = (listing.longer_words() if listing else []) + guessed_words(goal.alphabet, short, goal.length)
    expecting = _by_machine(goal, goal.machine, listing) if goal.machine else listing and listing.contains
    assert expecting
    cases = short + longer_cases(goal.alphabet, short, goal.length, words, expecting)
    if all(case.expected is False for case in cases) and (goal.is_function or not _is_known_empty(goal)):
        longest = max((len(case.word) for case in cases), default=goal.length)
        raise AssignmentError(
            f"No word of up to {longest} symbols was found in the language, so no answer can be tested."
        )
    return Suite(goal.alphabet, cases, goal.length, goal.steps, goal.must_halt)


def _is_known_empty(goal: TuringGoal) -> bool:
    automaton = goal.language.automaton if goal.language else None
    return automaton is not None and not trim(automaton).accepting


def _short_cases(goal: TuringGoal, listing: Listing | None) -> list[Case]:
    members = listing.short_members() if listing else []
    if goal.machine is None:
        inside = set(members)
        return [Case(word, word in inside) for word in words_up_to(goal.alphabet, goal.length)]
    program, budget, cases = Program(goal.machine, goal.alphabet), Budget(_SHORT_WORK), []
    for word in members if listing else words_up_to(goal.alphabet, goal.length):
        if (expected := _outcome(goal, program, word, budget)) is None:
            fault = (
                "does not halt within `steps`, or has a choice,"
                if listing
                else "does not halt within `steps`"
            )
            raise AssignmentError(f"machine: it {fault} on {spelled(word)}.")
        cases.append(Case(word, expected))
    return cases


def _by_machine(goal: TuringGoal, machine: TuringMachine, inputs: Listing | None) -> Expecting:
    program, budget = Program(machine, goal.alphabet), Budget(_LONGER_WORK)

    def expecting(word: Word) -> bool | Word | None:
        if budget.left > 0 and (inputs is None or inputs.contains(word)):
            with suppress(BudgetSpentError):
                return _outcome(goal, program, word, budget)
        return None

    return expecting


def _outcome(goal: TuringGoal, program: Program, word: Word, budget: Budget) -> bool | Word | None:
    run = simulate(program, word, goal.steps, budget)
    if goal.is_function:
        return run.output(program) if run.ending in ("accepts", "rejects") and not run.has_choice else None
    return None if run.ending == "unfinished" else run.ending == "accepts"
