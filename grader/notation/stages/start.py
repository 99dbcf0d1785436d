"""The start variable of a grammar that does not declare one: the first, unless it plainly is not."""

from collections.abc import Collection
from typing import NamedTuple

from grader.formal.grammar import Grammar, Variable
from grader.formal.symbols import reachable
from grader.notation.stages.names import is_new_start_for

S = Variable("S")


class Choice(NamedTuple):
    start: Variable
    rival: Variable | None = None  # Another that a reader might have taken.
    is_open: bool = False


def choose_start(grammar: Grammar, given: Variable | None = None) -> Choice:
    """`grammar` starts at its first left side; `given` is the start of the grammar that the task shows."""
    first = grammar.start
    defined = [variable for variable, rules in grammar.rules_of.items() if rules]
    usual = given if given in defined and S not in defined else S
    if usual not in defined or first == given != S or is_new_start_for(first.name, usual.name):
        return Choice(first)
    choice = Choice(first) if first == usual else _between(grammar, usual, given, defined)
    if choice.start == usual and (new := _new_start(grammar, usual, defined)):
        return Choice(new, first)
    return choice


def _between(grammar: Grammar, usual: Variable, given: Variable | None, defined: list[Variable]) -> Choice:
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
    """An S0 or S' that was added below the other rules."""
    for variable in defined:
        if is_new_start_for(variable.name, old.name) and _is_unused(grammar, variable):
            rights = _rights(grammar, variable)
            if (old,) in rights or _rights(grammar, old) - {()} <= rights:
                return variable
    return None


def _is_alphabetical(variables: list[Variable]) -> bool:
    """Sorted from the beginning of the alphabet, which P, S, T need not be."""
    initials = [variable.name[0] for variable in variables]
    return len(initials) > 2 and initials[0] in "ABCD" and initials == sorted(initials)


def _is_unused(grammar: Grammar, variable: Variable) -> bool:
    return all(variable not in rule.right for rule in grammar.rules)


def _rights(grammar: Grammar, variable: Variable) -> set[tuple[object, ...]]:
    return {rule.right for rule in grammar.rules_of[variable]}
