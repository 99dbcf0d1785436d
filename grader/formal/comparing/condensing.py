"""Shrinking a grammar by undoing substitutions, so that a proof can handle it.

Substitution replaces a rule A -> α B γ by the rules A -> α β γ, one for each rule B -> β. It can turn ten
rules into a Greibach normal form of thousands. It keeps the language of every variable, and each step here is
a substitution or the exact reverse of one.
"""

from collections import defaultdict
from contextlib import suppress
from typing import TypeAlias

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.components import postorder
from grader.formal.grammar import Grammar, Rule, SententialForm, Symbol, Variable

_Rights: TypeAlias = dict[SententialForm, None]
"""An ordered set."""


def condense(grammar: Grammar, budget: Budget) -> Grammar:
    """Return a smaller grammar for the same language. It stops shrinking when the budget runs out."""
    meant = _stand_ins(grammar)
    rights = {
        variable: dict.fromkeys(tuple([meant.get(s, s) for s in rule.right]) for rule in rules)
        for variable, rules in grammar.rules_of.items()
        if variable not in meant or variable == grammar.start
    }
    with suppress(BudgetSpentError):
        while _fold_all(rights, budget):
            pass
    return Grammar(grammar.start, tuple(Rule(left, right) for left in rights for right in rights[left]))


def _stand_ins(grammar: Grammar) -> dict[Symbol, Symbol]:
    """Map each variable whose only rule is A -> X to the symbol X, following chains of such rules."""
    only: dict[Symbol, SententialForm] = {
        variable: rules[0].right
        for variable, rules in grammar.rules_of.items()
        if len(rules) == 1 and len(rules[0].right) == 1
    }
    meant: dict[Symbol, Symbol] = {}
    for symbol in postorder(only):
        if symbol in only:
            meant[symbol] = meant.get(only[symbol][0], only[symbol][0])
    return meant


def _fold_all(rights: dict[Variable, _Rights], budget: Budget) -> bool:
    """Try to fold each variable into the others, those with most rules first. Return whether any folded."""
    beginning_with: dict[SententialForm, dict[Variable, None]] = defaultdict(dict)
    for variable, own in rights.items():
        budget.spend(2 * len(own))
        for right in own:
            beginning_with[right[:1]][variable] = None
    changed = False
    for inner in sorted(rights, key=lambda variable: -len(rights[variable])):
        if len(rights[inner]) > 1:
            sample = max(rights[inner], key=len)
            for outer in beginning_with[sample[:1]]:
                if outer != inner:
                    changed |= _fold(rights[outer], inner, rights[inner], sample, budget)
    return changed


def _fold(rights: _Rights, inner: Variable, heads: _Rights, sample: SententialForm, budget: Budget) -> bool:
    """Undo the substitution of `inner` in `rights`, and return whether anything changed.

    `heads` are the right sides of `inner`, and `sample` is one of them. Where `rights` has β γ for every head
    β, those right sides are replaced by the one `inner` γ.
    """
    budget.spend(5 + len(rights))
    changed = False
    for tail in [right[len(sample) :] for right in rights if right[: len(sample)] == sample]:
        budget.spend(len(heads) * (2 + (len(sample) + len(tail)) // 8))
        if all(head + tail in rights for head in heads):
            for head in heads:
                del rights[head + tail]
            rights[inner, *tail] = None
            changed = True
    return changed
