"""Replacing terminals by new variables, such as A1 with the one rule A1 -> a."""

from string import ascii_lowercase

from grader.formal.grammar import Grammar, Rule, Symbol, Terminal, Variable
from grader.formal.names import FreshVariables
from grader.formal.transformations.trace import Trace, rewrite


def isolate_terminals(grammar: Grammar, *, trace: Trace | None = None) -> Grammar:
    """Replace the terminals in every right side of two or more symbols, for Chomsky normal form."""
    return rewrite(grammar, _with_stand_ins(grammar, spared=0), "isolate-terminals", trace)


def replace_later_terminals(grammar: Grammar, *, trace: Trace | None = None) -> Grammar:
    """Replace every terminal that is not first in its right side, for Greibach normal form."""
    return rewrite(grammar, _with_stand_ins(grammar, spared=1), "replace-later-terminals", trace)


def _with_stand_ins(grammar: Grammar, spared: int) -> list[Rule]:
    """Replace the terminals after the first `spared` symbols, in right sides of two or more symbols."""
    fresh = FreshVariables(grammar)
    stand_ins: dict[Terminal, Variable] = {}

    def replace(symbol: Symbol) -> Variable:
        if isinstance(symbol, Variable):
            return symbol
        if symbol not in stand_ins:
            # A1 for a, since a plain A may be the name of a variable that an earlier step removed.
            is_letter = len(symbol) == 1 and symbol in ascii_lowercase
            stand_ins[symbol] = fresh.numbered(symbol.upper() if is_letter else "T")
        return stand_ins[symbol]

    rules = [
        Rule(left, (*right[:spared], *map(replace, right[spared:])) if len(right) > 1 else right)
        for left, right in grammar.rules
    ]
    return rules + [Rule(variable, (terminal,)) for terminal, variable in stand_ins.items()]
