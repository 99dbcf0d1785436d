"""A best-first search over corrections, guided by the words that an automaton gets wrong."""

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

_RANKED_AGAIN, _KEPT = 5, 2
_MOST_CHECKS = 12
_LONGEST_SAMPLED = 40
_MOST_CONFLICTS = 8
# The search begins with this many words inside and outside the language, and adds those that catch it out.
_FIRST_WORDS = 14
_LEARNED_AT_ONCE = 3
# How many more words a correction may spoil than the most careful one did.
_SPOILING_ALLOWED = 2

# What each fault adds to an automaton's distance. A missing word counts less the more of it is read.
_MISSING, _UNREAD, _EXTRA, _CONFLICT = 40, 40, 120, 120
# A slip cuts the student's other moves off, and the correction that was meant brings them back into use.
_IDLE = 150
_CORRECTION = 300
# A move that was meant mostly looks like one of its neighbours.
_UNUSUAL = 30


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
    pda: Pda


def repair_pda(answer: Pda, known: Comparison, goal: PdaGoal, most: int, budget: Budget) -> Pda | None:
    """Find a right automaton at most `most` corrections away. `known` is the answer's own comparison."""
    found = None
    # Forgotten cases are a common slip and cheap to try, so they come first, and many can be found.
    for by_analogy, work in ((True, budget.left // 5), (False, budget.left)):
        with suppress(BudgetSpentError), budget.part(work) as part:
            search = _Search(answer, goal, part, by_analogy)
            search.learn(known)
            search.run(most)
        if found := search.found or found:
            most = len(corrections_between(answer, found)) - 1
    return found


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
    def __init__(self, answer: Pda, goal: PdaGoal, budget: Budget, by_analogy: bool) -> None:
        self._answer, self._goal, self._budget, self._by_analogy = answer, goal, budget, by_analogy
        inside, outside = (
            [w for w, belongs in goal.sample.items() if belongs == side] for side in (True, False)
        )
        self._words = {w: goal.sample[w] for w in (*inside[:_FIRST_WORDS], *outside[:_FIRST_WORDS])}
        self._shapes = set(map(_shape, answer.moves))
        self._seen = {_identity(answer)}
        self._checks_left = _MOST_CHECKS
        self.found: Pda | None = None

    def learn(self, comparison: Comparison) -> None:
        for word, belongs in ((comparison.missing, True), (comparison.extra, False)):
            if word is not None and len(word) <= _LONGEST_SAMPLED:
                self._words[word] = belongs

    def run(self, most: int) -> None:
        """Go on from the most promising automaton so far. A later step may undo or refine a correction."""
        queue = [_Ranked(0, self._answer)]
        while queue:
            pda, known = queue.pop(0).pda, self.found
            if len(corrections_between(self._answer, pda)) < most:
                queue = sorted((*queue, *self._best_neighbours(pda, most)), key=_by_distance)
            if self.found and self.found is not known:
                self._drop_needless_corrections(self.found)
                # Every single correction has been tried, so only a longer repair can be bettered.
                most = len(corrections_between(self._answer, self.found)) - 1
                if most < 2:
                    break

    def _best_neighbours(self, pda: Pda, most: int) -> list[_Ranked]:
        mistakes = dict(Trial(pda, self._budget).mistakes(self._words.items()))
        right = [word for word in self._words if word not in mistakes]
        # A new move can be a shortcut that mends a few words and leads nowhere, so those compete apart.
        changed, grown, allowed = list[_Ranked](), list[_Ranked](), len(right)
        for neighbour, trial in self._neighbours(pda, mistakes):
            count = len(corrections_between(self._answer, neighbour))
            spoiled = self._spoiled(trial, right, allowed if count < most else 0)
            if count > most or spoiled is None:
                continue
            allowed = min(allowed, spoiled + _SPOILING_ALLOWED)
            if self._is_right(neighbour, trial):
                self.found = neighbour
                return []
            if count < most:
                ranked = self._ranked(neighbour, trial, self._words)
                insort(grown if len(neighbour.moves) > len(pda.moves) else changed, ranked, key=_by_distance)
        return [*self._ranked_again(changed), *self._ranked_again(grown)]

    def _ranked(self, pda: Pda, trial: Trial, words: Mapping[Word, bool]) -> _Ranked:
        corrections = corrections_between(self._answer, pda)
        unusual = sum(_shape(move) not in self._shapes for move in pda.moves)
        distance = self._distance(pda, trial, words) + _IDLE * trial.idle_moves()
        return _Ranked(distance + _CORRECTION * len(corrections) + _UNUSUAL * unusual, pda)

    def _ranked_again(self, best: Sequence[_Ranked]) -> list[_Ranked]:
        """Tell the first few apart on the whole sample, and keep the best."""
        words = {**self._goal.sample, **self._words}
        again = (self._ranked(pda, Trial(pda, self._budget), words) for _, pda in best[:_RANKED_AGAIN])
        return sorted(again, key=_by_distance)[:_KEPT]

    def _neighbours(self, pda: Pda, mistakes: Mapping[Word, int]) -> Iterator[tuple[Pda, Trial]]:
        """The automata one correction away that do better on this one's first faults."""
        candidates = Candidates(pda, self._goal.alphabet, self._goal.pushes)
        extra = min((word for word, shortfall in mistakes.items() if not shortfall), key=len, default=None)
        if extra is not None:
            if self._by_analogy:
                return  # A new move takes no word away.
            run = best_run(pda, extra, self._budget)
            corrections = candidates.against(run.moves, run.configurations[-1].state)
            yield from self._tried(pda, corrections, lambda trial: trial.shortfall(extra) > 0)
        missing = min((word for word, shortfall in mistakes.items() if shortfall), key=len, default=None)
        if missing is not None:
            before = _progress(own := Trial(pda, self._budget), missing)
            propose = candidates.by_analogy if self._by_analogy else candidates.towards
            corrections = propose(missing, own.columns(missing))
            yield from self._tried(pda, corrections, lambda trial: _progress(trial, missing) < before)
        if self._goal.deterministic and (pair := next(competing_moves(pda), None)):
            yield from self._tried(pda, candidates.against(pair), lambda _: True)

    def _tried(
        self, pda: Pda, corrections: Iterator[PdaCorrection], helps: Callable[[Trial], bool]
    ) -> Iterator[tuple[Pda, Trial]]:
        for correction in corrections:
            self._budget.spend(6 + len(pda.moves) // 2)
            neighbour = correction.applied_to(pda)
            identity = _identity(neighbour)
            if identity not in self._seen and helps(trial := Trial(neighbour, self._budget)):
                self._seen.add(identity)
                yield neighbour, trial

    def _spoiled(self, trial: Trial, right: list[Word], allowed: int) -> int | None:
        """Count the words of `right` that are now wrong, or return None if there are more than allowed.

        Those move to the front of the list, since they are likely to catch the next correction out too.
        """
        wrong = list(islice(trial.mistakes((word, self._words[word]) for word in right), allowed + 1))
        for word, _ in wrong:
            right.remove(word)
            right.insert(0, word)
        return len(wrong) if len(wrong) <= allowed else None

    def _distance(self, pda: Pda, trial: Trial, words: Mapping[Word, bool]) -> int:
        return _CONFLICT * self._conflicts(pda) + sum(
            _MISSING + _UNREAD * shortfall // (1 + len(word)) if shortfall else _EXTRA
            for word, shortfall in trial.mistakes(words.items())
        )

    def _conflicts(self, pda: Pda) -> int:
        if not self._goal.deterministic:
            return 0
        self._budget.spend(len(pda.moves) ** 2 // 4)
        return len(list(islice(competing_moves(pda), _MOST_CONFLICTS)))

    def _is_right(self, pda: Pda, trial: Trial) -> bool:
        if next(trial.mistakes(self._words.items()), None) or self._conflicts(pda):
            return False
        if wrong := list(islice(trial.mistakes(self._goal.sample.items()), _LEARNED_AT_ONCE)):
            self._words |= {word: bool(shortfall) for word, shortfall in wrong}
            return False
        self._checks_left -= 1
        if self._checks_left < 0:
            raise BudgetSpentError
        self.learn(comparison := self._goal.check(pda))
        return comparison.equal is True

    def _drop_needless_corrections(self, right: Pda) -> None:
        corrections = corrections_between(self._answer, right)
        for dropped in list(corrections) if len(corrections) > 1 else ():
            pda = self._answer
            for correction in corrections:
                pda = pda if correction is dropped else correction.applied_to(pda)
            if self._is_right(pda, Trial(pda, self._budget)):
                self.found = pda
                corrections.remove(dropped)


def _by_distance(ranked: _Ranked) -> int:
    return ranked.distance


def _progress(trial: Trial, word: Word) -> tuple[int, int]:
    """Less is better. An ε-move gets no further in the word, but it can bring other moves within reach."""
    return trial.shortfall(word), trial.idle_moves()


def _shape(move: Move) -> object:
    return move.source, move.target, len(move.read), len(move.pop), len(move.push)


def _identity(pda: Pda) -> object:
    return pda.start, pda.accepting, frozenset(pda.moves)
