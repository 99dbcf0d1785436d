"""CYK for many grammars at once, where each grammar has a subset of the same rules.

The grammars are numbered, and a set of them is a bit set. A rule's *guard* is the set of grammars that have
it. For each symbol, a cell holds the set of grammars in which that symbol derives the cell's word. "And" and
"or" on bit sets then do the work of ordinary CYK for all the grammars together.
"""

from collections import defaultdict
from collections.abc import Callable, Container, Hashable, Iterable
from typing import NamedTuple, TypeAlias

from grader.formal.budget import Budget
from grader.formal.grammar import Word

Grammars: TypeAlias = int
_Cell: TypeAlias = dict[Hashable, Grammars]

_BITS_PER_UNIT_OF_WORK = 5_000


class GuardedRule(NamedTuple):
    """A rule and the set of grammars that have it. Strings are terminals, and other symbols variables."""

    left: Hashable
    right: tuple[Hashable, ...]
    guard: Grammars


class _Tail(NamedTuple):
    """A variable added to split a long rule."""

    number: int


class GuardedParser:
    """Parses words in all the grammars. Cells are memoised by substring, so similar words share work.

    `everyone` is the set of all the grammars.
    """

    def __init__(
        self,
        rules: Iterable[GuardedRule],
        everyone: Grammars,
        budget: Budget,
        overrule: Callable[[Word, _Cell], _Cell] | None = None,
    ) -> None:
        """`overrule` sees each new cell, and gives the entries that longer words are to be parsed with."""
        self._everyone, self._budget, self._overrule = everyone, budget, overrule
        self._step = 2 + everyone.bit_length() // _BITS_PER_UNIT_OF_WORK
        short = self._binarised(rules)
        nullables = self._nullable(short)
        self._cells: dict[Word, _Cell] = {(): nullables}
        self._pairs: dict[Hashable, list[GuardedRule]] = defaultdict(list)
        # For each X, each A with a rule A -> X, or A -> X N or A -> N X for a nullable N, and its guard.
        self._unit_parents: dict[Hashable, list[tuple[Hashable, Grammars]]] = defaultdict(list)
        for rule in short:
            if len(rule.right) == 2:
                self._pairs[rule.right[0]].append(rule)
            for position, symbol in enumerate(rule.right):
                alone = everyone if len(rule.right) == 1 else nullables.get(rule.right[1 - position], 0)
                if alone := alone & rule.guard:
                    self._unit_parents[symbol].append((rule.left, alone))

    def deriving(self, symbol: Hashable, word: Word) -> Grammars:
        """Return the set of grammars in which the symbol derives the word."""
        return self.cell(word).get(symbol, 0)

    def cell(self, word: Word) -> _Cell:
        """For each symbol that derives the word in some grammar, the set of those grammars."""
        if word not in self._cells:
            for length in range(1, len(word) + 1):
                for start in range(len(word) - length + 1):
                    if (piece := word[start : start + length]) not in self._cells:
                        self._cells[piece] = self._new_cell(piece)
        return self._cells[word]

    def _new_cell(self, word: Word) -> _Cell:
        joined = self._joined(word)
        cell = self._with_unit_parents(dict(joined))
        if self._overrule is None:
            return cell
        fixed = self._overrule(word, cell)
        overruled = self._with_unit_parents(joined | fixed, fixed)
        return {symbol: grammars for symbol, grammars in overruled.items() if grammars}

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

    def _nullable(self, rules: list[GuardedRule]) -> _Cell:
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
        """Start the word's cell: its terminal for length 1, and otherwise each A with a fitting A -> B C."""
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

    def _with_unit_parents(self, cell: _Cell, fixed: Container[Hashable] = ()) -> _Cell:
        changed, steps = dict(cell), 0
        while changed:
            latest, changed = changed, {}
            for symbol, grammars in latest.items():
                unit_parents = self._unit_parents.get(symbol, ())
                steps += 1 + len(unit_parents)
                for parent, guard in unit_parents:
                    if (gained := grammars & guard) and parent not in fixed:
                        known = cell.get(parent, 0)
                        if (grown := known | gained) != known:
                            cell[parent] = changed[parent] = grown
            self._budget.spend(self._step * steps)
            steps = 0
        return cell
