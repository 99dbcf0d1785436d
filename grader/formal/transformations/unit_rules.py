"""Removal of unit rules."""

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.symbols import is_unit, unit_closure, unit_rules, variables_in
from grader.formal.transformations.trace import Paired, Trace, or_default, record, rewrite
from grader.formal.transformations.useless import without_dead_ends


def remove_unit_rules(
    grammar: Grammar,
    *,
    only_reachable: bool = False,
    budget: Budget | None = None,
    trace: Trace | None = None,
) -> Grammar:
    """Remove unit rules: for each unit pair (A, B), give A all of B's other rules. Cycles are allowed.

    `only_reachable` skips the variables that the result cannot reach, such as the links of a long chain.
    """
    budget = or_default(budget)
    units = unit_rules(grammar)
    proper = {v: [rule for rule in rules if not is_unit(rule)] for v, rules in grammar.rules_of.items()}
    cost = {v: 1 + len(units[v]) + sum(len(rule.right) for rule in proper[v]) for v in grammar.variables}

    closures: dict[Variable, list[Variable]] = {}
    pending = [grammar.start] if only_reachable else list(grammar.variables)
    while pending:
        variable = pending.pop()
        if variable not in closures:
            closure = closures[variable] = list(unit_closure(units, variable))
            budget.spend(sum(cost[member] for member in closure))
            if only_reachable:
                pending.extend(v for member in closure for rule in proper[member] for v in variables_in(rule))

    closures = {variable: closures[variable] for variable in grammar.variables if variable in closures}
    record(trace, Paired(closures))
    rules = (Rule(a, rule.right) for a, closure in closures.items() for b in closure for rule in proper[b])
    return rewrite(grammar, without_dead_ends(rules), "remove-units", trace)
