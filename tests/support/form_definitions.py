"""The forms of a grammar, written from their textbook definitions with no code from the product."""

import re

from grader.formal.grammar import Variable


def broken_forms(grammar, forms):
    """Those of the forms that the grammar is not in."""
    return [form for form in forms if not DEFINITIONS[form](grammar)]


def _every_right_side(pattern):
    """A check of each right side's shape, spelled with V for a variable and t for a terminal."""

    def shape(right):
        return "".join("V" if isinstance(symbol, Variable) else "t" for symbol in right)

    return lambda grammar: all(re.fullmatch(pattern, shape(right)) for _, right in grammar.rules)


def _start_on_no_right_side(grammar):
    return all(grammar.start not in right for _, right in grammar.rules)


def _epsilon_free(grammar):
    """No ε-rule, except S -> ε for a start that is on no right side."""
    erased = {left for left, right in grammar.rules if not right}
    return not erased or (erased == {grammar.start} and _start_on_no_right_side(grammar))


def _chomsky(grammar):
    return _epsilon_free(grammar) and _every_right_side("VV|t|")(grammar)


def _greibach(grammar):
    return _epsilon_free(grammar) and _every_right_side("tV*|")(grammar)


def _s_grammar(grammar):
    beginnings = {(left, right[:1]) for left, right in grammar.rules}
    return _greibach(grammar) and len(beginnings) == len(grammar.rules)


def _deriving_from(symbols, rules):
    """The symbols, and the variables that derive a string of them."""
    found = set(symbols)
    while new := {left for left, right in rules if found.issuperset(right)} - found:
        found |= new
    return found


def _reached(sources, edges):
    """The sources, and what a path of edges leads to from them."""
    found = set(sources)
    while new := {target for source, target in edges if source in found} - found:
        found |= new
    return found


def _all_generating(grammar):
    used = {symbol for left, right in grammar.rules for symbol in (left, *right)}
    terminals = {symbol for symbol in used if not isinstance(symbol, Variable)}
    return used == _deriving_from(terminals, grammar.rules)


def _all_reachable(grammar):
    edges = {(left, symbol) for left, right in grammar.rules for symbol in right}
    return {left for left, _ in grammar.rules} <= _reached([grammar.start], edges)


def _no_left_recursion(grammar):
    """No A ⇒+ A α."""
    nullable = _deriving_from([], grammar.rules)
    begins = {
        (left, symbol)
        for left, right in grammar.rules
        for position, symbol in enumerate(right)
        if nullable.issuperset(right[:position])
    }
    return not any(left in _reached([first], begins) for left, first in begins)


def _left_factored(grammar):
    """No two rules of a variable derive forms that begin with the same terminal."""
    nullable = _deriving_from([], grammar.rules)

    def openers(right):
        return [symbol for position, symbol in enumerate(right) if nullable.issuperset(right[:position])]

    begins = {(left, symbol) for left, right in grammar.rules for symbol in openers(right)}
    choices = [
        (left, symbol)
        for left, right in grammar.rules
        for symbol in _reached(openers(right), begins)
        if not isinstance(symbol, Variable)
    ]
    return len(choices) == len(set(choices))


DEFINITIONS = {
    "cnf": _chomsky,
    "gnf": _greibach,
    "s-grammar": _s_grammar,
    "no-epsilon": _epsilon_free,
    "no-unit": _every_right_side("|t|..+"),
    "no-useless": lambda grammar: _all_generating(grammar) and _all_reachable(grammar),
    "no-left-recursion": _no_left_recursion,
    "right-linear": _every_right_side("t*V?"),
    "left-linear": _every_right_side("V?t*"),
    "no-start-on-right": _start_on_no_right_side,
    "no-long": _every_right_side(".?.?"),
    "no-mixed": _every_right_side("t|V*"),
    "no-nongenerating": _all_generating,
    "no-unreachable": _all_reachable,
    "left-factored": _left_factored,
}
