"""Searches for a few corrections after which a Turing machine passes all its tests.

A repair must change the run on the shortest word that fails, so only edits on that run are tried. They are
scored on a small sample of words, and a beam of the best is extended. Two slips on one path leave every word
wrong until both are mended, so an edit also scores for bringing more of the machine's transitions into use.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.turing.checking import Case, Checked, Suite, check
from grader.formal.turing.edits import Situation, TuringEdit, joined, large_edits, small_edits
from grader.formal.turing.machine import TuringMachine
from grader.formal.turing.program import Program
from grader.formal.turing.simulator import simulate

_BEAM, _ALIKE = 10, 3
_EDIT_COST, _TRIAL_COST = 70, 15


class TuringRepair(NamedTuple):
    edits: tuple[TuringEdit, ...]
    size: int
    """How many of the corrected machine's transitions some test uses."""


class _Trial(NamedTuple):
    is_right: bool
    consulted: set[int]


@dataclass
class _Candidate:
    before: TuringMachine
    edits: tuple[TuringEdit, ...]
    program: Program
    trials: list[_Trial]  # One for each case of the sample.

    @cached_property
    def machine(self) -> TuringMachine:
        machine = self.before
        for edit in self.edits:
            machine = edit.applied_to(machine)
        return machine


def find_repair(
    machine: TuringMachine,
    suite: Suite,
    sample: Sequence[Case],
    most: int,
    searching: Budget,
    verifying: Budget,
) -> TuringRepair | None:
    """Find up to `most` corrections. `sample` has short cases, of which the machine fails some."""
    with suppress(BudgetSpentError):
        return _RepairSearch(machine, suite, sample, searching, verifying).run(most)
    return None


class _RepairSearch:
    def __init__(
        self,
        machine: TuringMachine,
        suite: Suite,
        sample: Sequence[Case],
        searching: Budget,
        verifying: Budget,
    ) -> None:
        self._suite, self._budget, self._verifying = suite, searching, verifying
        self._sample = sorted(sample, key=lambda case: len(case.word))
        self._root = _Candidate(machine, (), Program(machine, suite.alphabet), [])
        self._written = set(self._root.program.actions)
        self._seen: set[frozenset[TuringEdit]] = set()

    def run(self, most: int) -> TuringRepair | None:
        beam = [self._root]
        for depth in range(most):
            children: list[_Candidate] = []
            for parent in beam:
                for child in self._children(parent, with_large=depth == 0):
                    if self._is_right(child) and (repair := self._verified(child)):
                        return repair
                    children.append(child)
            beam = self._best(children)
        return None

    def _children(self, parent: _Candidate, *, with_large: bool) -> Iterator[_Candidate]:
        if self._is_right(parent):
            return
        failed = [index for index, trial in enumerate(parent.trials) if not trial.is_right]
        # A word to reject is put right by almost any edit that breaks its run, so it tells less.
        focus = next((index for index in failed if self._sample[index].expected is not False), failed[0])
        situations = [parent.program.situation(key) for key in sorted(parent.trials[focus].consulted)]
        symbols = parent.program.symbols
        yield from self._promising(parent, focus, small_edits(parent.machine, situations, symbols))
        if with_large:
            with suppress(BudgetSpentError), self._budget.part(self._budget.left // 4) as part:
                yield from self._complete(parent, situations, part)

    def _promising(self, parent: _Candidate, focus: int, edits: Iterable[TuringEdit]) -> Iterator[_Candidate]:
        """Yield the edited machines that get the focus right, or get further on it."""
        case, reached = self._sample[focus], len(parent.trials[focus].consulted & self._written)
        for edit in edits:
            program = self._edited(parent, edit, self._budget)
            trial = self._try(program, case, self._budget)
            if not trial.is_right and (
                case.expected is False or len(trial.consulted & self._written) <= reached
            ):
                continue
            edits_so_far = joined(parent.edits, edit)
            if (name := frozenset(edits_so_far)) not in self._seen:
                self._seen.add(name)
                if trials := self._retried(parent, edit, program):
                    yield _Candidate(self._root.machine, edits_so_far, program, trials)

    def _complete(
        self, parent: _Candidate, situations: list[Situation], budget: Budget
    ) -> Iterator[_Candidate]:
        """Yield the large edits that get the whole sample right. They are too many to score."""
        order = [
            case
            for _, case in sorted(
                zip(parent.trials, self._sample, strict=False), key=lambda pair: pair[0].is_right
            )
        ]
        for edit in large_edits(parent.machine, situations, parent.program.symbols):
            program = self._edited(parent, edit, budget)
            failed = next((case for case in order if not self._try(program, case, budget).is_right), None)
            if failed is None:
                yield _Candidate(self._root.machine, joined(parent.edits, edit), program, [])
            else:
                order.insert(0, order.pop(order.index(failed)))

    def _edited(self, parent: _Candidate, edit: TuringEdit, budget: Budget) -> Program:
        size = len(parent.machine.transitions)
        if edit.switched is None:
            budget.spend(_EDIT_COST + size // 4)
            return parent.program.edited(edit.removed, edit.added)
        budget.spend(_EDIT_COST * size)
        return Program(edit.applied_to(parent.machine), self._suite.alphabet)

    def _retried(self, parent: _Candidate, edit: TuringEdit, program: Program) -> list[_Trial]:
        """Try the cases that the edit can change. Give up, with [], once it has spoilt several."""
        keys = {program.key_of(move.source, move.read) for move in (edit.removed, edit.added) if move}
        trials, spoilt = [], 0
        self._budget.spend(2 * len(parent.trials))
        for case, old in zip(self._sample, parent.trials, strict=False):
            new = old if keys and keys.isdisjoint(old.consulted) else self._try(program, case, self._budget)
            trials.append(new)
            spoilt += old.is_right and not new.is_right
            if spoilt > len(self._sample) // 8:
                return []
        return trials

    def _try(self, program: Program, case: Case, budget: Budget) -> _Trial:
        # A tight limit, since many edits make a machine loop. Verification allows the full number of steps.
        limit = min(self._suite.steps, 60 + 4 * (len(case.word) + 1) ** 2)
        budget.spend(_TRIAL_COST)
        run = simulate(program, case.word, limit, budget, seek_loops=False)
        fault = self._suite.fault_in(run, program, case.expected)
        may_loop = fault == "unfinished" and case.expected is False and not self._suite.must_halt
        return _Trial(fault is None or may_loop, run.consulted)

    def _is_right(self, candidate: _Candidate) -> bool:
        """Whether it gets the sample right, with the cases that were added since it was made."""
        later = self._sample[len(candidate.trials) :]
        candidate.trials += [self._try(candidate.program, case, self._budget) for case in later]
        return all(trial.is_right for trial in candidate.trials)

    def _verified(self, candidate: _Candidate) -> TuringRepair | None:
        """Check it as an answer is checked. A word that it fails joins the sample."""
        program = Program(candidate.machine, self._suite.alphabet)
        checked: Checked = check(program, self._suite, self._verifying)
        if checked.has_passed:
            return TuringRepair(
                candidate.edits, sum(len(program.actions.get(key, ())) for key in checked.used)
            )
        if not checked.failures:
            raise BudgetSpentError
        self._sample += [failure.case for failure in checked.failures.values()]
        return None

    def _best(self, candidates: list[_Candidate]) -> list[_Candidate]:
        """The best by errors and transitions in use, and by errors alone. Few may have the same score."""
        scored: dict[tuple[float, int], list[_Candidate]] = {}
        for candidate in candidates:
            self._is_right(candidate)
            self._budget.spend(10 * len(self._sample))
            scored.setdefault((self._errors(candidate), self._unused(candidate)), []).append(candidate)
        by_both = sorted(scored, key=lambda score: score[0] + 2 * score[1] / max(1, len(self._written)))
        best = dict.fromkeys((*by_both[:_BEAM], *sorted(scored)[: _BEAM // 2]))
        return [scored[score][n] for n in range(_ALIKE) for score in best if n < len(scored[score])][
            : 2 * _BEAM
        ]

    def _errors(self, candidate: _Candidate) -> float:
        """The share of errors on the words to reject, plus that on the others."""
        sides: dict[bool, list[bool]] = {}
        for case, trial in zip(self._sample, candidate.trials, strict=True):
            sides.setdefault(case.expected is False, []).append(trial.is_right)
        return sum(side.count(False) / len(side) for side in sides.values())

    def _unused(self, candidate: _Candidate) -> int:
        pairs = zip(self._sample, candidate.trials, strict=True)
        return len(
            self._written.difference(
                *(trial.consulted for case, trial in pairs if case.expected is not False)
            )
        )
