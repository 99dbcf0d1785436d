"""Sending a score (Assignment and Grade Services). `courses.grades.passback` decides when one is due.

Three things keep an older score from replacing a newer one. The grade is read when it is sent, not when it
was queued. The outbox never has two deliveries for one cell under way. And the timestamp is taken under the
same lock as the score, so the platform refuses a request that timed out here and arrives late.
"""

import json
from datetime import datetime, timedelta
from urllib.parse import urlsplit

from sqlalchemy import update
from sqlalchemy.orm import Session

from grader.courses.grades import passback
from grader.courses.grades.terms import stated_terms
from grader.courses.points import points_of
from grader.lms.delivering import Outcome
from grader.lms.lti.errors import PlatformError
from grader.lms.lti.services import Services, what_it_said
from grader.lms.lti.vendors import VENDORS, explain_refused_score
from grader.lms.lti.vocabulary import SCORE_SCOPE, SCORE_TYPE
from grader.lms.outgoing import Outgoing
from grader.store.database import lock
from grader.store.tables.base import Json, now
from grader.store.tables.integrations import Delivery
from grader.store.tables.lti import LtiCell
from grader.store.tables.work import Grade, Submission

_GONE = (404, 410)


def send_score(session: Session, delivery: Delivery, outgoing: Outgoing) -> Outcome:
    if (grade := delivery.grade) is None:
        return Outcome("superseded")
    lock(session, grade)
    cell, moment = session.get(LtiCell, delivery.payload["cell"]), now()
    if cell is None:
        return Outcome("superseded")
    if not _is_still_owed(grade, cell, moment):
        passback.withdraw(session, cell)
        passback.offer_grades(session, grade.assignment, [grade])
        return Outcome("superseded")
    cell.stamp = _next_stamp(cell.stamp, moment)
    platform, score = cell.column.context.platform, grade.score
    message = _message(session, grade, cell.member.identity.subject, cell.stamp)
    body = json.dumps(message | VENDORS[platform.vendor].score_extras).encode()
    try:
        reply = Services(session, platform, outgoing).call(
            "POST", _scores_url(cell.column.url), SCORE_SCOPE, {"Content-Type": SCORE_TYPE}, body
        )
    except PlatformError as error:
        return Outcome.retry_after(error.reply, str(error)) if error.reply else Outcome("retry", str(error))
    if reply.ok:
        session.execute(update(LtiCell).filter_by(id=cell.id, queued_score=score).values(arrived=True))
        return Outcome("delivered")
    meaning = explain_refused_score(platform.vendor, reply.status, reply.body.decode(errors="replace"))
    cause = f"{meaning} {what_it_said(reply)}"
    # Retry other refusals: they end once someone publishes the assignment or enrols the student.
    return Outcome("failed", cause) if reply.status in _GONE else Outcome.retry_after(reply, cause)


def _is_still_owed(grade: Grade, cell: LtiCell, moment: datetime) -> bool:
    return (
        cell.member.role == "student"
        and passback.shown_from(grade.assignment, grade, moment) == moment
        and (grade.score is not None or cell.stamp is not None)
    )


def _next_stamp(last: datetime | None, moment: datetime) -> datetime:
    """A timestamp in a later second than the last one, since some platforms compare whole seconds."""
    return max(moment, last.replace(microsecond=0) + timedelta(seconds=1)) if last else moment


def _scores_url(column_url: str) -> str:
    parts = urlsplit(column_url)
    return parts._replace(path=parts.path.rstrip("/") + "/scores").geturl()


def _message(session: Session, grade: Grade, subject: str, stamp: datetime) -> Json:
    message: Json = {"userId": subject, "timestamp": stamp.isoformat(timespec="milliseconds")}
    if grade.score is None:
        return message | {"activityProgress": "Initialized", "gradingProgress": "NotReady"}
    points = stated_terms(grade.assignment).points
    message |= {
        "activityProgress": "Completed",
        "gradingProgress": "FullyGraded",
        "scoreGiven": points if grade.score == 1 else float(points_of(grade.score, points)),
        "scoreMaximum": points,
    }
    if counted := grade.counted_submission_id and session.get(Submission, grade.counted_submission_id):
        message["submission"] = {"submittedAt": counted.received_at.isoformat(timespec="milliseconds")}
    return message
