"""Removal of ε-rules, and the new start variable that lets the language keep ε."""

from collections.abc import Collection

from grader.formal.budget import Budget
from grader.formal.grammar import Grammar, Rule, SententialForm, Variable
from grader.formal.names import FreshVariables
from grader.formal.symbols import nullable_rounds, start_is_on_right, witnesses
from grader.formal.transformations.trace import Marked, Rewritten, Trace, or_default, record, rewrite
from grader.formal.transformations.useless import without_dead_ends


def remove_epsilon_rules(
    grammar: Grammar,
    *,
    keep_empty_word: bool = True,
    budget: Budget | None = None,
    trace: Trace | None = None,
) -> Grammar:
    """Copy each rule for every way to leave out nullable variables, then drop the ε-rules.

    To keep ε in the language, the one rule S -> ε stays, with a new start if S is on a right side. A rule
    with k nullable variables has up to 2^k copies, so binarise first where that matters.
    """
    budget = or_default(budget)
    rounds = nullable_rounds(grammar)
    keeps_empty_word = keep_empty_word and grammar.start in witnesses(rounds)
    if keeps_empty_word and start_is_on_right(grammar):
        grammar = with_new_start(grammar, trace=trace)
        rounds = nullable_rounds(grammar)
    record(trace, Marked("nullable", grammar, rounds))

    nullables = witnesses(rounds)
    rules = [
        Rule(rule.left, right)
        for rule in grammar.rules
        for right in omissions(rule.right, nullables, budget)
        if (right or (keeps_empty_word and rule.left == grammar.start)) and right != (rule.left,)
    ]
    return rewrite(grammar, without_dead_ends(rules), "remove-epsilon", trace)


def omissions(form: SententialForm, optional: Collection[Variable], budget: Budget) -> list[SententialForm]:
    """List every form that results from leaving out some optional variables. The whole form is first."""
    forms: list[SententialForm] = [()]
    copied = 0
    for position, symbol in enumerate(form):
        if symbol in optional:
            budget.spend(len(forms) * (position + 1))
            fixed = form[copied:position]
            forms = list(dict.fromkeys(f + fixed + end for f in forms for end in ((symbol,), ())))
            copied = position + 1
    budget.spend(len(forms) * len(form))
    return [prefix + form[copied:] for prefix in forms]


def with_new_start(grammar: Grammar, *, trace: Trace | None = None) -> Grammar:
    """Add a new start S0 with the rule S0 -> S, if the start appears on a right side."""
    if not start_is_on_right(grammar):
        return grammar
    start = FreshVariables(grammar).named("S0")
    result = Grammar(start, (Rule(start, (grammar.start,)), *grammar.rules))
    record(trace, Rewritten("new-start", grammar, result))
    return result
