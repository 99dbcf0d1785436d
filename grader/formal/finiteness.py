"""Whether a language is empty, and whether it is finite."""

from collections import defaultdict

from grader.formal.components import components, reachable_from
from grader.formal.grammar import Grammar, Rule, Symbol, Variable
from grader.formal.symbols import generating, variables_in
from grader.formal.transformations.useless import remove_useless


def is_empty(grammar: Grammar) -> bool:
    return grammar.start not in generating(grammar)


def is_finite(grammar: Grammar) -> bool:
    return pumping_rule(grammar) is None


def pumping_rule(grammar: Grammar) -> tuple[Rule, int] | None:
    """Find a rule that makes the language infinite, or None if it is finite.

    Returns a useful rule A -> α B β and the position of B, where B derives a form with A in it and αβ derives
    a word other than ε.
    """
    grammar = remove_useless(grammar)
    nonempty = derive_nonempty(grammar)
    uses = {
        v: [used for rule in rules for used in variables_in(rule)] for v, rules in grammar.rules_of.items()
    }
    cycle = components(uses)
    for rule in grammar.rules:
        weights = [isinstance(symbol, str) or symbol in nonempty for symbol in rule.right]
        total = sum(weights)
        for position, symbol in enumerate(rule.right):
            if (
                isinstance(symbol, Variable)
                and cycle[symbol] == cycle[rule.left]
                and total > weights[position]
            ):
                return rule, position
    return None


def derive_nonempty(grammar: Grammar) -> frozenset[Variable]:
    """Return the variables that derive a word other than ε. The grammar must have no useless symbols."""
    users: dict[Symbol, list[Symbol]] = defaultdict(list)
    for rule in grammar.rules:
        for symbol in rule.right:
            users[symbol].append(rule.left)
    found = reachable_from(grammar.terminals, users)
    return frozenset(symbol for symbol in found if isinstance(symbol, Variable))
