"""Puts the reports on the parts together."""

from collections.abc import Sequence

from grader.exercises.credit import capped, whole_percent
from grader.exercises.report import Finding, Report


def unmarked(code: str, message: str) -> Report:
    """The report on a later part that earns nothing without being looked at."""
    finding = Finding(code=code, level="counterexamples", message=message)
    return Report(verdict="incorrect", score=0, summary=message, findings=[finding])


def combined(reports: Sequence[Report]) -> Report:
    """The parts count equally. None earns more than the first, or a trivial machine would be easy points."""
    first, verdicts = reports[0], {report.verdict for report in reports}
    told = {
        "summary": " ".join(f"Part {number}: {one.summary}" for number, one in enumerate(reports, 1)),
        "findings": [finding for report in reports for finding in report.findings],
        "form": first.form,
        "language": first.language,
    }
    if "undecided" in verdicts:
        return Report(verdict="undecided", score=0, summary="").model_copy(update=told)
    if verdicts == {"correct"}:
        return first.model_copy(update=told)
    percents = [whole_percent(min(report.score, first.score)) for report in reports]
    percent = round(sum(percents) / len(percents))
    shares = ", ".join(f"{share}% for part {number}" for number, share in enumerate(percents, 1))
    credit = capped(
        percent,
        f"The parts count equally, and none earns more than the first ({shares}), which makes {percent}%",
    )
    return Report(verdict="incorrect", score=credit.score, summary="", score_reason=credit.reason).model_copy(
        update=told
    )
