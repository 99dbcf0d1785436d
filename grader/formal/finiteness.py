"""Whether a language is empty, and whether it is finite."""

from collections import defaultdict

from grader.formal.components import components
from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.symbols import generating, variables_in
from grader.formal.transformations.useless import remove_useless


def is_empty(grammar: Grammar) -> bool:
    return grammar.start not in generating(grammar)


def is_finite(grammar: Grammar) -> bool:
    return pumping_rule(grammar) is None


def pumping_rule(grammar: Grammar) -> tuple[Rule, int] | None:
    """A useful rule A -> α B β and the position of B, where B leads back to A and αβ derives more than ε."""
    grammar = remove_useless(grammar)
    solid = derive_nonempty(grammar)
    uses = {
        v: [used for rule in rules for used in variables_in(rule)] for v, rules in grammar.rules_of.items()
    }
    cycle = components(uses)
    for rule in grammar.rules:
        weights = [isinstance(symbol, str) or symbol in solid for symbol in rule.right]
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
    """The variables that derive a word other than ε, in a grammar with no useless symbols."""
    users = defaultdict(list)
    for rule in grammar.rules:
        for symbol in rule.right:
            users[symbol].append(rule.left)
    found = set()
    pending = [variable for terminal in grammar.terminals for variable in users[terminal]]
    while pending:
        variable = pending.pop()
        if variable not in found:
            found.add(variable)
            pending.extend(users[variable])
    return frozenset(found)
