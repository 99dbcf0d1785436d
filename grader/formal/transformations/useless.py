"""Removal of useless symbols."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from grader.formal.grammar import Grammar, Rule
from grader.formal.symbols import generating_rounds, reachable_rounds, restricted_to, variables_in, witnesses
from grader.formal.transformations.trace import Marked, Trace, record, rewrite


def remove_useless(grammar: Grammar, *, trace: Trace | None = None) -> Grammar:
    """Remove the non-generating variables, then the unreachable ones.

    The order matters: the first step can make more variables unreachable.
    """
    return remove_unreachable(remove_nongenerating(grammar, trace=trace), trace=trace)


def remove_nongenerating(grammar: Grammar, *, trace: Trace | None = None) -> Grammar:
    rounds = generating_rounds(grammar)
    record(trace, Marked("generating", grammar, rounds))
    kept = restricted_to(grammar, frozenset(witnesses(rounds)))
    return rewrite(grammar, kept.rules, "remove-nongenerating", trace)


def remove_unreachable(grammar: Grammar, *, trace: Trace | None = None) -> Grammar:
    rounds = reachable_rounds(grammar)
    record(trace, Marked("reachable", grammar, rounds))
    kept = {grammar.start, *witnesses(rounds)}
    return rewrite(grammar, (r for r in grammar.rules if r.left in kept), "remove-unreachable", trace)


def without_dead_ends(rules: Iterable[Rule]) -> list[Rule]:
    """Drop each rule that uses a variable with no rules, and repeat until there is no such rule."""
    kept = dict.fromkeys(rules)
    counts = Counter(rule.left for rule in kept)
    uses = defaultdict(list)
    for rule in kept:
        for variable in variables_in(rule):
            uses[variable].append(rule)
    dead = [variable for variable in uses if counts[variable] == 0]
    for variable in dead:
        for rule in uses[variable]:
            if rule in kept:
                del kept[rule]
                counts[rule.left] -= 1
                if counts[rule.left] == 0:
                    dead.append(rule.left)
    return list(kept)
