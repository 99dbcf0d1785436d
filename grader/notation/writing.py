"""Grammars in the plain notation. Whatever is written here reads back as the same thing."""

import re
from collections.abc import Sequence

from grader.formal.grammar import Grammar, Rule, Symbol, Terminal, Variable

EPSILON = "ε"


def write_grammar(grammar: Grammar) -> str:
    """A line for each variable that has rules, the start first, with no final line break."""
    return "\n".join(
        f"{write_symbol(variable)} -> {' | '.join(write_form(rule.right) for rule in rules)}"
        for variable, rules in grammar.rules_of.items()
        if rules
    )


def write_rule(rule: Rule) -> str:
    return f"{write_symbol(rule.left)} -> {write_form(rule.right)}"


def write_form(form: Sequence[Symbol]) -> str:
    return " ".join(map(write_symbol, form)) or EPSILON


def write_word(word: Sequence[Terminal]) -> str:
    """Compact, for use in a sentence: spaces appear only when some terminal is longer than a character."""
    return ("" if all(len(terminal) == 1 for terminal in word) else " ").join(word) or EPSILON


def write_symbol(symbol: Symbol) -> str:
    if isinstance(symbol, Variable):
        return symbol.name if re.fullmatch(r"[A-Z]\w*'*", symbol.name) else f"<{symbol.name}>"
    return symbol if re.fullmatch(r"[a-z0-9+\-*()\[\]=!?]", symbol) else f"'{symbol}'"
