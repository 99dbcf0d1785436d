"""Edits of a grammar, each of which a marker would count as one correction."""

from collections.abc import Iterable, Sequence
from math import prod
from typing import Literal, NamedTuple, TypeAlias

from grader.formal.grammar import Grammar, Rule, Symbol, Variable


class Edit(NamedTuple):
    """The rules that go and those that come. Any after the first that come define new helper variables.

    | `sort`      | Does                                                 | `symbols`                |
    |-------------|------------------------------------------------------|--------------------------|
    | `rule`      | Adds, removes or changes one rule                    |                          |
    | `rename`    | Replaces a symbol wherever it stands                 | The old and the new one  |
    | `stand-in`  | Puts a new stand-in where a variable served as one   | That variable, a terminal |
    | `unnest`    | Moves the middle of a recursion out to one side      | The recursive variable   |
    | `separate`  | Gives one given grammar's rules their own variable   | The variable that had them |
    | `start`     | Makes another variable the start                     | That variable            |
    | `new-start` | Adds a start with the old one's rules and an ε-rule  | The new start            |
    """

    removed: tuple[Rule, ...]
    added: tuple[Rule, ...]
    sort: Literal["rule", "rename", "stand-in", "unnest", "separate", "start", "new-start"] = "rule"
    symbols: tuple[Symbol, ...] = ()

    def applied_to(self, grammar: Grammar) -> Grammar:
        start = self.symbols[0] if self.sort in ("start", "new-start") else grammar.start
        assert isinstance(start, Variable)
        return Grammar(start, (*(rule for rule in grammar.rules if rule not in self.removed), *self.added))


Plan: TypeAlias = tuple[Edit, ...]
Pools: TypeAlias = tuple[Sequence[Symbol], ...]


def applied(plan: Iterable[Edit], grammar: Grammar) -> Grammar:
    for edit in plan:
        grammar = edit.applied_to(grammar)
    return grammar


class Family(NamedTuple):
    """The edits that remove this rule, if any, and add one with a symbol from each pool.

    The first pool is for the left side. With no pools, nothing is added.
    """

    removed: Rule | None
    pools: Pools = ()

    @property
    def size(self) -> int:
        return prod(map(len, self.pools))

    def member(self, number: int) -> Edit:
        """Members are numbered like digits, with the choice from the first pool as the lowest digit."""
        removed = (self.removed,) if self.removed else ()
        symbols = []
        for pool in self.pools:
            number, choice = divmod(number, len(pool))
            symbols.append(pool[choice])
        if not symbols:
            return Edit(removed, ())
        assert isinstance(symbols[0], Variable)
        return Edit(removed, (Rule(symbols[0], tuple(symbols[1:])),))
