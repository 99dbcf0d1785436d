"""The fewest corrections that give an NFA or a transition graph the right language, led by counterexamples.

Every repair removes a part of the path that accepts an extra word, and adds a part where some path on a
missing word stops. The search branches on those. A removal and an addition that share a source, and a label
or a target, are one correction.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import TypeAlias

from grader.formal.budget import Budget
from grader.formal.grammar import Word
from grader.formal.regular.automata import Automaton, State, Transition
from grader.formal.regular.repair.corrections import (
    Flag,
    Part,
    Repair,
    assembled,
    corrected,
    parts_of,
    replacing,
)
from grader.formal.regular.repair.target import START, Target

_Parts: TypeAlias = tuple[Part, ...]
_Pair: TypeAlias = tuple[State, int]
"""A state, with a class of the target or with a number of symbols read."""


class _Draft:
    """The answer with some corrections made."""

    def __init__(self, parts: list[Part], target: Target, budget: Budget) -> None:
        budget.spend(10 + 2 * len(parts))
        self.parts, self._target, self._budget = parts, target, budget
        self.starts: list[State] = []
        self.accepting: list[State] = []
        self._leaving: dict[State, list[Transition]] = defaultdict(list)
        self._entering: dict[State, list[Transition]] = defaultdict(list)
        for part in parts:
            if isinstance(part, Flag):
                (self.starts if part.role == "start" else self.accepting).append(part.state)
            else:
                self._leaving[part.source].append(part)
                self._entering[part.target].append(part)
        self._classes_at: dict[State, list[int]] = defaultdict(list)
        self._harmless: dict[_Pair, bool] = {}

    @cached_property
    def wrong_path(self) -> list[Part]:
        """The parts of a path that accepts an extra word. Empty if there is no such word."""
        came_by = self._walk([(state, START) for state in self.starts])
        for state, reached in came_by:
            self._classes_at[state].append(reached)
        pair = next(reversed(came_by), None)
        if pair is None or not self._accepts_wrongly(pair):
            return []
        path: list[Part] = [Flag("accepting", pair[0])]
        while step := came_by[pair]:
            pair = step[0]
            path.append(step[1])
        return list(dict.fromkeys([*path, Flag("start", pair[0])]))

    def is_harmless(self, part: Part) -> bool:
        """Whether no path that uses the new part once accepts an extra word. Needs an empty `wrong_path`."""
        if isinstance(part, Transition):
            pairs = [(part.target, self._target.after(part.label, c)) for c in self._classes_at[part.source]]
        elif part.role == "start":
            pairs = [(part.state, START)]
        else:
            return self._target.accepting.issuperset(self._classes_at[part.state])
        self._budget.spend(len(pairs))
        for pair in pairs:
            if pair not in self._harmless:
                self._harmless[pair] = not self._accepts_wrongly(next(reversed(self._walk([pair]))))
            if not self._harmless[pair]:
                return False
        return True

    def reached_on(self, word: Word) -> dict[_Pair, None]:
        found = [(state, 0) for state in self.starts]
        seen = dict.fromkeys(found)
        for state, read in found:
            self._budget.spend(1 + len(self._leaving[state]))
            for _, label, target in self._leaving[state]:
                further = read + len(label)
                if word[read:further] == label and (target, further) not in seen:
                    seen[target, further] = None
                    found.append((target, further))
        return seen

    def finishing(self, word: Word) -> set[_Pair]:
        """The places from which the rest of the word is accepted."""
        found = [(state, len(word)) for state in self.accepting]
        seen = set(found)
        for state, read in found:
            self._budget.spend(1 + len(self._entering[state]))
            for source, label, _ in self._entering[state]:
                before = read - len(label)
                if before >= 0 and word[before:read] == label and (source, before) not in seen:
                    seen.add((source, before))
                    found.append((source, before))
        return seen

    def accepts(self, word: Word) -> bool:
        reached = self.reached_on(word)
        return any((state, len(word)) in reached for state in self.accepting)

    def _accepts_wrongly(self, pair: _Pair) -> bool:
        return pair[1] not in self._target.accepting and pair[0] in self.accepting

    def _walk(self, found: list[_Pair]) -> dict[_Pair, tuple[_Pair, Transition] | None]:
        """Walk the product with the target. It ends at the first pair that accepts wrongly."""
        came_by: dict[_Pair, tuple[_Pair, Transition] | None] = {}
        pending: list[tuple[_Pair, tuple[_Pair, Transition] | None]] = [(pair, None) for pair in found]
        for pair, step in pending:
            if pair not in came_by:
                came_by[pair] = step
                if self._accepts_wrongly(pair):
                    break
                for edge in self._leaving[pair[0]]:
                    self._budget.spend(2 + len(edge.label))
                    pending.append(((edge.target, self._target.after(edge.label, pair[1])), (pair, edge)))
        return came_by


@dataclass(frozen=True)
class NfaSearch:
    target: Target
    longest_label: int
    several_starts: bool
    budget: Budget
    _missed: list[Word] = field(default_factory=list)
    """Words that some draft lacked. Trying them is much cheaper than the exact comparison."""

    def repairs(self, answer: Automaton, most: int) -> Iterator[Repair]:
        """Yield repairs of up to `most` corrections. Raises BudgetSpentError."""
        original = parts_of(answer)
        pending: list[tuple[_Parts, _Parts]] = [((), ())]
        seen = set()
        while pending:
            removed, added = pending.pop()
            if (key := frozenset(removed + added)) in seen:
                continue
            seen.add(key)
            parts = [*(part for part in original if part not in key), *added]
            draft = _Draft(parts, self.target, self.budget)
            if draft.wrong_path:
                changes = (((*removed, part), added) for part in draft.wrong_path if part not in added)
                pending += (change for change in changes if self._cost(*change) <= most)
            elif (word := self._missing_word(draft)) is not None:
                additions = self._additions(answer, draft, word, (removed, added), most)
                pending += reversed([(removed, (*added, part)) for part in additions])
            elif draft.starts:
                yield from self._tidied(answer, tuple(replacing(*pair) for pair in _paired(removed, added)))

    def _cost(self, removed: _Parts, added: _Parts) -> int:
        self.budget.spend(2 + 2 * len(removed) * len(added))
        return len(_paired(removed, added))

    def _missing_word(self, draft: _Draft) -> Word | None:
        word = next((word for word in self._missed if not draft.accepts(word)), None)
        if word is None:
            word = self.target.difference(assembled(draft.parts), self.budget).missing
            if word is not None:
                self._missed.append(word)
        return word

    def _additions(
        self, answer: Automaton, draft: _Draft, word: Word, made: tuple[_Parts, _Parts], most: int
    ) -> list[Part]:
        """The parts that could be the first new one on a path for the word, the most promising first."""
        removed, added = made
        taken, finishing = {*draft.parts, *removed}, draft.finishing(word)
        ends_the_word: dict[Part, bool] = {}
        for part, place in self._ways_on(answer, draft, word):
            self.budget.spend(2)
            if part not in taken:
                ends_the_word[part] = ends_the_word.get(part, False) or place is None or place in finishing
        spent = self._cost(removed, added)
        ranked = []
        for part, ends in ends_the_word.items():
            is_free = any(_is_one_correction(old, part) for old in removed)
            cost = self._cost(removed, (*added, part)) if is_free else spent + 1
            if cost > most or (cost == most == len(added) + 1 and not ends):
                continue
            # The harm may be undone by one more correction, or by giving up the part that this one replaces.
            # The second way is too costly to follow up in longer repairs.
            is_harmless = draft.is_harmless(part)
            if is_harmless or cost < most or most <= 2 or isinstance(part, Flag):
                ranked.append(((not is_harmless, cost, not ends), part))
        return [part for _, part in sorted(ranked, key=lambda entry: entry[0])]

    def _ways_on(self, answer: Automaton, draft: _Draft, word: Word) -> Iterator[tuple[Part, _Pair | None]]:
        """Each part that takes a path further, and where to. None is acceptance."""
        for state in answer.states:
            yield Flag("start", state), (state, 0)
        for source, read in draft.reached_on(word):
            if read == len(word):
                yield Flag("accepting", source), None
            ends = range(min(read + self.longest_label, len(word)), read - 1, -1)
            for further, state in product(ends, answer.states):
                if (state, further) != (source, read):
                    yield Transition(source, word[read:further], state), (state, further)

    def _tidied(self, answer: Automaton, repair: Repair) -> Iterator[Repair]:
        """Where a new part makes an old one needless, the old one was the slip, so replace it."""
        removed = {part for correction in repair for part in correction.removed}
        for index, correction in enumerate(repair):
            for old in () if correction.removed else parts_of(answer):
                self.budget.spend(2)
                if old not in removed and _is_one_correction(old, new := correction.added[0]):
                    tidier = (*repair[:index], replacing(old, new), *repair[index + 1 :])
                    if self.target.difference(corrected(answer, tidier), self.budget).equal:
                        yield from self._tidied(answer, tidier)
                        return
        if self.several_starts or len(corrected(answer, repair).starts) <= len(answer.starts):
            yield repair


def _is_one_correction(old: Part, new: Part) -> bool:
    if isinstance(old, Transition) and isinstance(new, Transition):
        return old.source == new.source and (old.label == new.label or old.target == new.target)
    return isinstance(old, Flag) and isinstance(new, Flag) and old.role == new.role == "start"


def _paired(removed: _Parts, added: _Parts) -> list[tuple[Part | None, Part | None]]:
    """Group the removals and additions into as few corrections as possible."""
    if not removed:
        return [(None, new) for new in added]
    old, others = removed[0], removed[1:]
    options: list[list[tuple[Part | None, Part | None]]] = [
        [(old, new), *_paired(others, added[:index] + added[index + 1 :])]
        for index, new in enumerate(added)
        if _is_one_correction(old, new)
    ]
    options.append([(old, None), *_paired(others, added)])
    return min(options, key=len)
