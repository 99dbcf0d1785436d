"""Why an incorrect grammar is incorrect: its cause, its place, a repair, and the evidence.

Nothing here has a say in the verdict or the score. Each step has a limit on its work, and a step that runs
out, or fails, only leaves its finding out.
"""

from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.grammars.diagnosis.counterexamples import extra_word, missing_word
from grader.exercises.grammars.diagnosis.leftovers import useless_in_wrong_order
from grader.exercises.grammars.diagnosis.lost_rules import lost_rule
from grader.exercises.grammars.diagnosis.names import helper_without_rules, misspelled_name, start_lost
from grader.exercises.grammars.diagnosis.place import (
    changed_variable,
    faulty_rule,
    harmful_rule,
    variable_finding,
)
from grader.exercises.grammars.diagnosis.repair_search import Repair, find_repair
from grader.exercises.grammars.diagnosis.repair_wording import (
    only_moves_symbols,
    repair_finding,
    slip_of_the_pen,
)
from grader.exercises.grammars.diagnosis.stand_ins import stand_in_reused
from grader.exercises.grammars.form_check import FormCheck
from grader.exercises.report import Finding
from grader.formal.comparing.comparison import MOST_WORK, Comparison
from grader.notation.grammars.reading import GrammarReading

_EVIDENCE_WORK = 200_000
_STEP_WORK = 200_000
_REPAIR_WORK = 1_500_000
_LEAST_EFFORT = 0.2


def diagnose(
    reading: GrammarReading, check: FormCheck, comparison: Comparison, effort: float
) -> list[Finding]:
    """Findings on an incorrect grammar, most useful first. `effort` scales the work on cause and repair."""
    # The comparison and the diagnosis share the time that one answer may take.
    case = Case(reading, check, comparison, effort * max(_LEAST_EFFORT, 1 - 2 * comparison.work / MOST_WORK))
    cause = repair = None
    if case.is_tractable:
        case.try_step(Case.look_further, _STEP_WORK)
        repair = case.try_step(find_repair, _REPAIR_WORK)
        cause = _cause(case, repair) if comparison.equal is False else None
    found = (
        cause,
        case.try_step(useless_in_wrong_order, _STEP_WORK),
        repair_finding(case, repair) if repair else None,
        missing_word(case, _EVIDENCE_WORK),
        extra_word(case, _EVIDENCE_WORK),
    )
    return [finding for finding in found if finding]


def _cause(case: Case, repair: Repair | None) -> Finding | None:
    """The likeliest cause of the wrong words. Only one is given, since two would confuse."""
    if lost_start := case.try_step(start_lost, _STEP_WORK):
        return lost_start
    slip = slip_of_the_pen(case, repair) if repair else None
    # If removing a rule is the whole repair, that rule is the cause, and not a reused stand-in.
    has_spare_rule = repair and not repair.edit.added
    mistake = (
        case.try_step(misspelled_name, _STEP_WORK)
        or (slip if repair and only_moves_symbols(repair.edit) else None)
        or case.try_step(helper_without_rules, _STEP_WORK)
        or (None if has_spare_rule else case.try_step(stand_in_reused, _STEP_WORK))
        or slip
    )
    # The cause has to fit the word that the student is shown.
    lacks_rules = (case.comparison.missing or not case.comparison.extra) and not (
        repair and repair.edit.removed
    )
    if lacks_rules and not mistake and (lost := case.try_step(lost_rule, _STEP_WORK)):
        return lost

    changed = case.try_step(changed_variable, 2 * _STEP_WORK)
    variable = variable_finding(case, *changed) if changed else None
    if mistake:
        # The counterexample already shows that the start variable's words have changed.
        is_news = changed and changed[0] != case.answer.start
        return _joined(mistake, variable, mistake) if variable and is_news else mistake
    rule = faulty_rule(case, repair) if repair else case.try_step(harmful_rule, _STEP_WORK)
    return _joined(variable, rule, rule) if variable and rule else variable or rule


def _joined(first: Finding, second: Finding, place: Finding) -> Finding:
    return first.model_copy(update={"message": f"{first.message} {second.message}", "lines": place.lines})
