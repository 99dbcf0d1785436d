"""Useless variables that are left over because the two removals were done in the wrong order."""

from grader.exercises.classic_mistakes import named
from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.report import Finding
from grader.exercises.wording import quoted, quoted_rule
from grader.formal.symbols import generating, reachable, useless, variables_in


def useless_in_wrong_order(case: Case) -> Finding | None:
    """Find a leftover variable that was reachable only through rules that derive no word."""
    reasons = {fault.reason for fault in case.check.faults}
    if not case.standard.is_shown or "unreachable" not in reasons or "nongenerating" in reasons:
        return None
    given = case.standard.reference
    productive, reached = generating(given), reachable(given)
    stranded = useless(given) & productive & reached
    left_over = {fault.rule.left for fault in case.check.faults if fault.reason == "unreachable"}
    if any(variable in given.rules_of and variable not in reached for variable in left_over):
        return None
    for rule in given.rules:
        barren = [variable for variable in variables_in(rule) if variable not in productive]
        orphans = [variable for variable in variables_in(rule) if variable in left_over & stranded]
        if barren and orphans and rule.left in reached:
            message = (
                f"{quoted(orphans[0])} was reachable through {quoted_rule(rule)}, but that rule goes, since "
                f"{quoted(barren[0])} derives no word. Remove non-generating variables first, and only "
                "then look for unreachable ones."
            )
            return named(
                "useless-in-wrong-order", message, case.lines_about(orphans[0]), level="counterexamples"
            )
    return None
