"""How much of the work on an automaton's form is done, in percent."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from grader.exercises.automata.demands import Demands
from grader.exercises.credit import whole_percent
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.regular.automata import Automaton, trim
from grader.formal.regular.repair.likeness import is_near_copy
from grader.notation.machines.results import AutomatonReading

LIKENESS_BUDGET = 100_000


@dataclass(frozen=True)
class FormWork:
    demands: Demands
    given: Automaton | None
    """None unless the student is shown an automaton."""
    usual_states: int
    usual_transitions: int

    def done_in(self, answer: Automaton) -> int:
        """The share of the given automaton's faults that are gone, or else of the parts without one."""
        faults = self._faults(answer)
        if not faults:
            return 100
        if faults.keys() == {"product"}:
            return 50  # The DFA is there, and the two that it should be made of are not.
        count, before = faults.total(), self._given_faults
        is_determinised = "dfa" in before and "dfa" not in faults
        if faults.keys() & before.keys() and not is_determinised:
            return whole_percent(max(0, 1 - count / before.total()))
        # Parts beyond the usual number are not counted, so that padding gains nothing.
        if faults.keys() <= {"complete", "minimal", "max-states"}:
            parts = min(len(answer.states), self.usual_states + faults["minimal"] + faults["max-states"])
        else:
            parts = min(len(trim(answer).transitions), self.usual_transitions + count)
        share = max(0, 1 - count / max(1, parts))
        if "dfa" in faults:
            # One nondeterministic transition can save all the work of building a DFA.
            return whole_percent(share / 2)
        return whole_percent((1 + share) / 2 if is_determinised else share)

    def is_handed_back(self, answer: Automaton, changes: int = 0) -> bool:
        """Whether the answer is the given automaton with its faults, but for names and so many changes."""
        if self.given is None or not self._given_faults:
            return False
        try:
            return is_near_copy(answer, self.given, changes, Budget(LIKENESS_BUDGET))
        except BudgetSpentError:
            return len(trim(answer).states) == len(trim(self.given).states)

    @cached_property
    def _given_faults(self) -> Counter[str]:
        return self._faults(self.given) if self.given else Counter()

    def _faults(self, automaton: Automaton) -> Counter[str]:
        try:
            faults = Counter(fault.form for fault in self.demands.violations(AutomatonReading(automaton)))
        except BudgetSpentError:
            return Counter(minimal=len(automaton.states))
        if self.demands.max_states:
            faults["max-states"] = len(automaton.states) - self.demands.max_states
        if self.demands.minimal and "dfa" in faults:
            # Only a DFA is tested for spare states, and a stray ε-move must not hide them.
            faults["minimal"] = len(automaton.states) - self.usual_states
        return +faults
