"""Why an incorrect grammar is incorrect: a repair, the causes, and the evidence.

Nothing here has a say in the verdict. The score comes from the repair, so a search that fails is an error.
Any other step that runs out of work, or fails, only leaves its finding out.
"""

from grader.exercises.credit import Credit
from grader.exercises.grammars.credit import partial_credit
from grader.exercises.grammars.diagnosis.case import Case
from grader.exercises.grammars.diagnosis.causes import causes
from grader.exercises.grammars.diagnosis.counterexamples import extra_word, missing_word
from grader.exercises.grammars.diagnosis.leftovers import useless_in_wrong_order
from grader.exercises.grammars.diagnosis.place import place_without_repair
from grader.exercises.grammars.diagnosis.repair_search import find_repair
from grader.exercises.grammars.diagnosis.repair_wording import repair_finding
from grader.exercises.grammars.form_check import FormCheck
from grader.exercises.report import Finding
from grader.formal.comparing.comparison import MOST_WORK, Comparison
from grader.notation.grammars.reading import GrammarReading

_EVIDENCE_WORK = 200_000
_STEP_WORK = 400_000
_REPAIR_WORK = 2_500_000
_LEAST_EFFORT = 0.2


def diagnose(
    reading: GrammarReading, check: FormCheck, comparison: Comparison, effort: float
) -> tuple[Credit, list[Finding]]:
    """The credit, and the findings with the most useful first. `effort` scales the work on the search."""
    # The comparison and the diagnosis share the time that one answer may take.
    case = Case(reading, check, comparison, effort * max(_LEAST_EFFORT, 1 - 2 * comparison.work / MOST_WORK))
    repair = case.run_step(find_repair, _REPAIR_WORK) if case.is_tractable else None
    credit, is_near = partial_credit(check, comparison, repair)
    found = None
    if is_near and case.is_tractable and comparison.equal is False:
        found = case.try_step(
            lambda case: causes(case, repair) if repair else place_without_repair(case), _STEP_WORK
        )
    others = (
        case.try_step(useless_in_wrong_order, _STEP_WORK),
        repair_finding(case, repair, is_near=is_near)
        if repair and (is_near or len(repair.edits) <= 2)
        else None,
        missing_word(case, _EVIDENCE_WORK),
        extra_word(case, _EVIDENCE_WORK),
    )
    return credit, [*(found or ()), *filter(None, others)]
