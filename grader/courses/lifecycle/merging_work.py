"""The half of a merge that moves submissions, and what staff decided about them."""

from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.grades.counting import refresh_grade
from grader.courses.grades.homework_allowances import merge_allowances
from grader.courses.grades.rows import lock_grades
from grader.store.database import create_unless_present
from grader.store.tables.integrations import Delivery
from grader.store.tables.merges import AnsweredVariant
from grader.store.tables.people import Enrolment
from grader.store.tables.work import Grade, Submission


def merge_work(session: Session, kept: Enrolment, merged: Enrolment) -> tuple[int, list[str]]:
    """Move the work to `kept`. Returns how many submissions moved, and sentences on what had to be chosen."""
    of_either = Grade.enrolment_id.in_((kept.id, merged.id))
    lock_grades(session, of_either)
    # On PostgreSQL only this stronger lock waits for a first answer to an assignment, which adds a grade.
    session.execute(select(Enrolment.id).where(Enrolment.id.in_((kept.id, merged.id))).with_for_update())
    grades = sorted(lock_grades(session, of_either), key=lambda grade: grade.assignment_id)
    own = {grade.assignment_id: grade for grade in grades if grade.enrolment_id == kept.id}
    choices = []
    for grade in [grade for grade in grades if grade.enrolment_id == merged.id]:
        if grade.assignment_id in own:
            choices += _merge_grade(session, own[grade.assignment_id], grade)
        else:
            grade.enrolment = kept
    merge_allowances(session, kept, merged)
    moved = session.scalars(select(func.count()).where(Submission.enrolment_id == merged.id)).one()
    session.execute(update(Submission).filter_by(enrolment_id=merged.id).values(enrolment_id=kept.id))
    return moved, choices


def refresh_student(session: Session, enrolment: Enrolment) -> None:
    """Work out all the student's grades again, which also offers them to webhooks and the LMS."""
    for grade in lock_grades(session, Grade.enrolment_id == enrolment.id):
        refresh_grade(session, grade)


def _merge_grade(session: Session, kept: Grade, merged: Grade) -> list[str]:
    choices = [_merge_variants(session, kept, merged), _merge_overrides(kept, merged)]
    kept.extended_due = max(filter(None, (kept.extended_due, merged.extended_due)), default=None)
    kept.extended_closes = max(filter(None, (kept.extended_closes, merged.extended_closes)), default=None)
    kept.extra_attempts = max(kept.extra_attempts, merged.extra_attempts)
    session.execute(update(Delivery).filter_by(grade_id=merged.id).values(grade_id=kept.id))
    session.execute(delete(Grade).filter_by(id=merged.id))
    return [f"{kept.assignment.title}: {choice}" for choice in choices if choice]


def _merge_overrides(kept: Grade, merged: Grade) -> str:
    scores = sorted({grade.override_score for grade in (kept, merged) if grade.override_score is not None})
    comments = dict.fromkeys(filter(None, (kept.override_comment, merged.override_comment)))
    kept.override_score, kept.override_comment = max(scores, default=None), "\n\n".join(comments)
    if len(scores) == 2:
        return f"staff set both {' and '.join(map(audit.percent, scores))}, and the higher stands."
    return f"the {audit.percent(scores[0])} that staff set stands over all answers." if scores else ""


def _merge_variants(session: Session, kept: Grade, merged: Grade) -> str:
    """Go on with the variant that was answered last. Answers to the other stay tied to it, for regrades."""
    if not (kept.variant and merged.variant) or kept.variant == merged.variant:
        kept.variant = kept.variant or merged.variant
        return ""
    answers = select(Submission.id, Submission.enrolment_id).filter_by(assignment_id=kept.assignment_id)
    answers = answers.where(Submission.enrolment_id.in_((kept.enrolment_id, merged.enrolment_id)))
    authors = dict(session.execute(answers.order_by(Submission.received_at, Submission.id)).all())
    last_author = next(reversed(authors.values()), None)
    current, earlier = (merged, kept) if last_author == merged.enrolment_id else (kept, merged)
    for submission_id, author in authors.items():
        if author == earlier.enrolment_id:
            tie = {"submission_id": submission_id, "variant": earlier.variant}
            create_unless_present(session, AnsweredVariant, tie)
    kept.variant = current.variant
    if last_author is None:
        return "each was shown a variant, and that of the student who is kept stays."
    return "the variant that was answered last stays. Each answer is still judged by the variant it was for."
