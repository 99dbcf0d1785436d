"""Right answers in Chomsky normal form, made in the ways that courses teach, and single slips in them."""

from random import Random

from grader.formal.grammar import Grammar, Rule, Variable
from grader.formal.transformations.binarise import binarise
from grader.formal.transformations.cnf import simplify, to_cnf
from grader.formal.transformations.epsilon_rules import remove_epsilon_rules, with_new_start
from grader.formal.transformations.stand_ins import isolate_terminals
from grader.formal.transformations.unit_rules import remove_unit_rules
from grader.formal.transformations.useless import remove_useless


def _sipser(given):
    return binarise(isolate_terminals(remove_unit_rules(remove_epsilon_rules(with_new_start(given)))))


def _binarised_first(given):
    return remove_useless(remove_unit_rules(remove_epsilon_rules(binarise(isolate_terminals(given)))))


def _unshared_helpers(given):
    """Each long rule is cut from the left, with helpers of its own."""
    grammar = isolate_terminals(simplify(given, keep_empty_word=False))
    rules, helpers = [], []
    for left, right in grammar.rules:
        while len(right) > 2:
            helpers.append(Rule(Variable(f"H{len(helpers) + 1}"), right[:2]))
            right = (helpers[-1].left, *right[2:])
        rules.append(Rule(left, right))
    return Grammar(grammar.start, (*rules, *helpers))


CNF_STYLES = {
    "ε dropped": lambda given: to_cnf(given, keep_empty_word=False),
    "new start first": _sipser,
    "long rules split first": _binarised_first,
    "helpers not shared": _unshared_helpers,
}


def _dropped(rule, answer, random):
    return []


def _added(rule, answer, random):
    pair, single = random.choices(answer.variables, k=2), [random.choice(answer.terminals)]
    return [rule, Rule(random.choice(answer.variables), tuple(pair if random.random() < 0.7 else single))]


def _symbol_changed(rule, answer, random):
    if not rule.right:
        return [rule]
    at, symbol = random.randrange(len(rule.right)), random.choice([*answer.variables, *answer.terminals])
    return [Rule(rule.left, (*rule.right[:at], symbol, *rule.right[at + 1 :]))]


def _swapped(rule, answer, random):
    return [Rule(rule.left, rule.right[::-1])]


def _left_changed(rule, answer, random):
    return [Rule(random.choice(answer.variables), rule.right)]


SLIPS = {
    "rule dropped": _dropped,
    "rule added": _added,
    "symbol changed": _symbol_changed,
    "symbols swapped": _swapped,
    "left side changed": _left_changed,
}


def slipped(answer, kind, random: Random):
    """The answer with one slip of this kind in a random rule. None if no such slip changes its rules."""
    for _ in range(50):
        rules = list(answer.rules)
        at = random.randrange(len(rules))
        rules[at : at + 1] = SLIPS[kind](rules[at], answer, random)
        if rules and set(rules) != set(answer.rules):
            return Grammar(answer.start, tuple(rules))
    return None


def repaired(answer, report):
    """The answer after the repair that the report shows, if it shows one."""
    exhibits = [exhibit for f in report.findings if f.code == "repair" for exhibit in f.exhibits]
    if not exhibits:
        return None
    changes = {"added": [], "removed": [], None: []}
    for rule in exhibits[0].rules:
        right = tuple(Variable(glyph.name) if glyph.variable else glyph.name for glyph in rule.right)
        changes[rule.change].append(Rule(Variable(rule.left), right))
    kept = [rule for rule in answer.rules if rule not in changes["removed"]]
    return Grammar(answer.start, (*kept, *changes["added"]))
