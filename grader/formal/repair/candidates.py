"""Every edit that the search tries on one grammar, the most natural first."""

from collections.abc import Iterator
from itertools import islice

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Rule
from grader.formal.names import FreshVariables
from grader.formal.parsing.sentential_forms import FormParser
from grader.formal.repair.carried_rules import Helpers
from grader.formal.repair.edits import Edit, Family
from grader.formal.repair.goal import Goal
from grader.formal.repair.neighbours import Neighbours
from grader.formal.repair.restructuring import is_likely_typo, renamings, unnestings
from grader.formal.repair.separating import separations
from grader.formal.symbols import reachable, useless, variables_in

# How many new right sides are tried, usually and in a wide search.
_INVENTED = {False: 6_000, True: 120_000}
_MOST_BROUGHT_BACK = 2
_MOST_CARRIED, _MOST_RENAMINGS, _MOST_UNNESTINGS, _MOST_SEPARATIONS = 24, 60, 12, 64


def candidates(
    grammar: Grammar, goal: Goal, budget: Budget, *, wide: bool
) -> tuple[list[Family | Edit], list[Rule]]:
    """The edits, and the spare stand-ins that they may use.

    Where several edits have the same effect, the first is the likeliest to undo the slip that was made.
    """
    alphabet, most = goal.reference.terminals, _INVENTED[wide]
    fresh = FreshVariables(grammar, *goal.given)
    near = Neighbours(grammar, alphabet, goal.forms, fresh)
    renames = list(islice(renamings(grammar, alphabet, goal.given_variables), _MOST_RENAMINGS))
    typos = [edit for edit in renames if is_likely_typo(edit, grammar) or not goal.given]
    undefined = [variable for variable, rules in grammar.rules_of.items() if not rules]
    # In a conversion, a new variable with one rule is a helper, and is not meant to get a second.
    finished = [
        variable
        for variable in grammar.variables[1:]
        if goal.given and variable not in goal.given_variables and len(grammar.rules_of[variable]) == 1
    ]
    others = [variable for variable in grammar.variables if variable not in (*finished, *undefined)]
    helpers = Helpers((*grammar.rules, *near.spare_rules), grammar.start, goal.carried)
    carried = list(islice(_carried_over(grammar, goal, helpers, near, fresh, budget), _MOST_CARRIED))
    # An ε-rule that may stay is not a miscopied rule, though it could be spared to make one.
    settled = [Rule(grammar.start, ())] if goal.empty_word is None else []
    suspects = [rule for rule in _suspects(grammar, goal, helpers) if rule not in settled]
    edits: list[Family | Edit] = [
        *typos,
        *(edit for edit in carried if edit.added[0].left in undefined),
        *near.additions(undefined, most),
        *(edit for edit in renames if edit not in typos),
        *map(Family, grammar.rules),
        *near.new_stand_ins(),
        *near.slips(suspects),
        *(edit for edit in carried if len(edit.added) == 1),
        *near.empty_word_rules(),
        *near.slips([rule for rule in grammar.rules if rule not in (*suspects, *settled)]),
        *near.terminals_replaced(),
        *near.additions(others[::-1], most),
        *(edit for edit in carried if len(edit.added) > 1),
        *near.replacements(grammar.rules, most // 2),
        *near.additions(finished, most // 4),
    ]
    if not goal.forms:
        if goal.reference not in goal.given:
            edits += islice(separations(grammar, goal.given, fresh), _MOST_SEPARATIONS)
        edits += islice(unnestings(grammar, fresh), _MOST_UNNESTINGS)
    # A language with no terminals leaves some families without members.
    return [edit for edit in edits if isinstance(edit, Edit) or edit.size], near.spare_rules


def _suspects(grammar: Grammar, goal: Goal, helpers: Helpers) -> list[Rule]:
    """The rules that are useless, or that a conversion would not have made.

    A given variable that a conversion has left behind is not suspect for being useless.
    """
    idle = useless(grammar)
    left_behind = idle and set(goal.given_variables) - reachable(grammar)
    due = {Rule(left, helpers.unfolded(right)) for left, right in goal.carried}
    lefts = {rule.left for rule in due}
    undue = [
        r for r in grammar.rules if r.left in lefts and Rule(r.left, helpers.unfolded(r.right)) not in due
    ]
    for rule in undue:
        below = (r for v in variables_in(rule) if v not in lefts for r in grammar.rules_of[v])
        undue += [r for r in dict.fromkeys(below) if r not in undue]
    unused = (
        r
        for r in grammar.rules
        if r.left not in left_behind and not idle.isdisjoint((r.left, *variables_in(r)))
    )
    # A helper's rule comes before the rule that uses it.
    suspects = dict.fromkeys((*unused, *reversed(undue)))
    # Where a rule uses a variable with no rules, it is that variable that is suspect.
    return [rule for rule in suspects if all(grammar.rules_of[v] for v in variables_in(rule))]


def _carried_over(
    grammar: Grammar, goal: Goal, helpers: Helpers, near: Neighbours, fresh: FreshVariables, budget: Budget
) -> Iterator[Edit]:
    """Additions of the rules that a conversion should have made, and that the grammar cannot imitate."""
    written = {Rule(left, helpers.unfolded(right)) for left, right in grammar.rules}
    absent = [
        rule
        for rule in goal.carried
        if rule.left in grammar.rules_of and Rule(rule.left, helpers.unfolded(rule.right)) not in written
    ]
    parser = FormParser(grammar, budget) if len(absent) > _MOST_CARRIED // 4 else None
    for rule in absent:
        if (needed := _with_lost_variables(rule, grammar, goal)) and not (parser and parser.derives(*rule)):
            rules = [part for whole in needed for part in helpers.in_form(whole, goal.forms, fresh)]
            if all(near.allows(right) for _, right in rules):
                yield Edit((), tuple(rules))


def _with_lost_variables(rule: Rule, grammar: Grammar, goal: Goal) -> list[Rule]:
    """The rule, then those of variables that went as unreachable when it was lost. Empty if they are many."""
    rules = [rule]
    for known in rules:
        for variable in variables_in(known):
            if variable not in grammar.rules_of and all(variable != other.left for other in rules):
                own = [due for due in goal.carried if due.left == variable]
                if not own or len(rules) + len(own) > 1 + _MOST_BROUGHT_BACK:
                    return []
                rules += own
    return rules
