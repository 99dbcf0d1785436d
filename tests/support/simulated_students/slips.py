"""Slips of the pen, and the ground truth of any slip: where it is, and which named mistakes describe it."""

from typing import NamedTuple

from grader.formal.grammar import Grammar, Rule, Variable
from tests.support.simulated_students.converting import (
    CHAIN_CUT,
    EPSILON_CASE,
    NO_HELPER,
    STAND_IN,
    UNIT_COPY,
)

_OWN_CODES = {
    EPSILON_CASE: "epsilon-case-omitted",
    CHAIN_CUT: "unit-chain-cut-short",
    UNIT_COPY: "unit-rule-not-replaced",
    NO_HELPER: "helper-without-rules",
    STAND_IN: "stand-in-reused",
    **dict.fromkeys(("symbol changed", "symbols swapped", "name misspelt", "wrong case"), "typo"),
}


class Slip(NamedTuple):
    kind: str
    lost: tuple[Rule, ...]
    gained: tuple[Rule, ...]
    codes: frozenset[str]
    """The named mistakes that are true of it."""
    variables: frozenset[Variable]
    """Those whose rules it changed, and a name that it made up."""
    owners: frozenset[Variable]
    """The nearest given variables that use a changed helper."""


def describe(kind, right, wrong, origins, given_variables, at=()):
    """The slip that turns one grammar into the other. `origins` tells how each right rule came about.

    Besides the mistake that was made, any is true that would have given the same answer, since no marker
    could tell them apart. A dropped rule that was an ε case is also an ε case left out.
    """
    lost = tuple(rule for rule in right.rules if rule not in wrong.rules)
    gained = tuple(rule for rule in wrong.rules if rule not in right.rules)
    codes = {_OWN_CODES[kind]} if kind in _OWN_CODES else set()
    missed = [rule for rule in lost if rule.left in wrong.variables]  # Others went with their variable.
    if missed and not gained:
        codes.add("rule-lost")
        shared = frozenset.intersection(*(origins.get(rule, frozenset()) for rule in missed))
        codes.update(_OWN_CODES[origin] for origin in shared & {EPSILON_CASE, UNIT_COPY})
        for chain in shared - {EPSILON_CASE, UNIT_COPY}:
            if not any(chain in origins.get(rule, ()) for rule in wrong.rules):
                codes.add("unit-chain-cut-short")
        if any(left not in given_variables and not wrong.rules_of[left] for left, _ in missed):
            codes.add("helper-without-rules")
    if len(missed) == len(gained) == 1 and (change := _one_symbol_changed(missed[0], gained[0])):
        codes.add("typo")
        if _is_reuse(*change, right):
            codes.add("stand-in-reused")
    made_up = set(wrong.variables) - set(right.variables)
    variables = {*at, *made_up, *(rule.left for rule in (*missed, *gained))}
    owners = _owners(variables, right, given_variables)
    return Slip(kind, lost, gained, frozenset(codes), frozenset(variables), frozenset(owners))


def _one_symbol_changed(old, new):
    if old.left != new.left or len(old.right) != len(new.right):
        return None
    changes = [pair for pair in zip(old.right, new.right, strict=True) if pair[0] != pair[1]]
    return changes[0] if len(changes) == 1 else None


def _is_reuse(old, new, grammar):
    """Whether a terminal or its stand-in gave way to a variable that has this terminal among its rules."""
    meant = [rule.right for rule in grammar.rules_of.get(old, ())] or [(old,)]
    rights = [rule.right for rule in grammar.rules_of.get(new, ())]
    return len(meant) == 1 and meant[0] in rights and meant[0][:1] in zip(grammar.terminals, strict=True)


def _owners(variables, grammar, given_variables):
    found = set(variables)
    while new := {left for left, right in grammar.rules if (found - given_variables) & set(right)} - found:
        found |= new
    return found & given_variables


def _dropped(rule, answer, random):
    return []


def _added(rule, answer, random):
    """A rule of the same shape as one that is there, so that it seldom breaks the form."""
    right = tuple(random.choice(_of_its_sort(symbol, answer)) for symbol in rule.right)
    return [rule, Rule(random.choice(answer.variables), right)]


def _changed(rule, answer, random):
    def another(symbol):
        anything = (*answer.variables, *answer.terminals)
        return random.choice(_of_its_sort(symbol, answer) if random.random() < 0.75 else anything)

    return [_with_one_symbol(rule, another, random)]


def _swapped(rule, answer, random):
    right, at = rule.right, random.randrange(max(1, len(rule.right) - 1))
    return [Rule(rule.left, right[:at] + right[at : at + 2][::-1] + right[at + 2 :])]


def _misspelt(rule, answer, random):
    def misspelt(symbol):
        if not isinstance(symbol, Variable):
            return symbol
        stem, last = symbol.name[:-1], symbol.name[-1]
        spellings = [stem, f"{stem}{last}{last}", f"{stem}9"] if last.isdigit() else [f"{stem}{last}1"]
        name = Variable(random.choice([*spellings, f"{symbol.name}'"]))
        return symbol if name in answer.variables else name

    return [_with_one_symbol(rule, misspelt, random)]


def _wrong_case(rule, answer, random):
    def other_case(symbol):
        if isinstance(symbol, Variable):
            return symbol.name.lower() if len(symbol.name) == 1 else symbol
        return Variable(symbol.upper()) if symbol.islower() else symbol

    return [_with_one_symbol(rule, other_case, random)]


def _of_its_sort(symbol, answer):
    return answer.variables if isinstance(symbol, Variable) else answer.terminals


def _with_one_symbol(rule, change, random):
    at = random.randrange(len(rule.right) or 1)
    return Rule(rule.left, tuple(change(s) if n == at else s for n, s in enumerate(rule.right)))


MECHANICAL = {
    "rule dropped": _dropped,
    "rule added": _added,
    "symbol changed": _changed,
    "symbols swapped": _swapped,
    "name misspelt": _misspelt,
    "wrong case": _wrong_case,
}


def with_replaced(grammar, rule, replacements):
    rules = (new for old in grammar.rules for new in (replacements if old == rule else [old]))
    return Grammar(grammar.start, tuple(rules))
