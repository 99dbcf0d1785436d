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

# A textbook method may write this many symbols. Nobody would follow more on paper, so a shorter one is used.
TEXTBOOK_SYMBOLS = 5_000


def to_gnf(
    grammar: Grammar,
    *,
    keep_empty_word: bool = True,
    budget: Budget | None = None,
    trace: Trace | None = None,
) -> Grammar:
    """Convert to Greibach normal form, with no useless symbols.

    Every right side is a terminal followed by variables. The exception is S -> ε, when the language has ε and
    keeps it. Left recursion is removed by Paull's algorithm, or by the left-corner transform if that makes
    too many rules.
    """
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
    """Substitute for leading variables until every right side begins with a terminal.

    The grammar must have no left recursion. Each variable can then be handled after those that its rules
    begin with.
    """
    corners = left_corners(grammar)
    rights = {variable: [rule.right for rule in rules] for variable, rules in grammar.rules_of.items()}
    for variable in postorder(corners):
        for corner in dict.fromkeys(corners[variable]):
            rights[variable] = substitute_first(rights[variable], corner, rights[corner], budget)
    rules = (Rule(variable, right) for variable in rights for right in rights[variable])
    return rewrite(grammar, rules, "lead-with-terminals", trace)
