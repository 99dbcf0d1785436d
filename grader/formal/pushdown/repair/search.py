"""A beam search over corrections, guided by the words that an automaton gets wrong."""

from bisect import insort
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.comparing.comparison import Comparison
from grader.formal.grammar import Terminal, Word
from grader.formal.pushdown.automata import Move, Pda, Stack
from grader.formal.pushdown.determinism import competing_moves
from grader.formal.pushdown.repair.candidates import Candidates
from grader.formal.pushdown.repair.corrections import MoveCorrection, PdaCorrection, corrections_between
from grader.formal.pushdown.repair.sample import Trial
from grader.formal.pushdown.runs import best_run

_BEAM = 4
_MOST_CHECKS = 12
_LONGEST_SAMPLED = 40
_MOST_CONFLICTS = 8
# What each fault adds to an automaton's distance. A missing word counts less the more of it is read.
_MISSING, _UNREAD, _EXTRA, _CONFLICT = 40, 40, 20, 60


@dataclass(frozen=True)
class PdaGoal:
    """What a repair must reach. `sample` only guides the search, and `check` has the last word."""

    alphabet: Sequence[Terminal]
    sample: Mapping[Word, bool]
    check: Callable[[Pda], Comparison]
    deterministic: bool = False
    pushes: Sequence[Stack] = ()


class _Ranked(NamedTuple):
    distance: int
    order: int
    pda: Pda


def repair_pda(answer: Pda, known: Comparison, goal: PdaGoal, most: int, budget: Budget) -> Pda | None:
    """Find a right automaton at most `most` corrections away. `known` is the answer's own comparison."""
    search = _Search(answer, goal, budget)
    search.learn(known)
    with suppress(BudgetSpentError):
        search.run(most)
    return search.found


def needed_moves(pda: Pda, sample: Mapping[Word, bool], budget: Budget) -> list[Move]:
    """The moves that cannot be dropped without losing a word of the sample, as far as the budget goes."""
    members, needed = [(word, True) for word, belongs in sample.items() if belongs], []
    with suppress(BudgetSpentError):
        for move in pda.moves:
            without = MoveCorrection(move, None).applied_to(pda)
            if next(Trial(without, budget).mistakes(members), None):
                needed.append(move)
            else:
                pda = without
    return needed


class _Search:
    def __init__(self, answer: Pda, goal: PdaGoal, budget: Budget) -> None:
        self._answer, self._goal, self._budget = answer, goal, budget
        self._sample = dict(goal.sample)
        self._seen = {_identity(answer)}
        self._checks_left = _MOST_CHECKS
        self.found: Pda | None = None

    def learn(self, comparison: Comparison) -> None:
        for word, belongs in ((comparison.missing, True), (comparison.extra, False)):
            if word is not None and len(word) <= _LONGEST_SAMPLED:
                self._sample[word] = belongs

    def run(self, most: int) -> None:
        beam = [self._answer]
        for _ in range(most):
            best: list[_Ranked] = []
            for pda in beam:
                for neighbour, trial in self._neighbours(pda):
                    bound = best[-1].distance if len(best) == _BEAM else None
                    distance = self._distance(neighbour, trial, bound)
                    if distance == 0 and self._is_right(neighbour):
                        self.found = neighbour
                        self._drop_needless_corrections(neighbour)
                        return
                    # Automata at one distance mostly have the same faults, so one of them is enough.
                    if distance is not None and all(distance != other.distance for other in best):
                        insort(best, _Ranked(distance, len(self._seen), neighbour))
                        del best[_BEAM:]
            beam = [ranked.pda for ranked in best]

    def _neighbours(self, pda: Pda) -> Iterator[tuple[Pda, Trial]]:
        """The automata one correction away that do better on this one's first faults."""
        own, candidates = Trial(pda, self._budget), Candidates(pda, self._goal.alphabet, self._goal.pushes)
        mistakes = list(own.mistakes(self._sample.items()))
        extra = next((word for word, shortfall in mistakes if not shortfall), None)
        if extra is not None:
            run = best_run(pda, extra, self._budget)
            corrections = candidates.against(run.moves, run.configurations[-1].state)
            yield from self._tried(pda, corrections, lambda trial: trial.shortfall(extra) > 0)
        for word, shortfall in islice((mistake for mistake in mistakes if mistake[1]), 1):
            corrections = candidates.towards(word, own.columns(word))
            yield from self._tried(pda, corrections, _gets_further(word, shortfall))
        if self._goal.deterministic and (pair := next(competing_moves(pda), None)):
            yield from self._tried(pda, candidates.against(pair), lambda _: True)

    def _tried(
        self, pda: Pda, corrections: Iterator[PdaCorrection], helps: Callable[[Trial], bool]
    ) -> Iterator[tuple[Pda, Trial]]:
        for correction in corrections:
            self._budget.spend(6 + len(pda.moves) // 2)
            neighbour = correction.applied_to(pda)
            if (identity := _identity(neighbour)) not in self._seen and helps(
                trial := Trial(neighbour, self._budget)
            ):
                self._seen.add(identity)
                yield neighbour, trial

    def _distance(self, pda: Pda, trial: Trial, bound: int | None) -> int | None:
        """How wrong the automaton is on the sample, or None once that reaches `bound`."""
        distance = 0
        if self._goal.deterministic:
            self._budget.spend(len(pda.moves) ** 2 // 4)
            distance = _CONFLICT * len(list(islice(competing_moves(pda), _MOST_CONFLICTS)))
        for word, belongs in self._sample.items():
            if bound is not None and distance >= bound:
                return None
            self._budget.spend(2 + len(word) // 3)
            shortfall = trial.shortfall(word)
            if belongs and shortfall:
                distance += _MISSING + _UNREAD * shortfall // (1 + len(word))
            elif not belongs and not shortfall:
                distance += _EXTRA
        return distance

    def _is_right(self, pda: Pda) -> bool:
        self._checks_left -= 1
        if self._checks_left < 0:
            raise BudgetSpentError
        self.learn(comparison := self._goal.check(pda))
        return comparison.equal is True

    def _drop_needless_corrections(self, right: Pda) -> None:
        corrections = corrections_between(self._answer, right)
        for dropped in list(corrections) if len(corrections) > 2 else ():
            pda = self._answer
            for correction in corrections:
                pda = pda if correction is dropped else correction.applied_to(pda)
            if self._distance(pda, Trial(pda, self._budget), 1) == 0 and self._is_right(pda):
                self.found = pda
                corrections.remove(dropped)


def _gets_further(word: Word, shortfall: int) -> Callable[[Trial], bool]:
    return lambda trial: trial.shortfall(word) < shortfall


def _identity(pda: Pda) -> object:
    return pda.start, pda.accepting, frozenset(pda.moves)
