"""Partial credit: the share of words that agree, times the share of the form work done."""

from collections import Counter
from math import floor
from statistics import fmean
from typing import NamedTuple

from grader.exercises.form_check import FormCheck
from grader.exercises.standard import same_rules
from grader.formal.comparison import Comparison
from grader.formal.grammar import Grammar
from grader.formal.useless import remove_useless

MOST_FOR_INCORRECT = 0.9
MOST_FOR_NO_WORK = 0.1


class Credit(NamedTuple):
    score: float
    reason: str


def partial_credit(check: FormCheck, comparison: Comparison) -> Credit:
    answer, standard = check.grammar, check.standard
    if any(same_rules(answer, given) for given in standard.given):
        return Credit(0, "The grammar was handed back unchanged, which earns nothing.")

    words = 1.0 if comparison.equal else standard.agreement(answer)
    work = _work_done(check)
    score = round(MOST_FOR_INCORRECT * words * work, 2)
    if score > MOST_FOR_NO_WORK and is_trivial(answer):
        return Credit(MOST_FOR_NO_WORK, f"A grammar of one useful rule earns at most {MOST_FOR_NO_WORK:.0%}.")

    factors = [f"{_percent(words)} (short words that agree)"]
    if standard.forms:
        factors.append(f"{_percent(work)} (work on the form done)")
    factors.append(f"{MOST_FOR_INCORRECT:.0%} (the most for an incorrect answer)")
    return Credit(score, f"The score is {' × '.join(factors)} = {score:.0%}.")


def is_trivial(grammar: Grammar) -> bool:
    return len(remove_useless(grammar).rules) <= 1


def _work_done(check: FormCheck) -> float:
    """Each sort of fault in the given grammar is an equal part of the work, done as far as it is gone.

    Counting by sort is fair to a correct first step, which often multiplies the faults left for later ones.
    Faults of any other sort take away the share of the rules that have them.
    """
    standard = check.standard
    before = _sorts(FormCheck(standard.reference, standard)) if standard.is_shown else Counter()
    after = _sorts(check)
    cleared = fmean([max(0, 1 - after[sort] / count) for sort, count in before.items()] or [1])
    spoiled = {fault.rule for fault in check.faults if _sort(fault.reason) not in before}
    newly_ambiguous = after["ambiguous"] > before["ambiguous"]
    return cleared * (1 - len(spoiled) / max(1, len(check.grammar.rules))) * (0.5 if newly_ambiguous else 1)


def _sorts(check: FormCheck) -> Counter[str]:
    return Counter([_sort(fault.reason) for fault in check.faults] + ["ambiguous"] * check.is_ambiguous)


def _sort(reason: str) -> str:
    """Turning a fault into its near relative is no progress."""
    return {
        "epsilon-start-on-right": "epsilon",
        "cut-off": "unreachable",
        "hidden-recursion": "direct-recursion",
        "indirect-recursion": "direct-recursion",
    }.get(reason, reason)


def _percent(share: float) -> str:
    """Rounded down, so that only everything reads as 100%."""
    return f"{floor(round(share * 100, 6))}%"
