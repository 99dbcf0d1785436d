"""Edits of one rule, and a sieve that tries a word on thousands of them at once."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import prod
from typing import NamedTuple

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Rule, Symbol, Variable, Word
from grader.formal.parsing.guarded_cyk import Grammars, GuardedParser, GuardedRule

# In the sieve's grammar, numbers stand for the new rule: 0 for all of it, n for its nth symbol.
_NEW_RULE = 0
_BITS_PER_UNIT_OF_WORK = 10_000


class Edit(NamedTuple):
    """An addition, a removal, or with both rules a change."""

    removed: Rule | None
    added: Rule | None

    def applied_to(self, grammar: Grammar) -> Grammar:
        kept = (rule for rule in grammar.rules if rule != self.removed)
        return Grammar(grammar.start, (*kept, self.added) if self.added else tuple(kept))


class Family(NamedTuple):
    """The edits that remove this rule, if any, and add one with a symbol from each pool.

    The first pool is for the left side. With no pools, nothing is added.
    """

    removed: Rule | None
    pools: tuple[Sequence[Symbol], ...] = ()

    @property
    def size(self) -> int:
        return prod(map(len, self.pools))

    def member(self, number: int) -> Edit:
        """Return the edit with this number.

        The number is read in mixed radix, with a digit for each pool. The first pool's is the lowest digit.
        """
        symbols = []
        for pool in self.pools:
            number, choice = divmod(number, len(pool))
            symbols.append(pool[choice])
        if not symbols:
            return Edit(self.removed, None)
        assert isinstance(symbols[0], Variable)
        return Edit(self.removed, Rule(symbols[0], tuple(symbols[1:])))

    def choices(self) -> Iterator[tuple[int, Symbol, Grammars]]:
        """Each position and symbol, with the members that have that symbol there."""
        everyone, run = (1 << self.size) - 1, 1
        for position, pool in enumerate(self.pools):
            # Runs of members with the pool's first symbol, repeated once every period.
            period = run * len(pool)
            with_first = everyone // ((1 << period) - 1) * ((1 << run) - 1)
            for choice, symbol in enumerate(pool):
                yield position, symbol, with_first << choice * run
            run = period


class Sieve:
    """Iterating gives, in order, the edits that have passed every word so far."""

    def __init__(self, grammar: Grammar, families: Sequence[Family], budget: Budget) -> None:
        self._start = grammar.start
        self._families = [family for family in families if family.size]
        self._offsets = [0, *accumulate(family.size for family in self._families)]
        self._everyone = self._passed = (1 << self._offsets[-1]) - 1
        self._parser = GuardedParser(self._guarded_rules(grammar, budget), self._everyone, budget)

    def __iter__(self) -> Iterator[Edit]:
        while self._passed:
            lowest = self._passed & -self._passed
            self._passed ^= lowest
            number = lowest.bit_length() - 1
            index = bisect_right(self._offsets, number) - 1
            yield self._families[index].member(number - self._offsets[index])

    def require(self, word: Word, *, derived: bool) -> None:
        if self._passed:
            deriving = self._parser.deriving(self._start, word)
            self._passed &= deriving if derived else ~deriving

    def _guarded_rules(self, grammar: Grammar, budget: Budget) -> Iterator[GuardedRule]:
        longest = max((len(family.pools) - 1 for family in self._families), default=0)
        removing: dict[Rule | None, Grammars] = defaultdict(int)
        # The symbol None stands past the end of a shorter right side.
        having: dict[tuple[int, Symbol | None], Grammars] = defaultdict(int)
        for family, offset, end in zip(self._families, self._offsets, self._offsets[1:], strict=False):
            budget.spend((3 + end // _BITS_PER_UNIT_OF_WORK) * (10 + longest + sum(map(len, family.pools))))
            members = (1 << end) - (1 << offset)
            removing[family.removed] |= members
            for position, symbol, chosen in family.choices():
                having[position, symbol] |= chosen << offset
            for position in range(max(1, len(family.pools)), longest + 1):
                having[position, None] |= members

        for rule in grammar.rules:
            yield GuardedRule(*rule, self._everyone ^ removing[rule])
        yield GuardedRule(_NEW_RULE, tuple(range(1, longest + 1)), self._everyone)
        for (position, choice), guard in having.items():
            if position == 0:
                yield GuardedRule(choice, (_NEW_RULE,), guard)
            else:
                yield GuardedRule(position, () if choice is None else (choice,), guard)
