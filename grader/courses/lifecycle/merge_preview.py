"""What a merge would do. It is carried out and rolled back, so the preview cannot differ from the merge."""

from datetime import datetime
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import assignments_of
from grader.courses.grades.records import GradeRecord
from grader.courses.grades.rows import grades_of
from grader.courses.lifecycle.merging import merge_students
from grader.store.tables.people import Enrolment
from grader.store.tables.work import Submission


class Work(NamedTuple):
    """What one student has on one assignment."""

    grade: GradeRecord
    submissions: int
    extended_due: datetime | None
    extra_attempts: int


class MergedAssignment(NamedTuple):
    title: str
    kept: Work | None
    merged: Work | None
    together: Work


class MergePreview(NamedTuple):
    assignments: list[MergedAssignment]
    choices: list[str]


def preview_merge(session: Session, kept: Enrolment, merged: Enrolment) -> MergePreview:
    """Rolls the session back, so commit any other change first."""
    titles = {assignment.id: assignment.title for assignment in assignments_of(session, kept.course)}
    of_kept, of_merged = _work_of(session, kept), _work_of(session, merged)
    try:
        choices = merge_students(session, kept, merged, None)
        together = _work_of(session, kept)
    finally:
        session.rollback()
    rows = [
        MergedAssignment(title, of_kept.get(number), of_merged.get(number), together[number])
        for number, title in titles.items()
        if number in together
    ]
    return MergePreview(rows, choices)


def _work_of(session: Session, enrolment: Enrolment) -> dict[int, Work]:
    counting = select(Submission.assignment_id, func.count()).filter_by(enrolment_id=enrolment.id)
    counts = dict(session.execute(counting.group_by(Submission.assignment_id)).all())
    return {
        number: Work(GradeRecord.of(grade), counts.get(number, 0), grade.extended_due, grade.extra_attempts)
        for number, grade in grades_of(session, enrolment.id).items()
    }
