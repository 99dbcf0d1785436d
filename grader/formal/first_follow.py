"""The FIRST and FOLLOW sets of a compiler course."""

from collections import defaultdict
from collections.abc import Mapping
from typing import TypeVar

from grader.formal.grammar import Grammar, Terminal, Variable
from grader.formal.symbols import nullable, reachable

Member = TypeVar("Member")


def first_sets(grammar: Grammar) -> dict[Variable, frozenset[Terminal]]:
    """The terminals that can begin a form derived from each variable. For ε, see `nullable`."""
    vanishing = nullable(grammar)
    first: dict[Variable, set[Terminal]] = {variable: set() for variable in grammar.variables}
    heirs = defaultdict(list)
    for left, right in grammar.rules:
        for symbol in right:
            if isinstance(symbol, Variable):
                heirs[symbol].append(left)
            else:
                first[left].add(symbol)
            if symbol not in vanishing:
                break
    return _inherited(first, heirs)


def follow_sets(grammar: Grammar) -> dict[Variable, frozenset[Terminal | None]]:
    """The terminals that can come right after each variable in a form derived from the start.

    None is the end of the input, which textbooks write as $.
    """
    vanishing, first, used = nullable(grammar), first_sets(grammar), reachable(grammar)
    follow: dict[Variable, set[Terminal | None]] = {variable: set() for variable in grammar.variables}
    follow[grammar.start].add(None)
    heirs = defaultdict(list)
    for left, right in (rule for rule in grammar.rules if rule.left in used):
        after: frozenset[Terminal] = frozenset()
        can_end = True
        for symbol in reversed(right):
            if isinstance(symbol, Variable):
                follow[symbol] |= after
                if can_end:
                    heirs[left].append(symbol)
            begins = first[symbol] if isinstance(symbol, Variable) else frozenset([symbol])
            after = after | begins if symbol in vanishing else begins
            can_end = can_end and symbol in vanishing
    return _inherited(follow, heirs)


def _inherited(
    sets: dict[Variable, set[Member]], heirs: Mapping[Variable, list[Variable]]
) -> dict[Variable, frozenset[Member]]:
    """Pass each variable's members on to its heirs until nothing changes."""
    pending = list(sets)
    while pending:
        variable = pending.pop()
        for heir in heirs.get(variable, ()):
            if not sets[variable] <= sets[heir]:
                sets[heir] |= sets[variable]
                pending.append(heir)
    return {variable: frozenset(members) for variable, members in sets.items()}
