"""Giving one written answer its mark."""

from collections.abc import Collection, Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session, contains_eager

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.grades.adjustments import clean_comment
from grader.courses.grades.counting import refresh_grade
from grader.courses.grades.marking.queue import other_holder
from grader.courses.grades.rows import lock_grade, lock_grades
from grader.exercises.kinds.written.assignment import WrittenAssignment
from grader.exercises.kinds.written.rubric import full_points
from grader.exercises.loading import parse_assignment
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import now
from grader.store.tables.marks import RubricMark
from grader.store.tables.people import User
from grader.store.tables.work import Grade, Submission


def written_in(source: str) -> WrittenAssignment:
    parsed = parse_assignment(source)
    if not isinstance(parsed, WrittenAssignment):
        raise RefusalError("This assignment has no rubric.")
    return parsed


def mark_of(session: Session, submission: Submission) -> RubricMark:
    """The mark of a submission that `is_written`."""
    return session.scalars(select(RubricMark).filter_by(submission_id=submission.id)).one()


def save_mark(
    session: Session,
    mark: RubricMark,
    ticked: Collection[str],
    marker: User,
    *,
    adjustment: float = 0,
    comment: str = "",
) -> None:
    """Store the ids of the ticked items, and end the lease. A mark that is released changes the grade."""
    submission, comment = mark.submission, clean_comment(comment)
    grade = lock_grade(session, submission.assignment_id, submission.enrolment_id)
    lock(session, mark)
    session.refresh(submission.assignment)  # An edit of the rubric holds every grade's lock.
    written = written_in(submission.assignment.source)
    ticks = {item.id: item.id in ticked for item in written.rubric}
    if holder := other_holder(mark, marker, now()):
        raise RefusalError(f"Not saved: {holder.name} is marking this answer now.")
    if not ticks.keys() >= set(ticked):
        raise RefusalError("Not saved: the rubric has changed. Check the ticks, and save again.")
    if not abs(adjustment) <= (full := full_points(written.rubric)):
        raise RefusalError(f"An adjustment must lie between -{full:g} and {full:g} points.")
    if not (ticked or adjustment or comment):
        raise RefusalError("Tick an item, or say in a comment why this answer earns nothing.")

    mark.holder_id = mark.leased_until = None
    if (mark.ticks, mark.adjustment, mark.comment) == (ticks, adjustment, comment):
        return
    earlier = "none" if mark.score is None else audit.percent(mark.score)
    mark.ticks, mark.adjustment, mark.comment = ticks, adjustment, comment
    score = mark.score = written.score_for(ticks, adjustment)
    mark.is_complete, mark.marker_id, mark.marked_at = True, marker.id, now()
    if mark.is_released:
        copy_to_submission(mark)
        refresh_grade(session, grade, cause="staff")
    sentences = [
        f"The mark of submission {submission.id} went from {earlier} to {audit.percent(score)}.",
        *(f"Ticked: “{item.text}” ({item.points:g})." for item in written.rubric if ticks[item.id]),
        f"Adjusted by {adjustment:+g}." if adjustment else "",
        f"Comment: {comment}" if comment else "",
    ]
    audit.record_on(session, marker, grade, "submission.marked", " ".join(filter(None, sentences)))


def copy_to_submission(mark: RubricMark) -> None:
    """Make the submission show the mark if it is released, and nothing if not. Then refresh the grade."""
    shown = (mark.score, mark.comment) if mark.is_released else (None, "")
    mark.submission.staff_score, mark.submission.staff_comment = shown


def lock_marks(
    session: Session, assignment: CourseAssignment
) -> tuple[Sequence[RubricMark], dict[int, Grade]]:
    """Lock the assignment and its grades. Returns the marks that are not blank, and grades by enrolment."""
    lock(session, assignment)
    grades = lock_grades(session, Grade.assignment_id == assignment.id)
    marks = session.scalars(
        select(RubricMark)
        .join(RubricMark.submission)
        .where(RubricMark.assignment_id == assignment.id, RubricMark.score.is_not(None))
        .options(contains_eager(RubricMark.submission).defer(Submission.answer))
        .execution_options(populate_existing=True)
    )
    return marks.all(), {grade.enrolment_id: grade for grade in grades}
