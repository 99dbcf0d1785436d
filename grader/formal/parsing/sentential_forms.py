"""Which variables of a grammar derive a string of variables and terminals."""

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, SententialForm, Symbol, Variable
from grader.formal.parsing.guarded_cyk import GuardedParser, GuardedRule


class FormParser:
    """Parses sentential forms, by giving each variable A a new terminal of its own and a rule for it."""

    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        rules = [GuardedRule(left, tuple(map(_tagged, right)), 1) for left, right in grammar.rules]
        rules += [GuardedRule(variable, (_letter(variable),), 1) for variable in grammar.variables]
        self._parser = GuardedParser(rules, 1, budget)

    def derives(self, variable: Variable, form: SententialForm) -> bool:
        return bool(self._parser.deriving(variable, tuple(map(_letter, form))))


def _letter(symbol: Symbol) -> str:
    return f"V{symbol.name}" if isinstance(symbol, Variable) else f"t{symbol}"


def _tagged(symbol: Symbol) -> Symbol:
    return symbol if isinstance(symbol, Variable) else _letter(symbol)
