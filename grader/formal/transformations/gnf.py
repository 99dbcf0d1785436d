"""Conversion to Greibach normal form."""

from grader.formal.budget import Budget, BudgetSpentError
from grader.formal.components import postorder
from grader.formal.grammar import Grammar, Rule
from grader.formal.transformations.cnf import simplify
from grader.formal.transformations.left_corner import left_corner_transform
from grader.formal.transformations.left_recursion import left_corners, remove_left_recursion, substitute_first
from grader.formal.transformations.stand_ins import replace_later_terminals
from grader.formal.transformations.trace import Trace, or_default, rewrite
from grader.formal.transformations.useless import remove_unreachable

# Past this, the textbook's substitutions are running away and nobody would follow them on paper.
TEXTBOOK_SYMBOLS = 5_000


def to_gnf(
    grammar: Grammar,
    *,
    keep_empty_word: bool = True,
    budget: Budget | None = None,
    trace: Trace | None = None,
) -> Grammar:
    """Every rule is a terminal and then variables, but for S -> ε where ε is kept. No symbol is useless."""
    budget = or_default(budget)
    grammar = simplify(grammar, keep_empty_word=keep_empty_word, budget=budget, trace=trace)
    steps: Trace = []
    try:
        allowance = Budget(TEXTBOOK_SYMBOLS)
        prepared = remove_left_recursion(grammar, budget=allowance, trace=steps)
        grammar = _lead_with_terminals(prepared, allowance, steps)
    except BudgetSpentError:
        steps = []
        prepared = left_corner_transform(grammar, budget=budget, trace=steps)
        grammar = _lead_with_terminals(prepared, budget, steps)
    if trace is not None:
        trace.extend(steps)
    return replace_later_terminals(remove_unreachable(grammar, trace=trace), trace=trace)


def _lead_with_terminals(grammar: Grammar, budget: Budget, trace: Trace) -> Grammar:
    """With no left recursion, a variable can wait until those that its rules begin with are finished."""
    corners = left_corners(grammar)
    rights = {variable: [rule.right for rule in rules] for variable, rules in grammar.rules_of.items()}
    for variable in postorder(corners):
        for corner in dict.fromkeys(corners[variable]):
            rights[variable] = substitute_first(rights[variable], corner, rights[corner], budget)
    rules = (Rule(variable, right) for variable in rights for right in rights[variable])
    return rewrite(grammar, rules, "lead-with-terminals", trace)
