"""The score that is posted to an LMS."""

from datetime import datetime

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session

from grader.courses.grades.passback_cells import Owed
from grader.courses.points import points_of
from grader.lms.lti.vendors import Vendor
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.base import Json
from grader.store.tables.lti import LtiCell
from grader.store.tables.work import Grade, Submission

_COUNTED_AT = (
    select(Submission.received_at)
    .join(Grade, Grade.counted_submission_id == Submission.id)
    .where(Grade.id == bindparam("grade"))
)
_FIRST_ON_ASSIGNMENT, _FIRST_ON_HOMEWORK = (
    select(func.min(Submission.received_at)).where(
        Submission.enrolment_id == bindparam("enrolment"),
        Submission.assignment_id.in_(
            select(CourseAssignment.id).where(CourseAssignment.published, key == bindparam("target"))
        ),
        ~Submission.is_try_out,
        Submission.verdict.is_distinct_from("unreadable"),
    )
    for key in (CourseAssignment.id, CourseAssignment.homework_id)
)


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
        return session.scalar(_COUNTED_AT, {"grade": owed.grade_id})
    first = _FIRST_ON_ASSIGNMENT if owed.grade_id else _FIRST_ON_HOMEWORK
    target = cell.column.assignment_id or cell.column.homework_id
    return session.scalar(first, {"enrolment": cell.member.enrolment_id, "target": target})


def _written(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds")
