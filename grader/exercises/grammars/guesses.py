"""Telling an answer that takes no understanding from one with a slip."""

from collections import Counter
from collections.abc import Sequence

from grader.exercises.grammars.repair import Repair
from grader.exercises.grammars.standard import Standard, same_rules
from grader.formal.finiteness import is_finite
from grader.formal.grammar import Grammar, Symbol
from grader.formal.names import rule_pattern
from grader.formal.symbols import is_unit, variables_in
from grader.formal.transformations.useless import remove_unreachable, remove_useless


def is_copy(answer: Grammar, given: Grammar) -> bool:
    """Whether the answer is the given grammar, but for variables' names and rules that nothing leads to."""
    if same_rules(answer, given):
        return True
    used = remove_unreachable(answer) if len(answer.rules) > len(given.rules) else answer
    if (len(used.rules), len(used.variables)) != (len(given.rules), len(given.variables)):
        return False
    names: dict[Symbol, Symbol] = dict(zip(used.variables, given.variables, strict=True))
    renamed = {(names[left], tuple(names.get(s, s) for s in right)) for left, right in used.rules}
    return renamed == set(given.rules)


def own_changes(repair: Repair, given: Sequence[Grammar]) -> int:
    """How many rules the student has changed, added or removed, at least one.

    New names are no change, and neither is padding.
    """
    before = Counter(rule_pattern(rule) for grammar in given for rule in grammar.rules)
    after = Counter(map(rule_pattern, repair.answer.rules))
    corrected = (rule for edit in repair.edits for rule in edit.removed)
    no_padding = Counter(map(rule_pattern, (*repair.needed, *corrected)))
    return max(1, (before - after).total(), ((after & no_padding) - before).total())


def lists_words(answer: Grammar, standard: Standard, repair: Repair | None) -> bool:
    """Whether the answer only lists some words of an infinite language.

    A slip can also leave finitely many words. But then it cuts off rules that the repair brings back into
    use, or it puts a wrong symbol in a rule with variables, and so gives wrong words.
    """
    if not is_finite(answer) or standard.is_finite:
        return False
    if repair is None:
        return True
    useful = remove_useless(answer).rules
    idle = {rule for rule in answer.rules if rule not in useful and not is_unit(rule)}
    edited = {rule for edit in repair.edits for rule in edit.removed if variables_in(rule)}
    revived = idle.intersection((*remove_useless(repair.check.grammar).rules, *edited))
    # A stand-in beside a bare list shows nothing, but one beside a whole grammar shows that a rule is lost.
    if any(map(variables_in, revived)) or (revived and any(map(variables_in, useful))):
        return False
    return not edited or standard.agreement(answer).outside == 1
