"""Texts laid out line by line: a grammar by variable, and an answer with its faults."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from grader.exercises.exhibits import GrammarExhibit, ShownRule
from grader.exercises.report import Finding, Report, Violation
from grader.web.drawing.findings import is_margin_note, visible_findings


class MarkedLine(NamedTuple):
    number: int
    text: str
    marked: bool
    column: int | None
    violations: list[Violation]
    warnings: list[Finding]


def rules_by_variable(grammar: GrammarExhibit) -> dict[str, list[ShownRule]]:
    """Group the rules by left side. The start variable comes first, even if it has no rules."""
    grouped: dict[str, list[ShownRule]] = {grammar.start: []}
    for rule in grammar.rules:
        grouped.setdefault(rule.left, []).append(rule)
    return grouped


def lines_of(answer: str) -> list[str]:
    return re.split(r"\r\n?|\n", answer)


def marked_lines(answer: str, report: Report | None) -> list[MarkedLine]:
    columns: dict[int, int | None] = {}
    warnings, violations = defaultdict(list), defaultdict(list)
    for finding in visible_findings(report) if report else ():
        if is_margin_note(finding):
            warnings[finding.lines[0]].append(finding)
        else:
            columns |= {line: finding.column or columns.get(line) for line in finding.lines}
    for violation in _without_repeated_steps(report.form.violations if report and report.form else []):
        violations[violation.line].append(violation)
    return [
        MarkedLine(n, text, n in columns or n in violations, columns.get(n), violations[n], warnings[n])
        for n, text in enumerate(lines_of(answer.rstrip()), start=1)
    ]


def _without_repeated_steps(violations: list[Violation]) -> Iterator[Violation]:
    """Shorten repeated messages. Only the first rule with a given fault says which step removes it."""
    told: set[str] = set()
    for violation in violations:
        is_repeat = violation.brief and told.issuperset(violation.reasons)
        yield violation.model_copy(update={"message": violation.brief}) if is_repeat else violation
        told.update(violation.reasons)
