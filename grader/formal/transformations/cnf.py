"""Conversion to Chomsky normal form."""

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar
from grader.formal.symbols import nullable
from grader.formal.transformations.binarise import binarise
from grader.formal.transformations.epsilon_rules import remove_epsilon_rules
from grader.formal.transformations.stand_ins import isolate_terminals
from grader.formal.transformations.trace import Trace, or_default
from grader.formal.transformations.unit_rules import remove_unit_rules
from grader.formal.transformations.useless import remove_useless

_MOST_NULLABLE_IN_A_RULE = 4


def to_cnf(
    grammar: Grammar,
    *,
    keep_empty_word: bool = True,
    budget: Budget | None = None,
    trace: Trace | None = None,
) -> Grammar:
    """Every rule is A -> B C or A -> a, but for S -> ε where ε is kept. No symbol is useless."""
    grammar = simplify(grammar, keep_empty_word=keep_empty_word, budget=budget, trace=trace)
    return binarise(isolate_terminals(grammar, trace=trace), trace=trace)


def simplify(
    grammar: Grammar,
    *,
    keep_empty_word: bool = True,
    budget: Budget | None = None,
    trace: Trace | None = None,
) -> Grammar:
    """Remove ε-rules, unit rules and useless symbols. Each step can leave work only for those after it."""
    budget = or_default(budget)
    grammar = binarise_if_many_nullable(grammar, trace=trace)
    grammar = remove_epsilon_rules(grammar, keep_empty_word=keep_empty_word, budget=budget, trace=trace)
    # A reader expects every unit pair; the last step makes the result the same either way.
    grammar = remove_unit_rules(grammar, only_reachable=trace is None, budget=budget, trace=trace)
    return remove_useless(grammar, trace=trace)


def binarise_if_many_nullable(grammar: Grammar, *, trace: Trace | None = None) -> Grammar:
    """Keeps the removal of ε-rules linear, and leaves textbook grammars as they are."""
    vanishing = nullable(grammar)
    if any(sum(s in vanishing for s in rule.right) > _MOST_NULLABLE_IN_A_RULE for rule in grammar.rules):
        return binarise(grammar, trace=trace)
    return grammar
