"""Where on the page each finding of a report goes."""

from typing import NamedTuple

from grader.exercises.report import FEEDBACK_LEVELS, Finding, Report

_WIDE_EXHIBITS = frozenset({"tree", "cyk", "derivation", "automaton"})


class Arrangement(NamedTuple):
    """`advice` stands beside the answer. `evidence` has drawings, and goes below it."""

    advice: list[Finding]
    evidence: list[Finding]


def visible_findings(report: Report) -> list[Finding]:
    """The findings without those that a more detailed one replaces. Staff's reports still hold both."""
    return (report.shown_at(FEEDBACK_LEVELS[-1]) or report).findings


def is_margin_note(finding: Finding) -> bool:
    """Whether it is a warning about how one line was read, which is shown beside that line."""
    return finding.level == "verdict" and len(finding.lines) == 1


def arranged(report: Report) -> Arrangement:
    findings = [f for f in visible_findings(report) if f.code != "unreadable" and not is_margin_note(f)]
    if not (report.form or report.language):
        return Arrangement(findings, [])
    evidence = [f for f in findings if any(exhibit.type in _WIDE_EXHIBITS for exhibit in f.exhibits)]
    return Arrangement([finding for finding in findings if finding not in evidence], evidence)
