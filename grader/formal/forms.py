"""The forms that a grammar can be asked to have, such as CNF, and the rules that break each."""

from collections.abc import Callable, Collection, Iterator
from typing import Literal, NamedTuple

from grader.formal.first_follow import first_sets
from grader.formal.grammar import Grammar, Rule, Symbol, Variable
from grader.formal.symbols import (
    generating,
    is_unit,
    nullable,
    reachable,
    start_is_on_right,
    useless,
    variables_in,
)
from grader.formal.transformations.left_recursion import left_recursive_rules

Form = Literal[
    "cnf",
    "gnf",
    "s-grammar",
    "no-epsilon",
    "no-unit",
    "no-useless",
    "no-left-recursion",
    "right-linear",
    "left-linear",
    "unambiguous",
    "no-start-on-right",
    "no-long",
    "no-mixed",
    "no-nongenerating",
    "no-unreachable",
    "left-factored",
]
EPSILON_FREE_FORMS: frozenset[Form] = frozenset({"cnf", "gnf", "s-grammar", "no-epsilon"})

Reason = Literal[
    "epsilon",
    "epsilon-start-on-right",
    "unit",
    "long",
    "mixed",
    "variable-first",
    "later-terminal",
    "same-first-terminal",
    "same-beginning",
    "nongenerating",
    "unreachable",
    "cut-off",
    "direct-recursion",
    "hidden-recursion",
    "indirect-recursion",
    "variable-not-last",
    "variable-not-first",
    "start-on-right",
]


class Fault(NamedTuple):
    """A rule that breaks a form, the reason, and the symbol at fault if there is one."""

    rule: Rule
    reason: Reason
    symbol: Symbol | None = None


def faults(grammar: Grammar, form: Form) -> list[Fault]:
    """List the ways in which the grammar breaks the form. A rule can have several faults.

    The list for "unambiguous" is always empty. Ambiguity is undecidable and belongs to no single rule, so
    `find_ambiguity` searches for it separately.
    """
    return [fault for check in _CHECKS[form] for fault in check(grammar)]


def has_forms(grammar: Grammar, forms: Collection[Form]) -> bool:
    return not any(faults(grammar, form) for form in forms)


def _epsilon_rules(grammar: Grammar) -> Iterator[Fault]:
    for rule in grammar.rules:
        if not rule.right and rule.left != grammar.start:
            yield Fault(rule, "epsilon", rule.left)
        elif not rule.right and start_is_on_right(grammar):
            yield Fault(rule, "epsilon-start-on-right", rule.left)


def _unit_rules(grammar: Grammar) -> Iterator[Fault]:
    return (Fault(rule, "unit", rule.right[0]) for rule in grammar.rules if is_unit(rule))


def _long_rules(grammar: Grammar) -> Iterator[Fault]:
    return (Fault(rule, "long") for rule in grammar.rules if len(rule.right) > 2)


def _mixed_rules(grammar: Grammar) -> Iterator[Fault]:
    for rule in grammar.rules:
        if len(rule.right) > 1 and (terminals := [s for s in rule.right if isinstance(s, str)]):
            yield Fault(rule, "mixed", terminals[0])


def _not_greibach(grammar: Grammar) -> Iterator[Fault]:
    for rule in grammar.rules:
        if rule.right and isinstance(rule.right[0], Variable):
            yield Fault(rule, "variable-first", rule.right[0])
        if terminals := [symbol for symbol in rule.right[1:] if isinstance(symbol, str)]:
            yield Fault(rule, "later-terminal", terminals[0])


def _same_first_terminal(grammar: Grammar) -> Iterator[Fault]:
    seen = set()
    for rule in grammar.rules:
        if rule.right and isinstance(rule.right[0], str):
            if (rule.left, rule.right[0]) in seen:
                yield Fault(rule, "same-first-terminal", rule.right[0])
            seen.add((rule.left, rule.right[0]))


def _same_beginning(grammar: Grammar) -> Iterator[Fault]:
    """It looks through variables, or S -> A | B with A -> a b and B -> a c would pass for factored."""
    first, nullables = first_sets(grammar), nullable(grammar)
    seen: dict[Variable, set[str]] = {variable: set() for variable in grammar.variables}
    for rule in grammar.rules:
        beginnings: set[str] = set()
        for symbol in rule.right:
            beginnings |= first[symbol] if isinstance(symbol, Variable) else {symbol}
            if symbol not in nullables:
                break
        if shared := beginnings & seen[rule.left]:
            yield Fault(rule, "same-beginning", min(shared))
        seen[rule.left] |= beginnings


def _nongenerating(grammar: Grammar) -> Iterator[Fault]:
    productive = generating(grammar)
    for rule in grammar.rules:
        if nongenerating := [variable for variable in variables_in(rule) if variable not in productive]:
            yield Fault(rule, "nongenerating", nongenerating[0])


def _unreachable(grammar: Grammar) -> Iterator[Fault]:
    reached = reachable(grammar)
    return (Fault(rule, "unreachable", rule.left) for rule in grammar.rules if rule.left not in reached)


def _useless(grammar: Grammar) -> Iterator[Fault]:
    """Find the useless rules. "cut-off" means reachable, but only through rules that derive no word."""
    known = {fault.rule: fault for fault in (*_unreachable(grammar), *_nongenerating(grammar))}
    useless_variables = useless(grammar)
    for rule in grammar.rules:
        if rule in known:
            yield known[rule]
        elif rule.left in useless_variables:
            yield Fault(rule, "cut-off", rule.left)


def _left_recursion(grammar: Grammar) -> Iterator[Fault]:
    for rule, position in left_recursive_rules(grammar).items():
        symbol = rule.right[position]
        if position > 0:
            yield Fault(rule, "hidden-recursion", symbol)
        else:
            yield Fault(rule, "direct-recursion" if symbol == rule.left else "indirect-recursion", symbol)


def _not_right_linear(grammar: Grammar) -> Iterator[Fault]:
    for rule in grammar.rules:
        if early := [symbol for symbol in rule.right[:-1] if isinstance(symbol, Variable)]:
            yield Fault(rule, "variable-not-last", early[0])


def _not_left_linear(grammar: Grammar) -> Iterator[Fault]:
    for rule in grammar.rules:
        if late := [symbol for symbol in rule.right[1:] if isinstance(symbol, Variable)]:
            yield Fault(rule, "variable-not-first", late[0])


def _start_on_right(grammar: Grammar) -> Iterator[Fault]:
    return (Fault(r, "start-on-right", grammar.start) for r in grammar.rules if grammar.start in r.right)


_CHECKS: dict[Form, list[Callable[[Grammar], Iterator[Fault]]]] = {
    "cnf": [_epsilon_rules, _unit_rules, _mixed_rules, _long_rules],
    "gnf": [_epsilon_rules, _not_greibach],
    "s-grammar": [_epsilon_rules, _not_greibach, _same_first_terminal],
    "no-epsilon": [_epsilon_rules],
    "no-unit": [_unit_rules],
    "no-useless": [_useless],
    "no-left-recursion": [_left_recursion],
    "right-linear": [_not_right_linear],
    "left-linear": [_not_left_linear],
    "unambiguous": [],
    "no-start-on-right": [_start_on_right],
    "no-long": [_long_rules],
    "no-mixed": [_mixed_rules],
    "no-nongenerating": [_nongenerating],
    "no-unreachable": [_unreachable],
    "left-factored": [_same_beginning],
}
