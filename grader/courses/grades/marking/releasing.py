"""Releasing marks to students, and taking them back."""

from collections.abc import Sequence

from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.grades.counting import refresh_grades
from grader.courses.grades.marking.marks import copy_to_submission, lock_marks
from grader.exercises.wording import counted
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.marks import RubricMark
from grader.store.tables.people import User
from grader.store.tables.work import Grade


def release_marks(session: Session, assignment: CourseAssignment, actor: User | None) -> int:
    """Release the marks that are complete now, and return how many. Later ones need another release."""
    marks, grades = lock_marks(session, assignment)
    ready = [mark for mark in marks if mark.is_complete and not mark.is_released]
    for mark in ready:
        mark.is_released = True
    if ready:
        update_grades(session, assignment, ready, grades)
        detail = f"Released {counted(len(ready), 'mark')}."
        audit.record_on(session, actor, assignment, "marks.released", detail)
    return len(ready)


def withdraw_marks(session: Session, assignment: CourseAssignment, actor: User | None) -> int:
    """Hide the released marks again, and return how many. The marks themselves stay."""
    marks, grades = lock_marks(session, assignment)
    released = [mark for mark in marks if mark.is_released]
    for mark in released:
        mark.is_released = False
    if released:
        update_grades(session, assignment, released, grades)
        detail = f"Took back the release of {counted(len(released), 'mark')}."
        audit.record_on(session, actor, assignment, "marks.withdrawn", detail)
    return len(released)


def update_grades(
    session: Session, assignment: CourseAssignment, changed: Sequence[RubricMark], grades: dict[int, Grade]
) -> None:
    """Bring the grades that `lock_marks` gave into line with these marks."""
    for mark in changed:
        copy_to_submission(mark)
    authors = sorted({mark.submission.enrolment_id for mark in changed})
    refresh_grades(session, assignment.id, [grades[author] for author in authors], cause="staff")
