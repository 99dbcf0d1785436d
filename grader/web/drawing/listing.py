"""Texts laid out line by line: a grammar by variable, and an answer with its faults."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from grader.exercises.exhibits import GrammarExhibit, ShownRule
from grader.exercises.report import Finding, Report, Violation
from grader.notation.layouts import without_layout
from grader.web.drawing.allowance import leading_part
from grader.web.drawing.findings import is_margin_note, visible_findings

_LONGEST_LINE, _MOST_BLANKS = 20_000, 500


class MarkedLine(NamedTuple):
    number: int
    text: str
    marked: bool
    column: int | None
    violations: list[Violation]
    warnings: list[Finding]


class Listing(NamedTuple):
    lines: list[MarkedLine]
    note: str  # what was left out


def rules_by_variable(grammar: GrammarExhibit) -> dict[str, list[ShownRule]]:
    """Group the rules by left side. The start variable comes first, even if it has no rules."""
    grouped: dict[str, list[ShownRule]] = {grammar.start: []}
    for rule in grammar.rules:
        grouped.setdefault(rule.left, []).append(rule)
    return grouped


def lines_of(answer: str) -> list[str]:
    return answer.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def marked_lines(answer: str, report: Report | None) -> Listing:
    """Number the lines and mark the faults. Of a long answer, the marked lines and the first are shown."""
    columns: dict[int, int | None] = {}
    warnings, violations = defaultdict(list), defaultdict(list)
    for finding in visible_findings(report) if report else ():
        if is_margin_note(finding):
            warnings[finding.lines[0]].append(finding)
        else:
            columns |= {line: finding.column or columns.get(line) for line in finding.lines}
    for violation in _without_repeated_steps(report.form.violations if report and report.form else []):
        violations[violation.line].append(violation)
    texts = lines_of(without_layout(answer).rstrip())
    marked = {n for n in (*columns, *violations) if n and n <= len(texts)}
    # Blank lines come last, so that they never crowd out a rule.
    order = chain(
        sorted(marked),
        (n for n, text in enumerate(texts, start=1) if n not in marked and text.strip()),
        islice(
            (n for n, text in enumerate(texts, start=1) if n not in marked and not text.strip()), _MOST_BLANKS
        ),
    )
    shown = leading_part(
        MarkedLine(n, texts[n - 1][:_LONGEST_LINE], n in marked, columns.get(n), violations[n], warnings[n])
        for n in order
    ).items
    notes = [f"this shows {len(shown):,} of {len(texts):,} lines"] if len(shown) < len(texts) else []
    if any(len(texts[line.number - 1]) > _LONGEST_LINE for line in shown):
        notes.append(f"a line is cut after {_LONGEST_LINE:,} characters")
    note = f"Too long to list in full: {', and '.join(notes)}." if notes else ""
    return Listing(sorted(shown, key=lambda line: line.number), note)


def _without_repeated_steps(violations: list[Violation]) -> Iterator[Violation]:
    """Shorten repeated messages. Only the first rule with a given fault says which step removes it."""
    told: set[str] = set()
    for violation in violations:
        is_repeat = violation.brief and told.issuperset(violation.reasons)
        yield violation.model_copy(update={"message": violation.brief}) if is_repeat else violation
        told.update(violation.reasons)
