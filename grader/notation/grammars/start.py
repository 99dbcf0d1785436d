"""Picks the start variable of a grammar that declares none. Usually it is the first left side."""

from collections.abc import Collection
from typing import NamedTuple

from grader.formal.grammar import Grammar, Variable
from grader.formal.symbols import reachable
from grader.notation.grammars.names import is_new_start_for

S = Variable("S")


class Choice(NamedTuple):
    """`rival` is another variable that may have been meant. `is_open` says that it is just as likely."""

    start: Variable
    rival: Variable | None = None
    is_open: bool = False


def choose_start(grammar: Grammar, given: Variable | None = None) -> Choice:
    """Pick the start of `grammar`, which is passed in with its first left side as the start.

    `given` is the start variable of the grammar that the assignment shows, if there is one.
    """
    first = grammar.start
    defined = [variable for variable, rules in grammar.rules_of.items() if rules]
    usual = given if given in defined and S not in defined else S
    if first == given != S or is_new_start_for(first.name, usual.name):
        return Choice(first)
    if usual not in defined:
        return _without_usual_start(grammar, defined)
    choice = Choice(first) if first == usual else _between(grammar, usual, given, defined)
    if choice.start == usual and (new := _new_start(grammar, usual, defined)):
        return Choice(new, first)
    if first == usual and given is None and (root := _unused_root(grammar, defined)):
        return Choice(first, root, is_open=True)
    return choice


def _unused_root(grammar: Grammar, defined: list[Variable]) -> Variable | None:
    """Find a variable that no other uses and that reaches all, if the first reaches at most half of them."""
    doubled = 2 * len(set(defined).intersection(reachable(grammar)))
    if doubled > len(defined):
        return None
    used = {symbol for rule in grammar.rules for symbol in rule.right if symbol != rule.left}
    roots = [variable for variable in defined if variable not in used]
    if doubled == len(defined) and roots != defined[-1:]:
        return None  # An even split is doubtful only in a grammar that may be written from the bottom up.
    reaches_all = len(roots) == 1 and set(defined).issubset(reachable(Grammar(roots[0], grammar.rules)))
    return roots[0] if reaches_all else None


def _without_usual_start(grammar: Grammar, defined: list[Variable]) -> Choice:
    """Choose when S has no rules. In a grammar written bottom-up, the start is the variable no rule uses."""
    first = grammar.start
    used = {symbol for rule in grammar.rules for symbol in rule.right if symbol != rule.left}
    roots = [variable for variable in defined if variable not in used]
    if len(roots) != 1 or roots == [first] or first not in reachable(Grammar(roots[0], grammar.rules)):
        return Choice(first)
    if roots[0].name.lower() == "start" or is_new_start_for(roots[0].name, first.name):
        return Choice(roots[0], first)
    return Choice(first, roots[0], is_open=2 * len(reachable(grammar)) <= len(defined))


def _between(grammar: Grammar, usual: Variable, given: Variable | None, defined: list[Variable]) -> Choice:
    """Choose between the first left side and the usual start, mainly by which can reach the other."""
    first = grammar.start
    leads_to_usual = usual in reachable(grammar)
    follows_from_usual = first in reachable(Grammar(usual, grammar.rules))
    if leads_to_usual and not follows_from_usual:
        return Choice(first, usual if _is_alphabetical(defined) else None)
    if (follows_from_usual and not leads_to_usual) or _is_alphabetical(defined):
        return Choice(usual, first)
    if _is_unused(grammar, first) and _rights(grammar, first) & _rights(grammar, usual):
        return Choice(first)  # A new start whose unit rule has been replaced.
    if given == usual and leads_to_usual:
        return Choice(usual, first)
    return Choice(first, usual, is_open=True)


def _new_start(grammar: Grammar, old: Variable, defined: Collection[Variable]) -> Variable | None:
    """Find an S0 or S' that was added below the other rules."""
    for variable in defined:
        if is_new_start_for(variable.name, old.name) and _is_unused(grammar, variable):
            rights = _rights(grammar, variable)
            if (old,) in rights or _rights(grammar, old) - {()} <= rights:
                return variable
    return None


def _is_alphabetical(variables: list[Variable]) -> bool:
    """Whether three or more variables are sorted and begin near A. P, S, T may be in order by chance."""
    initials = [variable.name[0] for variable in variables]
    return len(initials) > 2 and initials[0] in "ABCD" and initials == sorted(initials)


def _is_unused(grammar: Grammar, variable: Variable) -> bool:
    return all(variable not in rule.right for rule in grammar.rules)


def _rights(grammar: Grammar, variable: Variable) -> set[tuple[object, ...]]:
    return {rule.right for rule in grammar.rules_of[variable]}
