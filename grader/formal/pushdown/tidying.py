"""Simplifies the grammar of a pushdown automaton towards one that a person would write.

Proofs succeed between grammars of like shape. Every step here keeps the language.
"""

from collections import Counter
from contextlib import suppress
from typing import TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.grammar import Grammar, Rule, SententialForm, Symbol, Variable
from grader.formal.transformations.useless import remove_unreachable

_Rules: TypeAlias = dict[Symbol, list[SententialForm]]

_LONGEST_INLINED = 12
_MOST_ENDINGS_MOVED = 12


def tidy(grammar: Grammar, budget: Budget) -> Grammar:
    """Merge variables with like rules and substitute those with one, until done or the budget is spent."""
    with suppress(BudgetSpentError):
        while True:
            before = len(grammar.rules)
            grammar = _inlined(grammar, budget)
            grammar = _merged(grammar, budget)
            if len(grammar.rules) >= before:
                break
    return grammar


def with_endings_moved_out(grammar: Grammar, budget: Budget) -> Grammar:
    """Where all of a variable's words end alike, write that ending after each use of the variable instead.

    A triple's words end with the symbol that is read on popping. Moved out, that symbol stands in one rule
    with the symbol that was read on pushing: A -> ) | ( A A becomes A -> ε | ( A ) A.
    """
    with suppress(BudgetSpentError):
        for _ in range(_MOST_ENDINGS_MOVED):
            rules = _rules(grammar, budget)
            endings = dict.fromkeys(right[-1] for rights in rules.values() for right in rights if right)
            groups = ((end, _ending_in(end, rules, grammar.start, budget)) for end in endings)
            end, group = next(((end, group) for end, group in groups if group), ("", set()))
            if not group:
                break
            for left, rights in rules.items():
                longer = [_substituted(right, {v: (v, end) for v in right if v in group}) for right in rights]
                rules[left] = [right[:-1] for right in longer] if left in group else longer
            grammar = _grammar(grammar.start, rules)
    return tidy(grammar, budget)


def _ending_in(end: Symbol, rules: _Rules, start: Variable, budget: Budget) -> set[Symbol]:
    """The largest set of variables whose rules all end in `end` or in one of the set."""
    group = {left for left, rights in rules.items() if left not in (start, end) and all(rights)}
    while True:
        budget.spend(len(rules) + sum(len(rules[left]) for left in group))
        kept = {left for left in group if all(r[-1] == end or r[-1] in group for r in rules[left])}
        if kept == group:
            return group
        group = kept


def _inlined(grammar: Grammar, budget: Budget) -> Grammar:
    """Substitute each variable that has one short rule, or is used only once and as a whole right side."""
    rules, start = _rules(grammar, budget), grammar.start
    uses = Counter(symbol for rule in grammar.rules for symbol in rule.right)
    meant: dict[Symbol, SententialForm] = {}
    # Variables come after their first user, so going backwards settles most chains in one pass.
    for left in reversed(rules):
        rights: list[SententialForm] = []
        for right in rules[left]:
            is_sole_use = len(right) == 1 and uses[right[0]] == 1 and right[0] not in (left, start)
            rights += rules.get(right[0], [right]) if is_sole_use else [right]
        rules[left] = rights = list(dict.fromkeys(_substituted(right, meant) for right in rights))
        budget.spend(sum(map(len, rights)))
        if len(rights) == 1 and len(rights[0]) <= _LONGEST_INLINED and left not in (start, *rights[0]):
            meant[left] = rights[0]
    rules = {left: [_substituted(right, meant) for right in rights] for left, rights in rules.items()}
    if len(rules[start]) == 1 and len(only := rules[start][0]) == 1 and isinstance(only[0], Variable):
        start = only[0]
    return _grammar(start, rules)


def _merged(grammar: Grammar, budget: Budget) -> Grammar:
    """Merge the variables that no rule tells apart, as the states of a DFA are merged in minimising it."""
    rules = _rules(grammar, budget)
    leader: dict[Symbol, Symbol] = dict.fromkeys(rules, grammar.start)
    while True:
        budget.spend(2 * len(grammar.rules))
        first: dict[object, Symbol] = {}
        refined = {
            left: first.setdefault(
                (leader[left], frozenset(tuple([leader.get(s, s) for s in right]) for right in rights)), left
            )
            for left, rights in rules.items()
        }
        if refined == leader:
            break
        leader = refined
    merged = {left: [tuple(leader.get(s, s) for s in r) for r in rules[left]] for left in first.values()}
    return _grammar(grammar.start, merged)


def _substituted(right: SententialForm, meant: dict[Symbol, SententialForm]) -> SententialForm:
    return tuple([part for symbol in right for part in meant.get(symbol, (symbol,))])


def _rules(grammar: Grammar, budget: Budget) -> _Rules:
    budget.spend(sum(4 + len(rule.right) for rule in grammar.rules))
    return {left: [rule.right for rule in rules] for left, rules in grammar.rules_of.items()}


def _grammar(start: Variable, rules: _Rules) -> Grammar:
    lefts = (left for left in rules if isinstance(left, Variable))
    kept = (Rule(left, right) for left in lefts for right in rules[left] if right != (left,))
    return remove_unreachable(Grammar(start, tuple(kept)))
