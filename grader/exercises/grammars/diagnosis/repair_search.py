"""The repair of an incorrect grammar: what to search for, in which order, and the check of what is found."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import islice

from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.grammars.form_check import FormCheck
from grader.exercises.grammars.form_work import has_only_new_faults, is_mostly_in_form
from grader.exercises.grammars.repair import Repair
from grader.formal.budget import BudgetSpentError
from grader.formal.comparing.comparison import Comparison
from grader.formal.forms import EPSILON_FREE_FORMS, Fault
from grader.formal.grammar import Grammar, ParseTree, Rule, Variable, Word
from grader.formal.names import FreshVariables
from grader.formal.repair.edits import Edit, Plan, applied
from grader.formal.repair.goal import Goal
from grader.formal.repair.needed_rules import needed_rules
from grader.formal.repair.restructuring import (
    look_alike,
    new_start,
    renamings,
    with_likest_paired,
    with_stand_ins_joined,
)
from grader.formal.repair.search import RepairSearch
from grader.formal.symbols import nullable, reachable, start_is_on_right

_MOST_EDITS = 8
# With more offending rules, the work on the form is unfinished, and only the language is repaired.
_MOST_OFFENDING = 3
_VERIFYING_EFFORT = 0.15
# Lengths, and the work charged for each. Most ambiguous grammars fail the cheap test.
_AMBIGUITY_TESTS = ((5, 12_000), (7, 40_000))


def find_repair(case: Case) -> Repair | None:
    """The fewest edits found that make the answer right, or else that make its language right."""
    most_offending = _MOST_EDITS if has_only_new_faults(case.check) else _MOST_OFFENDING
    is_nearly_in_form = case.check.offending_rules <= most_offending
    if case.comparison.equal:
        return _search(case, keeps_faults=False) if is_nearly_in_form else None
    repair = None
    if is_nearly_in_form and case.check.ok is False and is_mostly_in_form(case.check):
        with case.share(0.6):
            repair = _search(case, keeps_faults=False)
    return repair or _search(case, keeps_faults=True)


def _search(case: Case, *, keeps_faults: bool) -> Repair | None:
    """With `keeps_faults`, the answer's own faults of form may stay."""
    answer, standard = case.answer, case.standard
    needs_new_start = _needs_new_start(case)
    comparisons: dict[Grammar, Comparison] = {}
    # An edit of an offending rule leaves a fault of the same sort, in a rule that is new.
    sorts = {(fault.rule.left, fault.reason) for fault in case.check.faults if keeps_faults}

    def faults(grammar: Grammar) -> list[Fault]:
        case.budget.spend(20 * len(grammar.rules) * len(standard.forms))
        return [fault for fault in standard.faults(grammar) if (fault.rule.left, fault.reason) not in sorts]

    @cache
    def is_ambiguous(grammar: Grammar) -> bool:
        if "unambiguous" not in standard.forms or (keeps_faults and case.check.is_ambiguous):
            return False
        for length, work in _AMBIGUITY_TESTS:
            case.budget.spend(work)
            if FormCheck(grammar, replace(standard, length=length)).is_ambiguous:
                return True
        return False

    def finished(grammar: Grammar) -> Plan:
        return (new_start(grammar, FreshVariables(grammar, *standard.given)),) if needs_new_start else ()

    def confirm(grammar: Grammar) -> Sequence[Word] | None:
        checking = replace(standard, effort=_VERIFYING_EFFORT * case.effort)
        comparison = comparisons[grammar] = checking.compare(applied(finished(grammar), grammar))
        if comparison.equal:
            return ()
        case.budget.spend(comparison.work)
        words = (comparison.missing, comparison.extra)
        return [word for word in words if word and len(word) <= standard.known_length] or None

    empty_word = None if needs_new_start else standard.wants_empty_word
    goal = Goal(
        standard.reference, empty_word, standard.forms, faults, is_ambiguous, standard.given, case.carried
    )
    search = RepairSearch(answer, goal, case.length, confirm, case.budget)
    search.add_words(word for word, _ in case.examples)
    with suppress(BudgetSpentError):
        if not (needs_new_start and search.is_right_already()):
            _run(case, search)
    if search.best is None:
        return None
    mended = applied(search.best, answer)
    plan = (*with_stand_ins_joined(with_likest_paired(search.best), answer), *finished(mended))
    # A full search for ambiguity is too costly to repeat for every plan.
    check = FormCheck(applied(plan, answer), standard)
    is_no_worse = check.ok is not None and check.is_ambiguous <= case.check.is_ambiguous
    if check.ok or (is_no_worse and not case.comparison.equal):
        return Repair(plan, comparisons[mended], check, _needed(case, check.grammar), answer)
    return None


def _needed(case: Case, repaired: Grammar) -> Sequence[Rule]:
    """The rules that are no padding. One that a conversion carries over counts, even if it is implied."""
    given = [variable for grammar in case.standard.given for variable in grammar.variables]
    return needed_rules(repaired, given, case.carried_in(repaired))


def _run(case: Case, search: RepairSearch) -> None:
    most = min(_MOST_EDITS, max(3, len(case.answer.rules) // 2))
    for start in _other_starts(case):
        with case.share(0.2):
            search.run(_counterparts(case, start), most, first=(Edit((), (), "start", (start,)),))
    if renames := _evident_renames(case):
        with case.share(0.4):
            search.run(_counterparts(case, case.answer.start), most, first=renames)
    if search.best is None:
        with case.share(0.15):
            search.accept(_early_endings(case))
    search.run(_counterparts(case, case.answer.start), most, one_must_go=_parting_rules(case))


def _evident_renames(case: Case) -> Plan:
    """A symbol with no meaning that looks like just one other is put right first. It may hide other slips."""
    answer, standard = case.answer, case.standard
    known = [variable for grammar in standard.given for variable in grammar.variables]
    evident = [
        edit
        for edit in renamings(answer, standard.reference.terminals, known)
        if all(edit.symbols[0] != rule.left for rule in answer.rules) and look_alike(*edit.symbols)
    ]
    strays = [edit.symbols[0] for edit in evident]
    return tuple(edit for edit in evident if strays.count(edit.symbols[0]) == 1)[:1]


def _early_endings(case: Case) -> Plan:
    """From A -> a A | ε to A -> a A | a, for all such variables at once.

    Where each of them alone lets in the same extra words, no single edit shows any gain.
    """
    if case.comparison.extra is None or case.standard.given:
        return ()
    edits = []
    for variable, rules in case.answer.rules_of.items():
        loops = [rule.right for rule in rules if variable in rule.right]
        if len(loops) == 1 and Rule(variable, ()) in rules:
            once = tuple(symbol for symbol in loops[0] if symbol != variable)
            edits.append(Edit((Rule(variable, ()),), (Rule(variable, once),)))
    return tuple(edits) if 2 <= len(edits) <= 3 else ()


def _counterparts(case: Case, start: Variable) -> dict[Variable, Variable]:
    """The variables that the answer takes over from what was given, other than its start."""
    given = {variable for grammar in case.standard.given for variable in grammar.variables}
    known = given.intersection(case.standard.reference.variables)
    return {v: v for v in case.answer.variables if v in known and v != start}


def _other_starts(case: Case) -> Iterator[Variable]:
    """Variables that may have been meant as the start: nothing leads to them, but they lead to the start."""
    answer, given = case.answer, case.standard.reference
    used = reachable(answer)
    # A new start that has some rules is the start, and lacks the others.
    is_bare = not any(rule.right for rule in answer.rules_of[answer.start])
    is_displaced = answer.start in given.variables[1:] or is_bare
    if case.standard.is_shown and is_displaced and case.has_rules(given.start):
        yield given.start
        return
    if answer.rules and answer.rules[0].left != answer.start:
        yield answer.rules[0].left  # The reader took another variable for the start than the first.
        return
    known = given.variables if case.standard.is_shown else ()
    apart = (v for v, rules in answer.rules_of.items() if rules and v not in used and v not in known)
    leading = (v for v in apart if answer.start in reachable(Grammar(v, answer.rules)))
    yield from [v for v in islice(leading, 4) if case.is_improved_by(Grammar(v, answer.rules))][:1]


def _needs_new_start(case: Case) -> bool:
    """Whether ε is lost and no ε-rule may bring it back, since the start is on a right side."""
    return bool(
        case.standard.wants_empty_word
        and not EPSILON_FREE_FORMS.isdisjoint(case.standard.forms)
        and start_is_on_right(case.answer)
        and case.answer.start not in nullable(case.answer)
    )


def _parting_rules(case: Case) -> list[Rule]:
    """The rules that only one of an ambiguous word's two trees uses, if ambiguity is the only fault.

    Where the trees use the same rules in another order, any of them may be the one to go.
    """
    ambiguity = case.check.ambiguity
    if not (case.comparison.equal and ambiguity and ambiguity.trees):
        return []
    one, other = map(rules_in, ambiguity.trees)
    return [rule for rule in (*one, *other) if (rule in one) != (rule in other)] or one


def rules_in(tree: ParseTree) -> list[Rule]:
    return list(dict.fromkeys(node.rule for node in tree.preorder() if isinstance(node, ParseTree)))
