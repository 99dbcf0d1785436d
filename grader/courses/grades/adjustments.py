"""What staff decide by hand: scores, extensions and extra attempts. Automatic grading never undoes them."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from enum import Enum, auto
from typing import Final
from zoneinfo import ZoneInfo

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.grades.counting import refresh_grade, refresh_grades
from grader.courses.grades.rows import lock_grade, lock_grades
from grader.courses.grades.terms import terms_of
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Enrolment, User
from grader.store.tables.work import Grade, Submission

LONGEST_COMMENT = 4000
MOST_EXTRA_ATTEMPTS = 1000

_LONGEST_EXTENSION = timedelta(days=731)


class Keep(Enum):
    """Stands for a score or a comment that is to stay as it is."""

    AS_IT_IS = auto()


KEEP: Final = Keep.AS_IT_IS


def score_submissions(
    session: Session,
    submissions: Sequence[Submission],
    score: float | Keep | None,
    comment: str | Keep,
    actor: User,
    *,
    replace: bool = True,
) -> int:
    """Give submissions to one assignment a staff score and comment. None restores the automatic score.

    Late penalties still apply. Unless `replace` is set, submissions that already have a staff score or
    comment are skipped. Returns how many changed.
    """
    if score is not KEEP:
        _check_score(score)
    if comment is not KEEP:
        comment = clean_comment(comment)
    if not submissions:
        return 0
    [assignment_id] = {submission.assignment_id for submission in submissions}
    authors = Grade.enrolment_id.in_({submission.enrolment_id for submission in submissions})
    grades = lock_grades(session, (Grade.assignment_id == assignment_id) & authors)
    grade_of = {grade.enrolment_id: grade for grade in grades}
    reloaded = select(Submission).where(Submission.id.in_(submission.id for submission in submissions))
    changed = 0
    for submission in session.scalars(reloaded, execution_options={"populate_existing": True}).all():
        if replace or (submission.staff_score is None and not submission.staff_comment):
            changed += mark(session, grade_of[submission.enrolment_id], submission, score, comment, actor)
    refresh_grades(session, assignment_id, grades, cause="staff")
    return changed


def mark(
    session: Session,
    grade: Grade,
    submission: Submission,
    score: float | Keep | None,
    comment: str | Keep,
    actor: User | None,
) -> bool:
    """Store and audit staff's marks on one submission. The caller locks the grade, then refreshes it."""
    old_score, old_comment = submission.staff_score, submission.staff_comment
    score, comment = old_score if score is KEEP else score, old_comment if comment is KEEP else comment
    if (score, comment) == (old_score, old_comment):
        return False
    submission.staff_score, submission.staff_comment = score, comment
    subject = f"The score of submission {submission.id}"
    detail = _describe_change(subject, old_score, score, comment if comment != old_comment else "")
    if old_comment and not comment:
        detail += " The comment was removed."
    audit.record_on(session, actor, grade, "submission.scored", detail)
    return True


def override_grade(
    session: Session,
    assignment: CourseAssignment,
    enrolment: Enrolment,
    score: float | None,
    comment: str,
    actor: User,
) -> None:
    """Set the grade itself, whatever was or will be submitted. None removes the override."""
    _check_score(score)
    comment = clean_comment(comment)
    grade = lock_grade(session, assignment.id, enrolment.id)
    detail = _describe_change("The grade", grade.override_score, score, comment)
    grade.override_score, grade.override_comment = score, "" if score is None else comment
    refresh_grade(session, grade, cause="staff")
    audit.record_on(session, actor, grade, "grade.overridden", detail)


def grant_allowance(
    session: Session,
    assignment: CourseAssignment,
    enrolment: Enrolment,
    *,
    due: datetime | Keep | None,
    extra_attempts: int | Keep,
    actor: User,
) -> None:
    """Set the student's extension and extra attempts. A `due` of None removes the extension."""
    if extra_attempts is not KEEP:
        check_extra_attempts(extra_attempts)
    grade = lock_grade(session, assignment.id, enrolment.id)
    if due is not KEEP and due != grade.extended_due:
        if due:
            check_extension(terms_of(assignment).due, due, "assignment")
        extend(grade, due)
    if extra_attempts is not KEEP:
        grade.extra_attempts = extra_attempts
    refresh_grade(session, grade, cause="terms")
    detail = describe_allowance(grade.extended_due, grade.extra_attempts, assignment.course.time_zone)
    audit.record_on(session, actor, grade, "allowance.granted", detail)


def extend(grade: Grade, due: datetime | None) -> None:
    """Set the extension on a locked grade. Only one that is no shorter keeps a closing date once given."""
    if not (due and grade.extended_due and due >= grade.extended_due):
        grade.extended_closes = None
    grade.extended_due = due


def describe_allowance(due: datetime | None, extra_attempts: int, time_zone: str) -> str:
    until = due and due.astimezone(ZoneInfo(time_zone))
    extension = f"Extension until {until:%Y-%m-%d %H:%M %Z}" if until else "No extension"
    return f"{extension}; extra attempts: {extra_attempts}."


def check_extra_attempts(count: int) -> None:
    if not 0 <= count <= MOST_EXTRA_ATTEMPTS:
        raise RefusalError(f"Extra attempts must be a whole number from 0 to {MOST_EXTRA_ATTEMPTS:,}.")


def check_extension(class_due: datetime | None, due: datetime, what: str) -> None:
    if class_due is None:
        raise RefusalError(f"This {what} has no due date to extend.")
    if due <= class_due:
        raise RefusalError(f"An extension must end after the {what}'s own due date.")
    if due - class_due > _LONGEST_EXTENSION:
        raise RefusalError("An extension can be two years at most. Check the year.")


def _check_score(score: float | None) -> None:
    if score is not None and not 0 <= score <= 1:
        raise RefusalError("A score must lie between no points and full points.")


def clean_comment(comment: str) -> str:
    comment = comment.replace("\r\n", "\n").strip()
    if len(comment) > LONGEST_COMMENT:
        raise RefusalError(f"A comment can have at most {LONGEST_COMMENT:,} characters.")
    return comment


def _describe_change(subject: str, before: float | None, after: float | None, comment: str) -> str:
    old, new = ("automatic" if score is None else audit.percent(score) for score in (before, after))
    change = f"stays {new}" if before == after else f"went from {old} to {new}"
    return f"{subject} {change}." + (f" Comment: {comment}" if comment else "")
