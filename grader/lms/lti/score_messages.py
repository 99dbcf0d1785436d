"""The score that is posted to an LMS."""

from datetime import datetime

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.courses.grades.passback_cells import Owed
from grader.courses.points import points_of
from grader.lms.lti.vendors import Vendor
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import Json
from grader.store.tables.lti import LtiCell
from grader.store.tables.work import Grade, Submission


def score_message(session: Session, cell: LtiCell, owed: Owed, stamp: datetime, vendor: Vendor) -> Json:
    message: Json = {"userId": cell.member.identity.subject, "timestamp": _written(stamp)}
    if owed.score is None and not owed.pending:
        return message | {"activityProgress": "Initialized", "gradingProgress": "NotReady"}
    if owed.score is not None:
        given = owed.points if owed.score == 1 else float(points_of(owed.score, owed.points))
        message |= {"scoreGiven": given, "scoreMaximum": owed.points}
    if submitted_at := _submitted_at(session, cell, owed):
        message["submission"] = {"submittedAt": _written(submitted_at)}
    return message | _progress(owed, vendor)


def _progress(owed: Owed, vendor: Vendor) -> Json:
    """Whether the score is final. An LMS that would drop one that is not gets it with a comment instead."""
    final = {"activityProgress": "Completed", "gradingProgress": "FullyGraded"}
    if not owed.pending:
        return final
    if vendor.keeps_pending_scores or owed.score is None:
        return {"activityProgress": "Submitted", "gradingProgress": "PendingManual"}
    problems = "1 problem is" if owed.pending == 1 else f"{owed.pending} problems are"
    return final | {"comment": f"Not final: {problems} still to be marked or released."}


def _submitted_at(session: Session, cell: LtiCell, owed: Owed) -> datetime | None:
    """The time of the answer that counts. For a total or an unmarked answer, that of the first answer."""
    if owed.grade_id and not owed.pending:
        counted = select(Grade.counted_submission_id).filter_by(id=owed.grade_id).scalar_subquery()
        return session.scalar(select(Submission.received_at).filter_by(id=counted))
    column = cell.column
    which = {"id": column.assignment_id} if owed.grade_id else {"homework_id": column.homework_id}
    parts = select(CourseAssignment.id).filter_by(published=True, **which)
    answers = select(func.min(Submission.received_at)).filter_by(enrolment_id=cell.member.enrolment_id)
    is_answer = ~Submission.is_try_out & Submission.verdict.is_distinct_from("unreadable")
    return session.scalar(answers.where(Submission.assignment_id.in_(parts), is_answer))


def _written(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds")
