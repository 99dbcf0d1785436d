"""Edits that keep a given grammar apart from the rest of a closure construction."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.names import FreshVariables
from grader.formal.repair.edits import Edit

_MOST_USES = 4

Use = tuple[Rule, int]
"""A rule, and a position on its right side."""


def separations(grammar: Grammar, given: Sequence[Grammar], fresh: FreshVariables) -> Iterator[Edit]:
    """A variable has the rules of a given grammar and others too. The given ones move to a new variable.

    That mends a clash of names, and a star or union that was built on an old start variable.
    """
    for operand in reversed(given):
        for variable, own in operand.rules_of.items():
            if own and set(own) < set(grammar.rules_of.get(variable, ())):
                shared = {rule for other in given if other is not operand for rule in other.rules}
                gone = [rule for rule in own if rule not in shared]
                yield from _moves(grammar, own, gone, fresh.numbered(variable.name))


def _moves(grammar: Grammar, own: Sequence[Rule], gone: Sequence[Rule], new: Variable) -> Iterator[Edit]:
    """The new variable is reached from some of the old one's uses, or by a unit rule from it, or both."""
    old = own[0].left
    moved = [Rule(new, tuple(new if symbol == old else symbol for symbol in rule.right)) for rule in own]
    outside = (rule for rule in grammar.rules if rule.left != old)
    uses = [(rule, at) for rule in outside for at, symbol in enumerate(rule.right) if symbol == old]
    uses = uses[-_MOST_USES:]
    choices = (chosen for count in range(len(uses) + 1) for chosen in combinations(uses, count))
    for link, chosen in product(([], [Rule(old, (new,))]), choices):
        changed = {rule: _redirected(rule, chosen, new) for rule, _ in chosen}
        if gone and (link or changed):
            yield Edit((*gone, *changed), (*link, *changed.values(), *moved), "separate", (old,))


def _redirected(rule: Rule, uses: Sequence[Use], new: Variable) -> Rule:
    return Rule(rule.left, tuple(new if (rule, at) in uses else s for at, s in enumerate(rule.right)))
