"""How much of the work on the form an answer has done."""

from collections import Counter
from statistics import fmean

from grader.exercises.credit import whole_percent
from grader.exercises.grammars.form_check import FormCheck
from grader.formal.names import rule_pattern

# Turning direct left recursion into indirect, say, is no progress, so such faults count as one sort.
_SAME_SORT = {
    "epsilon-start-on-right": "epsilon",
    "cut-off": "unreachable",
    "hidden-recursion": "direct-recursion",
    "indirect-recursion": "direct-recursion",
}


def form_work_done(check: FormCheck) -> int:
    """The share of the work on the form that is done, in percent.

    Each sort of fault in the given grammar is an equal part of the work, done as far as it is gone. Counting
    by sort is fair to a correct first step, which often multiplies the faults left for later ones.
    Faults of any other sort take away the share of the rules that have them.
    """
    if check.ok:
        return 100
    standard = check.standard
    before = _sorts(FormCheck(standard.reference, standard)) if standard.is_shown else Counter()
    after = _sorts(check)
    cleared = fmean([max(0, 1 - after[sort] / count) for sort, count in before.items()] or [1])
    spoiled = {fault.rule for fault in check.faults if _sort(fault.reason) not in before}
    unspoiled = 1 - len(spoiled) / max(1, len(check.grammar.rules))
    return min(
        99, whole_percent(cleared * unspoiled * (0.5 if after["ambiguous"] > before["ambiguous"] else 1))
    )


def is_mostly_in_form(check: FormCheck) -> bool:
    """Whether the faults of form count as slips to correct, and not as work left undone."""
    return form_work_done(check) >= 50 or has_only_new_faults(check)


def has_only_new_faults(check: FormCheck) -> bool:
    """Whether the faults of form are slips: none is in a faulty given rule, under any names."""
    standard = check.standard
    if not standard.is_shown:
        return False
    given = {rule_pattern(fault.rule) for fault in standard.faults(standard.reference)}
    return not any(rule_pattern(fault.rule) in given for fault in check.faults)


def _sorts(check: FormCheck) -> Counter[str]:
    return Counter([_sort(fault.reason) for fault in check.faults] + ["ambiguous"] * check.is_ambiguous)


def _sort(reason: str) -> str:
    return _SAME_SORT.get(reason, reason)
