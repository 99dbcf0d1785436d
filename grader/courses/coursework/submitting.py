"""Taking in an answer. Once `submit` returns, it is committed and will be graded."""

import logging
from datetime import datetime
from hashlib import sha256

from sqlalchemy import or_, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from grader.courses.errors import RefusalError
from grader.courses.grades.rows import find_grade, lock_grade
from grader.courses.grades.terms import terms_of
from grader.courses.grades.variants import variant_for
from grader.exercises.loading import parse_assignment
from grader.notation.limits import MAX_ANSWER_BYTES
from grader.outboxes.jobs import queue_submission
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import storable
from grader.store.tables.people import Enrolment
from grader.store.tables.work import Grade, Submission

log = logging.getLogger(__name__)


def tries_out(enrolment: Enrolment) -> bool:
    """Whether the answers that this person sends now are try-outs."""
    return enrolment.role != "student"


def obstacle(
    assignment: CourseAssignment, enrolment: Enrolment, grade: Grade | None, moment: datetime
) -> RefusalError | None:
    """Why this person cannot submit now, or None if they can. Staff can always try an assignment out."""
    if not enrolment.active:
        return RefusalError("This student is no longer in the course.", "not-enrolled")
    if tries_out(enrolment):
        return None
    terms = terms_of(assignment, grade)
    if not (assignment.published and terms.has_opened(moment)):
        return RefusalError("This assignment is not open yet.", "not-open")
    if terms.has_closed(moment):
        return RefusalError("This assignment has closed.", "closed")
    if grade and terms.attempts_left(grade.attempts_used) == 0:
        return RefusalError("There are no attempts left for this assignment.", "no-attempts-left")
    return None


def submit(
    session: Session,
    assignment: CourseAssignment,
    enrolment: Enrolment,
    answer: str,
    *,
    received_at: datetime,
    request_key: str | None = None,
) -> Submission:
    """Store the answer and queue it for grading. Commits; the caller should then wake a worker.

    A repeat with the same `request_key` and content returns the earlier submission.
    """
    answer = storable(answer)
    if len(answer.encode()) > MAX_ANSWER_BYTES:
        raise RefusalError(f"An answer can be at most {MAX_ANSWER_BYTES:,} bytes long.", "too-large")
    submission = Submission(
        course_id=assignment.course_id,
        assignment_id=assignment.id,
        enrolment_id=enrolment.id,
        version=assignment.version,
        answer=answer,
        received_at=received_at,
        is_try_out=tries_out(enrolment),
        request_key=request_key,
    )
    try:
        _draw_missing_variant(session, assignment, enrolment, received_at)
        grade = lock_grade(session, assignment.id, enrolment.id)
        if earlier := _same_request(session, submission):
            session.commit()
            return earlier
        if refusal := obstacle(assignment, enrolment, grade, received_at):
            raise refusal
        if not submission.is_try_out:
            grade.attempts_used += 1
        queue_submission(session, submission)
        session.commit()
    except RefusalError:
        session.rollback()
        raise
    except IntegrityError:
        # A request with this key, for another student or assignment, was committed meanwhile.
        session.rollback()
        _same_request(session, submission)
        raise
    log.info("received", extra={"submission": submission.id, "assignment": assignment.id})
    return submission


def _draw_missing_variant(
    session: Session, assignment: CourseAssignment, enrolment: Enrolment, moment: datetime
) -> None:
    """Draw the student's variant if they have none. That commits, so check first that they may submit."""
    if parse_assignment(assignment.source).is_personal:
        grade = find_grade(session, assignment.id, enrolment.id)
        if not (grade and grade.variant):
            if refusal := obstacle(assignment, enrolment, grade, moment):
                raise refusal
            variant_for(session, assignment, enrolment)


def _same_request(session: Session, new: Submission) -> Submission | None:
    if new.request_key is None:
        return None
    old = session.scalar(select(Submission).filter_by(course_id=new.course_id, request_key=new.request_key))
    if old and any(
        getattr(old, key) != getattr(new, key) for key in ("assignment_id", "enrolment_id", "answer")
    ):
        raise RefusalError("This key was already used for a different submission.", "key-reused")
    return old


def repeat_key(session: Session, assignment: CourseAssignment, enrolment: Enrolment, answer: str) -> str:
    """A request key that makes one attempt of the same answer sent several times in a row."""
    answer = storable(answer)
    last_other = session.scalar(
        select(Submission.id)
        .filter_by(assignment_id=assignment.id, enrolment_id=enrolment.id)
        .where(
            or_(
                Submission.answer != answer,
                Submission.status == "failed",
                Submission.is_try_out != tries_out(enrolment),
            )
        )
        .order_by(Submission.id.desc())
        .limit(1)
    )
    digest = sha256(answer.encode()).hexdigest()
    return f"page:{enrolment.id}:{assignment.id}:{assignment.version}:{last_other}:{digest}"
