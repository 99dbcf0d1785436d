"""CYK for many grammars at once, where each is a choice among the same rules.

The grammars are numbered, and a set of them is a bit set. A rule's guard is the set of grammars that have it,
and a cell holds, for each symbol, the set of grammars in which that symbol derives the cell's word. "And"
and "or" on bit sets then do the work of ordinary CYK for all the grammars in one go.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple, TypeAlias

from grader.formal.budget import Budget
from grader.formal.grammar import Word

Grammars: TypeAlias = int
_Cell: TypeAlias = dict[Hashable, Grammars]

_BITS_PER_UNIT_OF_WORK = 5_000


class GuardedRule(NamedTuple):
    """A symbol that is a string is a terminal."""

    left: Hashable
    right: tuple[Hashable, ...]
    guard: Grammars


class _Tail(NamedTuple):
    """Stands for the end of a long rule."""

    number: int


class GuardedParser:
    """Cells are remembered by their words, so words that share a piece share its cost."""

    def __init__(self, rules: Iterable[GuardedRule], everyone: Grammars, budget: Budget) -> None:
        self._everyone, self._budget = everyone, budget
        self._step = 2 + everyone.bit_length() // _BITS_PER_UNIT_OF_WORK
        short = self._binarised(rules)
        vanishing = self._vanishing(short)
        self._cells: dict[Word, _Cell] = {(): vanishing}
        self._pairs: dict[Hashable, list[GuardedRule]] = defaultdict(list)
        # The variables that derive whatever a symbol does: by a unit rule, or beside a nullable variable.
        self._heirs: dict[Hashable, list[tuple[Hashable, Grammars]]] = defaultdict(list)
        for rule in short:
            if len(rule.right) == 2:
                self._pairs[rule.right[0]].append(rule)
            for position, symbol in enumerate(rule.right):
                alone = everyone if len(rule.right) == 1 else vanishing.get(rule.right[1 - position], 0)
                if alone := alone & rule.guard:
                    self._heirs[symbol].append((rule.left, alone))

    def deriving(self, symbol: Hashable, word: Word) -> Grammars:
        """The grammars in which the symbol derives the word."""
        for length in range(1, len(word) + 1):
            for start in range(len(word) - length + 1):
                if (piece := word[start : start + length]) not in self._cells:
                    self._cells[piece] = self._with_heirs(self._joined(piece))
        return self._cells[word].get(symbol, 0)

    def _binarised(self, rules: Iterable[GuardedRule]) -> list[GuardedRule]:
        short: dict[tuple[Hashable, tuple[Hashable, ...]], Grammars] = defaultdict(int)
        tails: dict[tuple[Hashable, ...], _Tail] = {}
        for left, right, guard in rules:
            self._budget.spend(self._step * 4 * (1 + len(right)))
            pair = right[-2:]
            for symbol in reversed(right[:-2]):
                tail = tails.setdefault(pair, _Tail(len(tails)))
                short[tail, pair] = self._everyone
                pair = (symbol, tail)
            short[left, pair] |= guard
        return [GuardedRule(left, right, guard) for (left, right), guard in short.items()]

    def _vanishing(self, rules: list[GuardedRule]) -> _Cell:
        cell: _Cell = {}
        growing = True
        while growing:
            growing = False
            self._budget.spend(self._step * len(rules))
            for left, right, guard in rules:
                for symbol in right:
                    guard &= cell.get(symbol, 0)
                if guard and guard & ~cell.get(left, 0):
                    cell[left] = cell.get(left, 0) | guard
                    growing = True
        return cell

    def _joined(self, word: Word) -> _Cell:
        """What derives the word from two shorter pieces, or is the word."""
        if len(word) == 1:
            return {word[0]: self._everyone}
        cell: _Cell = {}
        steps = 0
        for middle in range(1, len(word)):
            seconds = self._cells[word[middle:]]
            for first, with_first in self._cells[word[:middle]].items():
                rules = self._pairs.get(first, ())
                steps += 1 + len(rules)
                for left, (_, second), guard in rules:
                    if second in seconds and (found := with_first & seconds[second] & guard):
                        cell[left] = cell.get(left, 0) | found
        self._budget.spend(self._step * steps)
        return cell

    def _with_heirs(self, cell: _Cell) -> _Cell:
        changed = dict(cell)
        while changed:
            latest, changed = changed, {}
            for symbol, grammars in latest.items():
                heirs = self._heirs.get(symbol, ())
                self._budget.spend(self._step * (1 + len(heirs)))
                for heir, guard in heirs:
                    known = cell.get(heir, 0)
                    if (grown := known | grammars & guard) != known:
                        cell[heir] = changed[heir] = grown
        return cell
