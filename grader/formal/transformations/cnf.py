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
    """Convert to Chomsky normal form, with no useless symbols.

    Every rule is A -> B C or A -> a. The exception is S -> ε, when the language has ε and keeps it.
    """
    grammar = simplify(grammar, keep_empty_word=keep_empty_word, budget=budget, trace=trace)
    return binarise(isolate_terminals(grammar, trace=trace), trace=trace)


def simplify(
    grammar: Grammar,
    *,
    keep_empty_word: bool = True,
    budget: Budget | None = None,
    trace: Trace | None = None,
) -> Grammar:
    """Remove ε-rules, then unit rules, then useless symbols. In this order no step undoes an earlier one."""
    budget = or_default(budget)
    grammar = binarise_if_many_nullable(grammar, trace=trace)
    grammar = remove_epsilon_rules(grammar, keep_empty_word=keep_empty_word, budget=budget, trace=trace)
    # A trace lists every unit pair. Without one, skip the unreachable variables: the last step drops them.
    grammar = remove_unit_rules(grammar, only_reachable=trace is None, budget=budget, trace=trace)
    return remove_useless(grammar, trace=trace)


def binarise_if_many_nullable(grammar: Grammar, *, trace: Trace | None = None) -> Grammar:
    """Binarise if some rule has many nullable variables, since removing ε-rules is exponential in those."""
    nullables = nullable(grammar)
    if any(sum(s in nullables for s in rule.right) > _MOST_NULLABLE_IN_A_RULE for rule in grammar.rules):
        return binarise(grammar, trace=trace)
    return grammar
