"""Assignments whose answer is a grammar, and ways to look into their reports."""

from grader.exercises.classic_mistakes import CLASSIC_MISTAKES
from grader.exercises.loading import build_assignment


def transform(grammar="S -> x S y | ε", forms=("cnf",), **keys):
    return build_assignment(
        {"title": "T", "kind": "transform", "grammar": grammar, "forms": list(forms), **keys}
    )


def language(grammar, **keys):
    return build_assignment({"title": "T", "kind": "language", "prompt": "P", "grammar": grammar, **keys})


def codes(report):
    return [finding.code for finding in report.findings]


def named_mistakes(report):
    return [code for code in codes(report) if code in CLASSIC_MISTAKES]


def finding(report, code):
    (found,) = [finding for finding in report.findings if finding.code == code]
    return found
