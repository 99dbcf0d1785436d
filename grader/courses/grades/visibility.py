"""What a student may see. Everything that is sent to a student passes through here."""

from datetime import datetime
from typing import NamedTuple

from grader.courses.grades.terms import StudentTerms, terms_of
from grader.exercises.report import Report
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.work import Grade, Submission


class VisibleResult(NamedTuple):
    """A submission's result as its author may see it. `held_back` means graded, but still hidden."""

    report: Report | None
    held_back: bool
    staff_score: float | None = None
    staff_comment: str = ""


def is_visible(assignment: CourseAssignment, moment: datetime) -> bool:
    return assignment.published and terms_of(assignment).has_opened(moment)


def visible_result(submission: Submission, terms: StudentTerms, moment: datetime) -> VisibleResult:
    level = terms.feedback_at(moment)
    report = submission.result.report.shown_at(level) if submission.result else None
    if level == "none":
        return VisibleResult(report, held_back=submission.status == "graded" and report is None)
    return VisibleResult(report, False, submission.staff_score, submission.staff_comment)


def visible_score(grade: Grade | None, terms: StudentTerms, moment: datetime) -> float | None:
    return grade.score if grade and terms.feedback_at(moment) != "none" else None


def may_see_solution(assignment: CourseAssignment, terms: StudentTerms, moment: datetime) -> bool:
    """Whether a released solution is shown. It waits for the student's own due date, if there is one."""
    withheld = terms.withholds_solution(terms_of(assignment), moment)
    return assignment.solution_released and is_visible(assignment, moment) and not withheld
