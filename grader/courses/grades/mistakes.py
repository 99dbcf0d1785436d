"""Grouping incorrect answers by their mistake, and naming each group."""

import json
from hashlib import sha256

from grader.exercises.credit import MOST_WITHOUT_REPAIR
from grader.exercises.grammars.violations import FAULT_NAMES
from grader.exercises.report import Report
from grader.exercises.wording import listed, quoted_word


def mistake_in(report: Report) -> str | None:
    """A key that incorrect answers share when their counterexamples, kinds of fault and score are the same.

    Staff give a group one score, so a slip must not share a group with an answer that is far from right.
    """
    if report.verdict != "incorrect":
        return None
    shared: list[object]
    if report.language:
        # Answers with no repair are marked on their words, so hardly two of them have the same score.
        shared = [
            report.language.missing,
            report.language.extra,
            max(report.score, MOST_WITHOUT_REPAIR / 100),
        ]
    else:
        shared = [[one.message for one in report.findings if one.level == "counterexamples"], report.score]
    return sha256(json.dumps([describe_mistake(report), shared]).encode()).hexdigest()[:16]


def describe_mistake(report: Report) -> str:
    """A heading for staff that fits every answer with the same key."""
    language, clauses = report.language, []
    if language and language.missing is not None:
        clauses.append(f"misses {_the_word(language.missing)}")
    if language and language.extra is not None:
        clauses.append(f"wrongly includes {_the_word(language.extra)}")
    if language and language.equal is False and not clauses:
        clauses.append("differs only on very long words")
    if faults := _faults_of_form(report):
        clauses.append(f"has {listed(faults)}")
    heading = "; ".join(clauses)
    return heading[0].upper() + heading[1:] if heading else report.summary


def _the_word(word: list[str]) -> str:
    return f"the word {quoted_word(tuple(word))}" if word else "the empty word ε"


def _faults_of_form(report: Report) -> list[str]:
    names = set()
    for violation in report.form.violations if report.form else ():
        known = [FAULT_NAMES[reason] for reason in violation.reasons if reason in FAULT_NAMES]
        names.update(known or [f"a fault of form ({violation.form})"])
    return sorted(names)
