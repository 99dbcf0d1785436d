"""The FIRST and FOLLOW sets of a compiler course."""

from collections import defaultdict
from collections.abc import Mapping
from typing import TypeVar

from grader.formal.grammar import Grammar, Terminal, Variable
from grader.formal.symbols import nullable, reachable

Member = TypeVar("Member")


def first_sets(grammar: Grammar) -> dict[Variable, frozenset[Terminal]]:
    """Map each variable to the terminals that can begin a form derived from it.

    ε is never a member: use `nullable` for that.
    """
    nullables = nullable(grammar)
    first: dict[Variable, set[Terminal]] = {variable: set() for variable in grammar.variables}
    supersets = defaultdict(list)
    for left, right in grammar.rules:
        for symbol in right:
            if isinstance(symbol, Variable):
                supersets[symbol].append(left)
            else:
                first[left].add(symbol)
            if symbol not in nullables:
                break
    return _propagate(first, supersets)


def follow_sets(grammar: Grammar) -> dict[Variable, frozenset[Terminal | None]]:
    """Map each variable to the terminals that can come right after it in a sentential form.

    None stands for the end of the input, which textbooks write as $.
    """
    nullables, first, used = nullable(grammar), first_sets(grammar), reachable(grammar)
    follow: dict[Variable, set[Terminal | None]] = {variable: set() for variable in grammar.variables}
    follow[grammar.start].add(None)
    supersets = defaultdict(list)
    for left, right in (rule for rule in grammar.rules if rule.left in used):
        after: frozenset[Terminal] = frozenset()
        can_end = True
        for symbol in reversed(right):
            if isinstance(symbol, Variable):
                follow[symbol] |= after
                if can_end:
                    supersets[left].append(symbol)
            begins = first[symbol] if isinstance(symbol, Variable) else frozenset([symbol])
            after = after | begins if symbol in nullables else begins
            can_end = can_end and symbol in nullables
    return _propagate(follow, supersets)


def _propagate(
    sets: dict[Variable, set[Member]], supersets: Mapping[Variable, list[Variable]]
) -> dict[Variable, frozenset[Member]]:
    """Add each variable's set to the sets of `supersets[variable]`, until nothing changes."""
    pending = list(sets)
    while pending:
        variable = pending.pop()
        for superset in supersets.get(variable, ()):
            if not sets[variable] <= sets[superset]:
                sets[superset] |= sets[variable]
                pending.append(superset)
    return {variable: frozenset(members) for variable, members in sets.items()}
