"""Checks that several kinds run on an assignment, for `grader validate` and the assignment editor."""

from grader.exercises.assignment import Assignment, AssignmentError, Concern
from grader.exercises.reading_warnings import as_sentences
from grader.notation.grammars.reading import read_grammar


def reading_concerns(text: str) -> list[Concern]:
    """The reader's warnings about a grammar that the author wrote."""
    return [
        Concern(severity="warning", message=f"grammar: {sentence}")
        for sentence in as_sentences(read_grammar(text).warnings)
    ]


def idle_concerns(assignment: Assignment, unchanged: str) -> list[Concern]:
    """Warn if handing back the given grammar, `unchanged`, earns full points."""
    if assignment.grade(unchanged).verdict != "correct":
        return []
    message = "The given grammar already meets the task, so handing it back earns full points."
    return [Concern(severity="warning", message=message)]


def solution_concerns(assignment: Assignment, *, supplied: bool) -> list[Concern]:
    """Report an error unless the model answer is graded correct. `supplied`: the author wrote it."""
    try:
        report = assignment.grade(assignment.solve())
    except AssignmentError as error:
        return [_error(str(error))]
    if report.verdict == "correct":
        return []
    what = "The solution" if supplied else "The computed model answer"
    faults = report.form.violations[:3] if report.form else []
    details = "".join(
        f" {f'Line {fault.line}, ' if fault.line else ''}{fault.rule}: {fault.message}" for fault in faults
    )
    return [_error(f"{what} is graded {report.verdict}. A student would be told: {report.summary}{details}")]


def _error(message: str) -> Concern:
    return Concern(severity="error", message=message)
