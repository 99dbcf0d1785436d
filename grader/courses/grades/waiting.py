"""Which grades could still change, because an answer waits for the worker or for staff."""

from collections.abc import Collection, Iterable
from datetime import datetime
from typing import Literal

from sqlalchemy import select
from sqlalchemy.orm import Session, aliased

from grader.courses.grades.terms import StudentTerms, terms_of
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.work import IS_UNSETTLED, Grade, Submission

Wait = Literal["queued", "review"]
Arrival = tuple[datetime, int]  # a submission's time and id, by which attempts are ordered

_COUNTED = aliased(Submission)  # slow to build


def waiting_grades(
    session: Session, assignments: Iterable[CourseAssignment], enrolment_ids: Collection[int] | None = None
) -> dict[tuple[int, int], Wait]:
    """What each such grade waits for, by enrolment and assignment id. Two queries.

    Call it before reading the grades, so that a result that arrives in between is not missed by both.
    """
    class_terms = {assignment.id: terms_of(assignment) for assignment in assignments}
    unsettled = select(Submission.id).where(IS_UNSETTLED).correlate(None)
    its_grade = (Grade.assignment_id == Submission.assignment_id) & (
        Grade.enrolment_id == Submission.enrolment_id
    )
    query = (
        select(Submission.enrolment_id, Submission.assignment_id, Submission.status)
        .add_columns(Submission.received_at, Submission.id, _COUNTED.received_at, _COUNTED.id)
        .add_columns(Grade.score, Grade.extended_due)
        .select_from(Submission)
        .join(Grade, its_grade)
        .outerjoin(_COUNTED, _COUNTED.id == Grade.counted_submission_id)
        .where(Submission.id.in_(unsettled), Submission.assignment_id.in_(class_terms))
        .where(Submission.staff_score.is_(None), ~Submission.is_try_out, Grade.override_score.is_(None))
    )
    unmarked = select(Grade.enrolment_id, Grade.assignment_id)
    unmarked = unmarked.where(Grade.awaits_marking, Grade.assignment_id.in_(class_terms))
    if enrolment_ids is not None:
        query = query.where(Submission.enrolment_id.in_(enrolment_ids))
        unmarked = unmarked.where(Grade.enrolment_id.in_(enrolment_ids))
    waiting: dict[tuple[int, int], Wait] = {}
    for student, assignment, status, at, number, counted_at, counted_id, score, due in session.execute(query):
        if waiting.get((student, assignment)) != "queued" and (
            counted_id is None
            or _could_replace(
                class_terms[assignment].extended(due), (at, number), (counted_at, counted_id), score
            )
        ):
            waiting[student, assignment] = "queued" if status == "queued" else "review"
    for student, assignment in session.execute(unmarked):
        waiting.setdefault((student, assignment), "review")
    return waiting


def _could_replace(terms: StudentTerms, unscored: Arrival, counted: Arrival, score: float) -> bool:
    """Whether a submission that awaits its score could change a grade of `score`."""
    most = terms.after_penalty(1, unscored[0])
    if terms.counts == "best":
        return most > score
    return unscored > counted and max(most, score) > 0
