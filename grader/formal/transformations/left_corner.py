"""The left-corner transform of Rosenkrantz and Lewis, which removes left recursion at a polynomial cost."""

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Rule, SententialForm, Variable
from grader.formal.names import FreshVariables
from grader.formal.symbols import variables_in
from grader.formal.transformations.trace import Trace, or_default, rewrite


def left_corner_transform(
    grammar: Grammar, *, budget: Budget | None = None, trace: Trace | None = None
) -> Grammar:
    """Remove left recursion from a grammar that has been through `simplify`.

    Afterwards, every rule of an original variable begins with a terminal.
    """
    budget = or_default(budget)
    fresh = FreshVariables(grammar)
    later = {v for left, right in grammar.rules for v in variables_in(Rule(left, right[1:]))}
    goals = [variable for variable in grammar.variables if variable == grammar.start or variable in later]
    rules = [rule for goal in goals for rule in _rules_for(goal, grammar, fresh, budget)]
    return rewrite(grammar, rules, "left-corners", trace)


def _rules_for(goal: Variable, grammar: Grammar, fresh: FreshVariables, budget: Budget) -> list[Rule]:
    # rest[B] derives what remains of the goal once a B has been read at its left edge.
    rest: dict[Variable, Variable] = {}
    corners = [goal]
    for corner in corners:
        for _, right in grammar.rules_of[corner]:
            if right and isinstance(right[0], Variable) and right[0] not in rest:
                rest[right[0]] = fresh.numbered(goal.name)
                corners.append(right[0])

    rules = []
    for corner in dict.fromkeys(corners):
        endings: list[SententialForm] = [()] if corner == goal else []
        if corner in rest:
            endings.append((rest[corner],))
        for _, right in grammar.rules_of[corner]:
            budget.spend(len(endings) * (len(right) + 1))
            if right and isinstance(right[0], Variable):
                rules += [Rule(rest[right[0]], right[1:] + ending) for ending in endings]
            else:
                rules += [Rule(goal, right + ending) for ending in endings]
    return rules
