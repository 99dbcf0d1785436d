"""The conversions as a student does them by hand, with the places where a misconception can strike."""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

from grader.formal.grammar import Grammar, Rule, Variable

EPSILON_CASE, CHAIN_CUT, UNIT_COPY = "ε case left out", "unit chain cut short", "unit rule not fully replaced"
NO_HELPER, STAND_IN = "helper never defined", "stand-in reused"
CONCEPTUAL = (EPSILON_CASE, CHAIN_CUT, UNIT_COPY, NO_HELPER, STAND_IN)


class Pitfall(NamedTuple):
    """One chance to go wrong in a conversion."""

    kind: str
    variable: Variable
    detail: object = None


class Work:
    """One conversion, which falls into the pitfalls in `falls` and records all that it passes.

    Conversions that share `names` call the same helper the same, so that their results can be compared.
    """

    def __init__(self, given, steps, *, keep_empty_word, names, falls=()):
        self.given, self.keep_empty_word, self.names, self.falls = given, keep_empty_word, names, falls
        self.start, self.pitfalls = given.start, []
        # Each rule with its origins: EPSILON_CASE, UNIT_COPY, or the two ends of a longer unit chain.
        self.rules = dict.fromkeys(given.rules, frozenset())
        for step in steps:
            step(self)
        helpers = [v for v in self.grammar.variables if v not in (*given.variables, self.start)]
        forgotten = [helper for helper in helpers if self.falls_for(NO_HELPER, helper)]
        self.keep(lambda rule: rule.left not in forgotten)

    @property
    def grammar(self):
        return Grammar(self.start, tuple(self.rules))

    def falls_for(self, *pitfall):
        self.pitfalls.append(Pitfall(*pitfall))
        return self.pitfalls[-1] in self.falls

    def helper(self, letter, purpose):
        if (letter, purpose) not in self.names:
            number = 1 + sum(used == letter for used, _ in self.names)
            self.names[letter, purpose] = Variable(f"{letter}{number}")
        return self.names[letter, purpose]

    def rights(self, variable):
        return [right for left, right in self.rules if left == variable]

    def keep(self, is_kept):
        self.rules = {rule: origins for rule, origins in self.rules.items() if is_kept(rule)}

    def rewrite(self, replacements):
        """Put `replacements(rule)` in each rule's place. Those of its variable inherit its origins."""
        old, self.rules = self.rules, {}
        for rule, origins in old.items():
            for new in replacements(rule):
                self.rules.setdefault(new, origins if new.left == rule.left else frozenset())


def new_start(work):
    old, work.start = work.start, Variable(f"{work.start.name}0")
    work.rules = {Rule(work.start, (old,)): frozenset(), **work.rules}


def remove_epsilon(work):
    nullable = _deriving(work.rules, set())
    keeps = work.keep_empty_word and work.start in nullable
    if keeps and any(work.start in right for _, right in work.rules):
        new_start(work)
    for rule, origins in list(work.rules.items()):
        for choice in product(*([(s,), ()] if s in nullable else [(s,)] for s in rule.right)):
            case = Rule(rule.left, sum(choice, ()))
            is_new = case.right not in ((), (rule.left,)) and case not in work.rules
            if is_new and not work.falls_for(EPSILON_CASE, rule.left, case):
                work.rules[case] = origins | {EPSILON_CASE}
    work.keep(lambda rule: rule.right)
    if keeps:
        work.rules[Rule(work.start, ())] = frozenset()


def remove_units(work):
    old = work.rules
    work.rules = {rule: origins for rule, origins in old.items() if not _is_unit(rule)}
    proper = dict(work.rules)
    for variable in dict.fromkeys(left for left, _ in old):
        seen, reached, depth = {variable}, {variable: frozenset()}, 0
        while reached := {
            rule.right[0]: reached[rule.left] | origins
            for rule, origins in old.items()
            if _is_unit(rule) and rule.left in reached and rule.right[0] not in seen
        }:
            seen.update(reached)
            depth += 1
            if depth > 1 and work.falls_for(CHAIN_CUT, variable, depth):
                break
            for (end, right), origins in proper.items():
                copy = Rule(variable, right)
                is_new = end in reached and copy not in work.rules
                if is_new and not work.falls_for(UNIT_COPY, variable, copy):
                    chain = {(variable, end)} if depth > 1 else set()
                    work.rules[copy] = origins | reached[end] | {UNIT_COPY} | chain


def remove_useless(work):
    generating = _deriving(work.rules, set(work.given.terminals))
    work.keep(lambda rule: generating.issuperset(rule.right))
    reached = {work.start}
    while new := {s for left, right in work.rules if left in reached for s in right} - reached:
        reached |= new
    work.keep(lambda rule: rule.left in reached)


def stand_ins(work, kept=0):
    """Put a variable for each terminal in a long rule, but for the first `kept` symbols."""
    names = {}
    for terminal in work.given.terminals:
        owners = [left for left, right in work.rules if right == (terminal,) and work.rights(left)[1:]]
        reused = [owner for owner in owners if work.falls_for(STAND_IN, owner, terminal)]
        names[terminal] = reused[0] if reused else work.helper("U", terminal)

    def replaced(rule):
        if len(rule.right) < 2:
            return [rule]
        head, tail = rule.right[:kept], rule.right[kept:]
        definitions = [Rule(names[s], (s,)) for s in tail if s in names]
        return [Rule(rule.left, head + tuple(names.get(s, s) for s in tail)), *definitions]

    work.rewrite(replaced)


def cut(work, *, from_left=False, shared=True):
    def pieces(rule):
        right, definitions = rule.right, []
        while len(right) > 2:
            pair = right[:2] if from_left else right[-2:]
            helper = work.helper("H", pair if shared else (rule, len(right)))
            definitions.append(Rule(helper, pair))
            right = (helper, *right[2:]) if from_left else (*right[:-2], helper)
        return [Rule(rule.left, right), *definitions]

    work.rewrite(pieces)


def remove_left_recursion(work, *, epsilon_tails=False):
    """Paull's algorithm. It substitutes only where that can uncover left recursion."""
    order = list(dict.fromkeys(left for left, _ in work.rules))
    for index, variable in enumerate(order):
        for earlier in order[:index]:
            if variable in _left_corners(work, earlier):
                _substitute(work, variable, earlier)
        if any(right[:1] == (variable,) for right in work.rights(variable)):
            _turn_round(work, variable, epsilon_tails)


def terminals_first(work):
    while waiting := [rule for rule in work.rules if rule.right and isinstance(rule.right[0], Variable)]:
        unfinished = {left for left, _ in waiting}
        left, right = next(rule for rule in waiting if rule.right[0] not in unfinished)
        _substitute(work, left, right[0])


def _turn_round(work, variable, epsilon_tails):
    tail = work.helper("Z", variable)
    endings = [(tail,)] if epsilon_tails else [(), (tail,)]

    def turned(rule):
        if rule.left != variable:
            return [rule]
        left, right = (tail, rule.right[1:]) if rule.right[:1] == (variable,) else rule
        return [Rule(left, right + ending) for ending in endings]

    work.rewrite(turned)
    if epsilon_tails:
        work.rules[Rule(tail, ())] = frozenset()


def _substitute(work, variable, first):
    heads = work.rights(first)
    work.rewrite(
        lambda rule: (
            [Rule(variable, head + rule.right[1:]) for head in heads]
            if (rule.left, rule.right[:1]) == (variable, (first,))
            else [rule]
        )
    )


def _left_corners(work, variable):
    firsts = defaultdict(set)
    for left, right in work.rules:
        firsts[left].update(right[:1])
    found = set(firsts[variable])
    while new := {first for symbol in found for first in firsts[symbol]} - found:
        found |= new
    return found


def _deriving(rules, symbols):
    """The symbols, and the variables that derive a string of them."""
    while new := {left for left, right in rules if symbols.issuperset(right)} - symbols:
        symbols |= new
    return symbols


def _is_unit(rule):
    return len(rule.right) == 1 and isinstance(rule.right[0], Variable)


def _cut_unshared(work):
    cut(work, from_left=True, shared=False)


def _with_epsilon_tails(work):
    remove_left_recursion(work, epsilon_tails=True)


def _later_stand_ins(work):
    stand_ins(work, kept=1)


_SIMPLIFY = (remove_epsilon, remove_units, remove_useless)

# For each form, the ways in which it is taught. Not every way suits every grammar.
METHODS = {
    "cnf": [
        (*_SIMPLIFY, stand_ins, cut),  # Hopcroft and Ullman, Linz
        (new_start, remove_epsilon, remove_units, cut, stand_ins),  # Sipser
        (stand_ins, cut, *_SIMPLIFY),  # Lange and Leiß
        (*_SIMPLIFY, stand_ins, _cut_unshared),
    ],
    "no-epsilon": [(remove_epsilon,)],
    "no-unit": [(remove_units,), (remove_units, remove_useless)],
    "no-useless": [(remove_useless,)],
    "gnf": [(*_SIMPLIFY, remove_left_recursion, terminals_first, remove_useless, _later_stand_ins)],
    "no-left-recursion": [
        (remove_left_recursion,),
        (_with_epsilon_tails,),
        (*_SIMPLIFY, remove_left_recursion),
        (*_SIMPLIFY, _with_epsilon_tails),
    ],
}
