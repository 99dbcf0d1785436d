"""What the questions share in reporting on an incorrect answer. The arithmetic is in `credit`."""

from collections.abc import Iterable, Sequence

from grader.exercises.credit import Credit
from grader.exercises.exhibits import Exhibit
from grader.exercises.report import Finding, Report

_MOST_CORRECTIONS_LISTED = 12


def incorrect(summary: str, credit: Credit, findings: list[Finding]) -> Report:
    return Report(
        verdict="incorrect",
        score=credit.score,
        summary=summary,
        score_reason=credit.reason,
        findings=findings,
    )


def repair_finding(
    corrections: Sequence[str], lines: Iterable[int] = (), exhibits: Sequence[Exhibit] = ()
) -> Finding:
    """List the corrections, each of which is a sentence."""
    shown = list(corrections[:_MOST_CORRECTIONS_LISTED])
    if more := len(corrections) - len(shown):
        shown.append(f"That leaves {more:,} more to make.")
    return Finding(
        code="repair",
        level="repair",
        title="How to put it right",
        message=" ".join(shown),
        lines=sorted(set(lines)),
        exhibits=list(exhibits),
    )
