"""What staff decide by hand: scores, extensions and extra attempts. Automatic grading never undoes them."""

from collections.abc import Sequence
from datetime import UTC, datetime, time, timedelta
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


def score_submissions(
    session: Session,
    submissions: Sequence[Submission],
    score: float | None,
    comment: str,
    actor: User,
    *,
    replace: bool = True,
) -> int:
    """Give submissions to one assignment a staff score. None restores the automatic score.

    Late penalties still apply. Unless `replace` is set, submissions that already have a staff score or
    comment are skipped. Returns how many changed.
    """
    comment = _checked(score, comment)
    if not submissions:
        return 0
    [assignment_id] = {submission.assignment_id for submission in submissions}
    authors = Grade.enrolment_id.in_({submission.enrolment_id for submission in submissions})
    grades = lock_grades(session, (Grade.assignment_id == assignment_id) & authors)
    grade_of = {grade.enrolment_id: grade for grade in grades}
    reloaded = select(Submission).where(Submission.id.in_(submission.id for submission in submissions))
    changed = 0
    for submission in session.scalars(reloaded, execution_options={"populate_existing": True}).all():
        before = submission.staff_score
        untouched = before is None and not submission.staff_comment
        if (replace or untouched) and (before, submission.staff_comment) != (score, comment):
            submission.staff_score, submission.staff_comment = score, comment
            detail = _describe_change(f"The score of submission {submission.id}", before, score, comment)
            audit.record_on(session, actor, grade_of[submission.enrolment_id], "submission.scored", detail)
            changed += 1
    refresh_grades(session, assignment_id, grades)
    return changed


def override_grade(
    session: Session,
    assignment: CourseAssignment,
    enrolment: Enrolment,
    score: float | None,
    comment: str,
    actor: User,
) -> None:
    """Set the grade itself, whatever was or will be submitted. None removes the override."""
    comment = _checked(score, comment)
    grade = lock_grade(session, assignment.id, enrolment.id)
    detail = _describe_change("The grade", grade.override_score, score, comment)
    grade.override_score, grade.override_comment = score, "" if score is None else comment
    refresh_grade(session, grade)
    audit.record_on(session, actor, grade, "grade.overridden", detail)


def read_deadline(typed: str, time_zone: str) -> datetime | None:
    """Read a deadline in the course's time zone; None for a blank. In a repeated hour, take the later."""
    if not typed.strip():
        return None
    zone = ZoneInfo(time_zone)
    try:
        local = datetime.fromisoformat(typed.strip())
        # As for the class's deadline, a bare day and 23:59 both mean until midnight.
        if ":" not in typed or local.time() == time(23, 59):
            local = local.replace(hour=23, minute=59, second=59)
        moment = local.replace(tzinfo=local.tzinfo or zone, fold=1).astimezone(UTC)
        exists = local.tzinfo or moment.astimezone(zone).replace(tzinfo=None) == local
    except (ValueError, OverflowError):
        raise RefusalError("Give the date and time as in 2027-03-01 23:59.") from None
    if not exists:
        raise RefusalError(f"The clocks in {time_zone} skip {local:%H:%M} on that day. Choose another time.")
    return moment


def grant_allowance(
    session: Session,
    assignment: CourseAssignment,
    enrolment: Enrolment,
    *,
    due: datetime | None,
    extra_attempts: int,
    actor: User,
) -> None:
    if due:
        _check_extension(terms_of(assignment).due, due)
    if not 0 <= extra_attempts <= MOST_EXTRA_ATTEMPTS:
        raise RefusalError(f"Extra attempts must be a whole number from 0 to {MOST_EXTRA_ATTEMPTS:,}.")
    grade = lock_grade(session, assignment.id, enrolment.id)
    grade.extended_due, grade.extra_attempts = due, extra_attempts
    refresh_grade(session, grade)
    zone = ZoneInfo(assignment.course.time_zone)
    extension = f"Extension until {due.astimezone(zone):%Y-%m-%d %H:%M %Z}" if due else "No extension"
    detail = f"{extension}; extra attempts: {extra_attempts}."
    audit.record_on(session, actor, grade, "allowance.granted", detail)


def _check_extension(class_due: datetime | None, due: datetime) -> None:
    if class_due is None:
        raise RefusalError("This assignment has no due date to extend.")
    if due <= class_due:
        raise RefusalError("An extension must end after the assignment's own due date.")
    if due - class_due > _LONGEST_EXTENSION:
        raise RefusalError("An extension can be two years at most. Check the year.")


def _checked(score: float | None, comment: str) -> str:
    if score is not None and not 0 <= score <= 1:
        raise RefusalError("A score must lie between no points and full points.")
    comment = comment.replace("\r\n", "\n").strip()
    if len(comment) > LONGEST_COMMENT:
        raise RefusalError(f"A comment can have at most {LONGEST_COMMENT:,} characters.")
    return comment


def _describe_change(subject: str, before: float | None, after: float | None, comment: str) -> str:
    old, new = ("automatic" if score is None else audit.percent(score) for score in (before, after))
    change = f"stays {new}" if before == after else f"went from {old} to {new}"
    return f"{subject} {change}." + (f" Comment: {comment}" if comment else "")
