"""The search for one rule whose addition, removal or change repairs an answer.

It is guided by counterexamples. The first edit left in a sieve is tried on all short words. A word that it
gets wrong goes through the sieve, and takes with it every other edit that gets that word wrong. An edit that
has no such word is then checked as an answer would be.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.grammars.form_check import FormCheck
from grader.exercises.grammars.size import size_of
from grader.formal.budget import BudgetSpentError
from grader.formal.comparing.comparison import Comparison
from grader.formal.grammar import Grammar, ParseTree, Rule
from grader.formal.repair.edits import Edit, Family, Sieve
from grader.formal.repair.neighbours import Neighbours
from grader.formal.repair.short_words import Example
from grader.formal.symbols import reachable, useless, variables_in

_LENGTHS_BEYOND = 4
_MOST_FROM_A_TIER, _MOST_VERIFIED = 12, 2
_VERIFYING_EFFORT = 0.15
_EDIT_WORK, _FORM_WORK_PER_SYMBOL = 200, 20


class Repair(NamedTuple):
    """`comparison` and `check` are those of the repaired grammar."""

    edit: Edit
    comparison: Comparison
    check: FormCheck


def find_repair(case: Case) -> Repair | None:
    """It gives the right language and no new fault of form. If only the form was wrong, it mends that."""
    examples = case.examples
    standard = replace(case.standard, effort=_VERIFYING_EFFORT * case.effort)
    for edit in islice(_promising(case, examples), _MOST_VERIFIED):
        repaired = edit.applied_to(case.answer)
        comparison = standard.compare(repaired)
        if comparison.equal is None:
            return None
        if comparison.equal:
            # A search for ambiguity is too costly to repeat, so the first such edit is also the last.
            check = FormCheck(repaired, case.standard)
            is_no_worse = check.ok is not None and check.is_ambiguous <= case.check.is_ambiguous
            is_repair = check.ok or (is_no_worse and not case.comparison.equal)
            return Repair(edit, comparison, check) if is_repair else None
        if word := comparison.missing or comparison.extra:
            examples.append(Example(word, belongs=word == comparison.missing))
    return None


def _promising(case: Case, examples: list[Example]) -> Iterator[Edit]:
    """The edits that are right on short words. `examples` grows on the way, here and in the caller.

    An edit that only works around the fault teaches the wrong thing, so it waits for a better one to turn up.
    """
    tried: set[Edit] = set()
    waiting = []
    with suppress(BudgetSpentError):
        for families in _tiers(case):
            sifted = _sifted(case, Sieve(case.answer, families, case.budget), examples, tried)
            for edit in islice(sifted, _MOST_FROM_A_TIER):
                waiting.append(edit)
                if _is_natural(case, edit):
                    yield waiting.pop()
    yield from waiting


def _sifted(case: Case, sieve: Sieve, examples: list[Example], tried: set[Edit]) -> Iterator[Edit]:
    edits, sifted = iter(sieve), 0
    while True:
        for word, belongs in examples[sifted:]:
            sieve.require(word, derived=belongs)
        sifted = len(examples)
        if (edit := next(edits, None)) is None:
            return
        case.budget.spend(_EDIT_WORK + len(case.answer.rules))
        if edit in tried or edit.added in case.answer.rules:
            continue
        tried.add(edit)
        repaired = edit.applied_to(case.answer)
        if mistake := next(case.words.mistakes(repaired, case.length + _LENGTHS_BEYOND), None):
            examples.append(mistake)
        elif _keeps_the_form(case, repaired):
            yield edit


def _is_natural(case: Case, edit: Edit) -> bool:
    """The given variables that it touches get their given words, and no helper gets a second rule."""
    if not case.standard.is_shown:
        return True
    repaired = edit.applied_to(case.answer)
    if edit.added and edit.added.left not in (case.answer.start, *case.shared_variables):
        counts = [len(grammar.rules_of[edit.added.left]) for grammar in (case.answer, repaired)]
        if counts == [1, 2]:
            return False
    lefts = {rule.left for rule in edit if rule}
    return not any(
        case.change_in(variable, repaired)
        for variable in case.shared_variables
        if variable != case.answer.start
        and not lefts.isdisjoint(reachable(Grammar(variable, repaired.rules)))
    )


def _tiers(case: Case) -> Iterator[list[Family]]:
    """The likeliest edits come first."""
    answer, standard = case.answer, case.standard
    near = Neighbours(answer, standard.reference.terminals, standard.forms)
    offending = list(dict.fromkeys(fault.rule for fault in case.check.faults))
    if len(offending) == 1:
        yield near.slips(offending) + near.replacements(offending)
    if case.comparison.equal:
        if not offending and case.check.ambiguity and case.check.ambiguity.trees:
            one, other = map(rules_in, case.check.ambiguity.trees)
            yield [Family(rule) for rule in (*one, *other) if (rule in one) != (rule in other)]
        return

    if tree := case.extra_tree():
        # No edit takes a word away unless it touches the word's tree.
        yield near.slips(rules_in(tree))
        yield near.replacements(rules_in(tree))
        return
    # A useless rule is suspect, unless it is a given variable's that the conversion has left behind.
    idle = useless(answer)
    left_behind = {variable for given in standard.given for variable in given.variables} - reachable(answer)
    useless_rules = (r for r in answer.rules if r.left in idle or not idle.isdisjoint(variables_in(r)))
    if suspects := [rule for rule in useless_rules if rule.left not in left_behind]:
        yield near.slips(suspects)
    yield near.swaps(answer.rules) + near.additions()
    yield near.slips(answer.rules)
    yield near.replacements(answer.rules)


def rules_in(tree: ParseTree) -> list[Rule]:
    return list(dict.fromkeys(node.rule for node in tree.preorder() if isinstance(node, ParseTree)))


def _keeps_the_form(case: Case, repaired: Grammar) -> bool:
    case.budget.spend(_FORM_WORK_PER_SYMBOL * size_of(repaired) * len(case.standard.forms))
    faults = case.standard.faults(repaired)
    return not faults if case.comparison.equal else faults.keys() <= case.check.faults.keys()
