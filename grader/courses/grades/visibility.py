"""What a student may see. Everything that is sent to a student passes through here."""

from datetime import datetime
from math import isclose
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import object_session

from grader.courses.grades.terms import StudentTerms, terms_of
from grader.exercises.kinds.written.assignment import WrittenAssignment
from grader.exercises.kinds.written.rubric import RubricItem, full_points
from grader.exercises.loading import parse_assignment
from grader.exercises.report import Report, reaches
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.marks import RubricMark
from grader.store.tables.work import Grade, Submission


class MarkedRubric(NamedTuple):
    items: list[tuple[RubricItem, bool]]  # each with whether it is ticked
    adjustment: float
    is_scaled: bool  # its points do not add up to the assignment's


class VisibleResult(NamedTuple):
    """A submission's result as its author may see it. `held_back` means graded, but still hidden."""

    report: Report | None
    held_back: bool
    staff_score: float | None = None
    staff_comment: str = ""
    rubric: MarkedRubric | None = None


def is_visible(assignment: CourseAssignment, moment: datetime) -> bool:
    return assignment.published and terms_of(assignment).has_opened(moment)


def visible_result(submission: Submission, terms: StudentTerms, moment: datetime) -> VisibleResult:
    level = terms.feedback_at(moment)
    report = submission.result.report.shown_at(level) if submission.result else None
    if level == "none":
        return VisibleResult(report, held_back=submission.status == "graded" and report is None)
    rubric = released_rubric(submission) if reaches(level, "counterexamples") else None
    return VisibleResult(report, False, submission.staff_score, submission.staff_comment, rubric)


def released_rubric(submission: Submission) -> MarkedRubric | None:
    """How a written answer was marked, once its mark is released."""
    if not (submission.is_written and (session := object_session(submission))):
        return None
    mark = session.scalar(select(RubricMark).filter_by(submission_id=submission.id, is_released=True))
    written = parse_assignment(submission.assignment.source)
    if not (mark and isinstance(written, WrittenAssignment)):
        return None
    judged = [(item, mark.ticks[item.id]) for item in written.rubric if item.id in mark.ticks]
    is_scaled = not isclose(full_points([item for item, _ in judged]), written.points)
    return MarkedRubric(judged, mark.adjustment, is_scaled)


def visible_score(grade: Grade | None, terms: StudentTerms, moment: datetime) -> float | None:
    return grade.score if grade and terms.feedback_at(moment) != "none" else None


def may_see_solution(assignment: CourseAssignment, terms: StudentTerms, moment: datetime) -> bool:
    """Whether a released solution is shown. It waits for the student's own due date, if there is one."""
    withheld = terms.withholds_solution(terms_of(assignment), moment)
    return assignment.solution_released and is_visible(assignment, moment) and not withheld
