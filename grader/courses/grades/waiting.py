"""Which grades could still change, because an answer waits for the worker or for staff."""

from collections.abc import Collection, Iterable
from datetime import datetime
from typing import Literal

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session, aliased

from grader.courses.grades.terms import StudentTerms, terms_of
from grader.store.planning import is_among_few
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.work import IS_UNSETTLED, Grade, Submission

Wait = Literal["queued", "review"]
Arrival = tuple[datetime, int]  # a submission's time and id, by which attempts are ordered

_COUNTED = aliased(Submission)
_ITS_GRADE = (Grade.assignment_id == Submission.assignment_id) & (
    Grade.enrolment_id == Submission.enrolment_id
)
_UNSETTLED = select(Submission.id).where(IS_UNSETTLED).correlate(None)
_UNSCORED = (
    select(Submission.enrolment_id, Submission.assignment_id, Submission.status)
    .add_columns(Submission.received_at, Submission.id, _COUNTED.received_at, _COUNTED.id)
    .add_columns(Grade.score, Grade.extended_due)
    .select_from(Submission)
    .join(Grade, _ITS_GRADE)
    .outerjoin(_COUNTED, _COUNTED.id == Grade.counted_submission_id)
    .where(Submission.assignment_id.in_(bindparam("assignments")))
    .where(Submission.staff_score.is_(None), ~Submission.is_try_out, Grade.override_score.is_(None))
)
_UNMARKED = select(Grade.enrolment_id, Grade.assignment_id).where(
    Grade.awaits_marking, Grade.assignment_id.in_(bindparam("assignments"))
)
_OWN_UNSCORED = _UNSCORED.where(Submission.enrolment_id.in_(bindparam("enrolments")))
_OWN_UNMARKED = _UNMARKED.where(Grade.enrolment_id.in_(bindparam("enrolments")))


def waiting_grades(
    session: Session, assignments: Iterable[CourseAssignment], enrolment_ids: Collection[int] | None = None
) -> dict[tuple[int, int], Wait]:
    """What each such grade waits for, by enrolment and assignment id. Two queries.

    Call it before reading the grades, so that a result that arrives in between is not missed by both.
    """
    class_terms = {assignment.id: terms_of(assignment) for assignment in assignments}
    unscored, unmarked = (_UNSCORED, _UNMARKED) if enrolment_ids is None else (_OWN_UNSCORED, _OWN_UNMARKED)
    which = {"assignments": list(class_terms), "enrolments": list(enrolment_ids or ())}
    waiting: dict[tuple[int, int], Wait] = {}
    rows = session.execute(unscored.where(is_among_few(session, Submission.id, _UNSETTLED)), which)
    for student, assignment, status, at, number, counted_at, counted_id, score, due in rows:
        if waiting.get((student, assignment)) != "queued" and (
            counted_id is None
            or _could_replace(
                class_terms[assignment].extended(due), (at, number), (counted_at, counted_id), score
            )
        ):
            waiting[student, assignment] = "queued" if status == "queued" else "review"
    for student, assignment in session.execute(unmarked, which):
        waiting.setdefault((student, assignment), "review")
    return waiting


def _could_replace(terms: StudentTerms, unscored: Arrival, counted: Arrival, score: float) -> bool:
    """Whether a submission that awaits its score could change a grade of `score`."""
    most = terms.after_penalty(1, unscored[0])
    if terms.counts == "best":
        return most > score
    return unscored > counted and max(most, score) > 0
