"""Partial credit: the share of words that agree, times the share of the form work done."""

from collections import Counter
from statistics import fmean
from typing import NamedTuple

from grader.exercises.credit import grammar_score, whole_percent
from grader.exercises.grammars.form_check import FormCheck
from grader.exercises.grammars.standard import same_rules
from grader.exercises.wording import listed
from grader.formal.comparing.comparison import Comparison
from grader.formal.grammar import Grammar, Symbol
from grader.formal.transformations.useless import remove_unreachable, remove_useless

MOST_FOR_INCORRECT, MOST_FOR_NO_WORK = 0.9, 0.1


class Credit(NamedTuple):
    score: float
    reason: str


def partial_credit(check: FormCheck, comparison: Comparison) -> Credit:
    answer, standard = check.grammar, check.standard
    if any(_is_copy(answer, given) for given in standard.given):
        return Credit(0, "The grammar was handed back unchanged, which earns nothing.")

    # In whole percent, so that a student who multiplies the numbers in the sentence gets the score.
    words = 100 if comparison.equal else min(99, whole_percent(standard.agreement(answer)))
    work = 100 if check.ok else min(99, whole_percent(_work_done(check)))
    if not (words and work):
        why = "none of the work on the form is done" if words else "under 1% of the short words agree"
        return Credit(0, f"Because {why}, the score is 0%.")
    score = grammar_score(words, work)
    if score > MOST_FOR_NO_WORK and is_trivial(answer):
        return Credit(MOST_FOR_NO_WORK, f"A grammar of one useful rule earns at most {MOST_FOR_NO_WORK:.0%}.")

    factors = {
        f"{words}% of the short words agree": words,
        f"{work}% of the work on the form is done": work,
        f"an incorrect answer earns at most {MOST_FOR_INCORRECT:.0%}": whole_percent(MOST_FOR_INCORRECT),
    }
    costly = {reason: f"{percent}%" for reason, percent in factors.items() if percent < 100}
    return Credit(
        score, f"Because {listed(list(costly))}, the score is {' × '.join(costly.values())} = {score:.0%}."
    )


def is_trivial(grammar: Grammar) -> bool:
    return len(remove_useless(grammar).rules) <= 1


def _is_copy(answer: Grammar, given: Grammar) -> bool:
    """Whether the answer is the given grammar, apart from renamed variables and unreachable rules."""
    if same_rules(answer, given):
        return True
    used = remove_unreachable(answer) if len(answer.rules) > len(given.rules) else answer
    if (len(used.rules), len(used.variables)) != (len(given.rules), len(given.variables)):
        return False
    names: dict[Symbol, Symbol] = dict(zip(used.variables, given.variables, strict=True))
    renamed = {(names[left], tuple(names.get(s, s) for s in right)) for left, right in used.rules}
    return renamed == set(given.rules)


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
    """Group related faults under one name, so that trading one for another earns nothing."""
    return {
        "epsilon-start-on-right": "epsilon",
        "cut-off": "unreachable",
        "hidden-recursion": "direct-recursion",
        "indirect-recursion": "direct-recursion",
    }.get(reason, reason)
