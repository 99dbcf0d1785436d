"""Telling when two answers have the same mistake."""

import json
from hashlib import sha256

from grader.exercises.report import Report


def mistake_in(report: Report) -> str | None:
    """A key that incorrect answers share when their counterexamples and kinds of fault are the same."""
    if report.verdict != "incorrect":
        return None
    forms = sorted({violation.form for violation in report.form.violations}) if report.form else []
    words = [report.language.missing, report.language.extra] if report.language else report.summary
    return sha256(json.dumps([forms, words]).encode()).hexdigest()[:16]
