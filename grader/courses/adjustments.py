"""What staff decide by hand: scores, extensions and extra attempts. Automatic grading never undoes them."""

from collections.abc import Iterable
from datetime import datetime

from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.grades import lock_grade, refresh_grade
from grader.courses.terms import terms_of
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Enrolment, User
from grader.store.tables.work import Grade, Submission


def score_submissions(
    session: Session, submissions: Iterable[Submission], score: float | None, comment: str, actor: User
) -> None:
    """Replace the automatic score of each; None brings it back. Lateness still applies."""
    _check_score(score)
    # Always locking in this order keeps two such calls from waiting for each other.
    for submission in sorted(submissions, key=lambda one: (one.assignment_id, one.enrolment_id)):
        grade = lock_grade(session, submission.assignment_id, submission.enrolment_id)
        submission.staff_score, submission.staff_comment = score, comment
        refresh_grade(session, grade)
        _record(session, actor, grade, "submission.scored", f"Submission {submission.id}", score, comment)


def override_grade(
    session: Session,
    assignment: CourseAssignment,
    enrolment: Enrolment,
    score: float | None,
    comment: str,
    actor: User,
) -> None:
    """Fix the grade itself, whatever was or will be submitted; None releases it."""
    _check_score(score)
    grade = lock_grade(session, assignment.id, enrolment.id)
    grade.override_score, grade.override_comment = score, comment
    refresh_grade(session, grade)
    _record(session, actor, grade, "grade.overridden", "The grade", score, comment)


def grant_allowance(
    session: Session,
    assignment: CourseAssignment,
    enrolment: Enrolment,
    *,
    due: datetime | None,
    extra_attempts: int,
    actor: User,
) -> None:
    class_due = terms_of(assignment).due
    if due and (class_due is None or due <= class_due):
        raise RefusalError("An extension must end after the assignment's own due date.")
    if not 0 <= extra_attempts <= 1000:
        raise RefusalError("Extra attempts must be between 0 and 1,000.")
    grade = lock_grade(session, assignment.id, enrolment.id)
    grade.extended_due, grade.extra_attempts = due, extra_attempts
    refresh_grade(session, grade)
    extension = f"Due {due:%Y-%m-%d %H:%M %Z}" if due else "No extension"
    audit.record_on(
        session, actor, grade, "allowance.granted", f"{extension}; extra attempts: {extra_attempts}."
    )


def _check_score(score: float | None) -> None:
    if score is not None and not 0 <= score <= 1:
        raise RefusalError("A score must lie between no points and full points.")


def _record(
    session: Session, actor: User, grade: Grade, action: str, subject: str, score: float | None, comment: str
) -> None:
    change = "is scored automatically again" if score is None else f"was set to {score * 100:.4g}%"
    audit.record_on(session, actor, grade, action, f"{subject} {change}. {comment}".strip())
