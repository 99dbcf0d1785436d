"""What a wrong Turing machine earns: by its corrections, by its words, or nothing as a guess."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from grader.exercises import credit
from grader.exercises.credit import Credit, Strictness
from grader.exercises.kinds.turing.suites import sample_of
from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.components import has_cycle
from grader.formal.turing.checking import Case, Checked, Suite
from grader.formal.turing.machine import TuringMachine
from grader.formal.turing.probes import spread
from grader.formal.turing.program import Program
from grader.formal.turing.repair import TuringRepair, find_repair
from grader.formal.turing.simulator import simulate

SEARCHING_BUDGET, MEASURING_BUDGET = 4_000_000, 1_000_000
_VERIFYING_BUDGET, _VERIFYING_A_CASE = 7_000_000, 130
USUAL_SIZE = 12
"""Of a model answer, where the assignment has none."""

_MEASURED_OF_A_LENGTH, _MEASURING_STEPS = 12, 1_000
_FEWEST_TRANSITIONS_OF_NO_GUESS = 5


@dataclass(frozen=True)
class TuringScoring:
    suite: Suite
    usual_size: int
    strictness: Strictness

    def of(
        self, machine: TuringMachine, program: Program, checked: Checked, budget: Budget, form_done: int
    ) -> tuple[Credit, TuringRepair | None]:
        """`budget` is what the check of the answer left. It pays for checking repairs."""
        if checked.has_passed:
            return credit.for_form(form_done), None
        results = self._results(program, self._measured)
        by_words = self._by_words(results, form_done)
        inside = [is_right for case, is_right in results if case.expected is True]
        outside = [is_right for case, is_right in results if case.expected is False and case.word]
        if outside and not any(outside) and all(inside[1:]) and "extra" in checked.failures:
            return credit.for_guess("accepts every word"), None
        if inside and not any(inside) and len(machine.transitions) < _FEWEST_TRANSITIONS_OF_NO_GUESS:
            return credit.for_guess("accepts no word at all"), None
        repair = self._repair(machine, checked, budget) if checked.is_wrong else None
        earned = by_words
        if repair and not credit.is_mostly_corrections(len(repair.edits), repair.size):
            earned = credit.for_corrections(
                len(repair.edits), credit.sizing(repair.size, self.usual_size), self.strictness, form_done
            )
        if earned is by_words or earned.percent < by_words.percent:
            earned, repair = by_words, None
        if any(inside) and self._only_lists_words(machine, program):
            earned = credit.for_word_list(earned)
        return earned, repair

    def _only_lists_words(self, machine: TuringMachine, program: Program) -> bool:
        """Whether it never returns to a state, and so accepts none of the language's longest test words."""
        longer = [c for c in self.suite.cases if c.expected is True and len(c.word) > self.suite.length]
        if not longer or has_cycle((move.source, move.target) for move in machine.transitions):
            return False
        return not any(is_right for _, is_right in self._results(program, longer[-_MEASURED_OF_A_LENGTH:]))

    def _repair(self, machine: TuringMachine, checked: Checked, budget: Budget) -> TuringRepair | None:
        failed = [failure.case for fault, failure in checked.failures.items() if fault != "unfinished"]
        sample = list(dict.fromkeys([*failed, *self._sample]))
        most = credit.most_corrections(min(len(machine.transitions), self.usual_size))
        with budget.part(max(_VERIFYING_BUDGET, _VERIFYING_A_CASE * len(self.suite.cases))) as verifying:
            return find_repair(machine, self.suite, sample, most, Budget(SEARCHING_BUDGET), verifying)

    @cached_property
    def _sample(self) -> list[Case]:
        return sample_of(self.suite.cases, self.suite.alphabet)

    @cached_property
    def _measured(self) -> list[Case]:
        """A few cases of each short length on each side, and longer ones on a side that has few lengths."""
        groups: dict[tuple[bool, int], list[Case]] = defaultdict(list)
        for case in self.suite.cases:
            groups[case.expected is False, len(case.word)].append(case)
        lengths = {side: [n for other, n in groups if other == side] for side in (False, True)}
        return [
            case
            for (side, length), group in groups.items()
            if length <= self.suite.length or length in lengths[side][:3]
            for case in spread(group, _MEASURED_OF_A_LENGTH)
        ]

    def _results(self, program: Program, cases: Sequence[Case]) -> list[tuple[Case, bool]]:
        """Whether the machine is right on each case. Those that we cannot afford count as wrong."""
        budget, right = Budget(MEASURING_BUDGET), set()
        with suppress(BudgetSpentError):
            for case in cases:
                run = simulate(program, case.word, _MEASURING_STEPS, budget)
                if self.suite.fault_in(run, program, case.expected) is None:
                    right.add(case.word)
        return [(case, case.word in right) for case in cases]

    def _by_words(self, results: Sequence[tuple[Case, bool]], form_done: int) -> Credit:
        if results and isinstance(results[0][0].expected, tuple):
            unchanged = sum(case.expected == case.word for case, _ in results)
            commonest = max(Counter(case.expected for case, _ in results).values())
            return credit.for_outputs(
                fmean(right for _, right in results), max(unchanged, commonest) / len(results)
            )
        inside, outside = (
            [right for case, right in results if case.expected is side] for side in (True, False)
        )
        return credit.for_agreement(fmean(inside or [0]), fmean(outside or [0]), form_done)
