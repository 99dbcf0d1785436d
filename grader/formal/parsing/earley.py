"""Earley's recogniser, for long words.

Unlike CYK, it tries a variable only at the positions where a rule predicts it. That is far quicker on a
grammar that counts, whose hundreds of variables all derive much the same words.
"""

from collections import defaultdict
from heapq import heappop, heappush
from typing import TypeAlias

from grader.formal.bit_sets import members
from grader.formal.budget import Budget
from grader.formal.grammar import Word
from grader.formal.numbered import NumberedGrammar, Right

_Goal: TypeAlias = tuple[int, int]
"""The number of letters left in the word, and a symbol that is wanted there."""


def recognises(grammar: NumberedGrammar, word: Word, budget: Budget) -> bool:
    if not word or grammar.start is None:
        return not word and grammar.has_empty_word
    return bool(_Chart(grammar, word, budget).fill((len(word), grammar.start)) & 1)


class _Chart:
    """Earley's chart. A position in the word is given as the number of letters left after it.

    For each goal, `_ends` is the bit set of the positions at which its symbol can end.
    """

    def __init__(self, grammar: NumberedGrammar, word: Word, budget: Budget) -> None:
        self._grammar, self._word, self._budget = grammar, word, budget
        self._ends: dict[_Goal, int] = {}
        self._waiting: dict[_Goal, list[tuple[_Goal, Right]]] = defaultdict(list)
        # New ends that the waiting rules have not seen yet. Goals near the end of the word are handled
        # first, so that few are handled twice.
        self._new_ends: dict[_Goal, int] = {}
        self._queue: list[_Goal] = []

    def fill(self, root: _Goal) -> int:
        self._enqueue(root, 0)
        while self._queue:
            goal = heappop(self._queue)
            new = self._new_ends.pop(goal)
            if goal not in self._ends:
                self._ends[goal] = 0
                self._predict(goal)
            if new := new & ~self._ends[goal]:
                self._ends[goal] |= new
                for parent, rest in self._waiting[goal].copy():
                    self._advance(parent, rest, new)
        return self._ends[root]

    def _predict(self, goal: _Goal) -> None:
        left, symbol = goal
        for right in self._grammar.rules[symbol]:
            self._expect(goal, right, left)

    def _expect(self, parent: _Goal, form: Right, left: int) -> None:
        """Match the first symbol of `form`, the rest of the parent's rule, with `left` letters remaining."""
        self._budget.spend(5)
        symbol, terminals = form[0], self._grammar.terminals
        if self._grammar.shortest[symbol] > left:
            return
        if symbol < len(terminals):
            if terminals[symbol] == self._word[-left]:
                self._advance(parent, form[1:], 1 << left - 1)
            return
        self._waiting[left, symbol].append((parent, form[1:]))
        if (ends := self._ends.get((left, symbol))) is None:
            self._enqueue((left, symbol), 0)
        elif ends:
            self._advance(parent, form[1:], ends)

    def _advance(self, parent: _Goal, rest: Right, ends: int) -> None:
        self._budget.spend(3)
        if rest:
            for left in members(ends):
                self._expect(parent, rest, left)
        else:
            self._enqueue(parent, ends)

    def _enqueue(self, goal: _Goal, ends: int) -> None:
        if goal not in self._new_ends:
            self._budget.spend(8)
            heappush(self._queue, goal)
        self._new_ends[goal] = self._new_ends.get(goal, 0) | ends
