"""Simulated students. Each converts a grammar by the book, but for one classic mistake.

A student gives None where the grammar leaves no room for the mistake. It may also happen to do no harm.
"""

from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.symbols import is_unit, nullable
from grader.formal.transformations.binarise import binarise
from grader.formal.transformations.cnf import simplify, to_cnf
from grader.formal.transformations.epsilon_rules import remove_epsilon_rules, with_new_start
from grader.formal.transformations.stand_ins import isolate_terminals
from grader.formal.transformations.useless import remove_nongenerating, remove_unreachable, remove_useless


def _chomsky(grammar):
    return binarise(isolate_terminals(grammar))


def _without(grammar, *rules):
    return Grammar(grammar.start, tuple(rule for rule in grammar.rules if rule not in rules))


def omits_an_epsilon_case(given, random):
    grammar = remove_epsilon_rules(given, keep_empty_word=False)
    if cases := [rule for rule in grammar.rules if rule not in given.rules]:
        return _chomsky(simplify(_without(grammar, random.choice(cases))))
    return None


def follows_one_unit_rule(given, random):
    """Copies the rules at the other end of each unit rule, but not those further on."""
    grammar = remove_epsilon_rules(given, keep_empty_word=False)
    units = list(filter(is_unit, grammar.rules))
    proper = _without(grammar, *units)
    copies = (Rule(left, rule.right) for left, (end,) in units for rule in proper.rules_of.get(end, ()))
    return _chomsky(remove_useless(Grammar(grammar.start, (*proper.rules, *copies))))


def forgets_a_helper(given, random):
    answer = to_cnf(given, keep_empty_word=False)
    if helpers := [variable for variable in answer.variables if variable not in given.variables]:
        return _without(answer, *answer.rules_of[random.choice(helpers)])
    return None


def reuses_a_variable(given, random):
    """Takes A for the terminal a, since A -> a is there already."""
    grammar = simplify(given, keep_empty_word=False)
    lone = [r for r in grammar.rules if len(r.right) == 1 and len(grammar.rules_of[r.left]) > 1]
    if not lone:
        return None
    variable, (terminal,) = random.choice(lone)
    rules = (
        Rule(left, tuple(variable if s == terminal and len(right) > 1 else s for s in right))
        for left, right in grammar.rules
    )
    return _chomsky(Grammar(grammar.start, tuple(rules)))


def loses_the_empty_word(given, random):
    return to_cnf(given, keep_empty_word=False) if given.start in nullable(given) else None


def gains_the_empty_word(given, random):
    if given.start in nullable(given):
        return None
    grammar = with_new_start(given)
    return to_cnf(Grammar(grammar.start, (*grammar.rules, Rule(grammar.start, ()))))


def cuts_off_the_new_start(given, random):
    """Deletes S0 -> S as a unit rule, and leaves S0 with its ε-rule alone."""
    if given.start not in nullable(given):
        return None
    start = Variable("S0")
    return Grammar(start, (Rule(start, ()), *to_cnf(given, keep_empty_word=False).rules))


def swaps_two_symbols(given, random):
    answer = to_cnf(given, keep_empty_word=False)
    rule = random.choice(answer.rules)
    swapped = Rule(rule.left, rule.right[::-1])
    if swapped in answer.rules:
        return None
    return Grammar(answer.start, tuple(swapped if r == rule else r for r in answer.rules))


def misspells_a_helper(given, random):
    """Defines it under one name and uses it under another."""
    answer = to_cnf(given, keep_empty_word=False)
    if not (helpers := [variable for variable in answer.variables if variable not in given.variables]):
        return None
    helper = random.choice(helpers)
    return Grammar(
        answer.start, tuple(r._replace(left=Variable("Z9")) if r.left == helper else r for r in answer.rules)
    )


def removes_unreachable_first(given, random):
    return remove_nongenerating(remove_unreachable(given))


CNF_STUDENTS = {
    omits_an_epsilon_case: "epsilon-case-omitted",
    follows_one_unit_rule: "unit-chain-cut-short",
    forgets_a_helper: "helper-without-rules",
    reuses_a_variable: "stand-in-reused",
    loses_the_empty_word: "epsilon-lost",
    gains_the_empty_word: "epsilon-gained",
    cuts_off_the_new_start: "start-lost",
    swaps_two_symbols: "typo",
    misspells_a_helper: "typo",
}
