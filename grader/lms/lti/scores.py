"""Sending a score (Assignment and Grade Services). `courses.grades.passback` decides when one is due.

Three things keep an older score from replacing a newer one. The score is read when it is sent, not when it
was queued. The outbox never has two deliveries for one cell under way. And the timestamp is taken under the
same lock as the score, so the platform refuses a request that timed out here and arrives late.
"""

import json
from datetime import datetime, timedelta
from urllib.parse import urlsplit

from sqlalchemy import bindparam, select, update
from sqlalchemy.orm import Session, joinedload

from grader.courses.grades.passback import offer_grades, owed_grade
from grader.courses.grades.passback_cells import Owed, withdraw
from grader.courses.grades.passback_totals import offer_totals_on_commit, owed_totals
from grader.lms.delivering import Outcome
from grader.lms.lti.errors import PlatformError
from grader.lms.lti.refusals import is_throttled, outcome_of, refusal_in
from grader.lms.lti.score_messages import score_message
from grader.lms.lti.services import Services
from grader.lms.lti.vendors import VENDORS, Vendor
from grader.lms.lti.vocabulary import SCORE_SCOPE, SCORE_TYPE
from grader.lms.outgoing import Outgoing, Reply
from grader.store.database import lock, locking
from grader.store.tables.base import Json, now
from grader.store.tables.integrations import Delivery
from grader.store.tables.lti import LtiCell, LtiColumn, LtiContext, LtiMember
from grader.store.tables.work import Grade

WORTH_NOTHING = "The column is worth 0 points in the LMS, which turns every score into 0."

_LOCK_CELL = locking(LtiCell).where(LtiCell.id == bindparam("cell"))
_CELL = (
    select(LtiCell)
    .filter_by(id=bindparam("cell"))
    .options(
        joinedload(LtiCell.member).joinedload(LtiMember.identity),
        joinedload(LtiCell.column).joinedload(LtiColumn.homework),
        joinedload(LtiCell.column).joinedload(LtiColumn.context).joinedload(LtiContext.course),
    )
)
_NOTE_ARRIVAL = (
    update(LtiCell)
    .filter_by(id=bindparam("cell"))
    .values(
        arrived=LtiCell.queued_score.is_not_distinct_from(bindparam("score"))
        & (LtiCell.queued_pending == bindparam("pending"))
        & LtiCell.queued_for.is_not(None),
        is_submitted=bindparam("told"),
    )
    .execution_options(synchronize_session=False)  # whoever reads the cell next locks and reloads it
)


def send_score(session: Session, delivery: Delivery, outgoing: Outgoing) -> Outcome:
    if grade := delivery.grade:
        lock(session, grade)
    which = {"cell": delivery.payload["cell"]}
    session.execute(_LOCK_CELL, which).close()
    cell, moment = session.scalar(_CELL, which), now()
    if cell is None:
        return Outcome("superseded")
    owed = owed_grade(grade.assignment, grade, moment) if grade else _owed_total(session, cell, moment)
    if cell.member.role != "student" or owed.due_for(cell) != moment:
        withdraw(session, cell)
        _offer_again(session, cell, grade)
        return Outcome("superseded")
    # A total may have changed since it was queued, and later changes must be compared with what is sent.
    cell.queued_score, cell.queued_pending, cell.arrived = owed.score, owed.pending, False
    cell.stamp, platform = _next_stamp(cell.stamp, moment), cell.member.identity.platform
    vendor = VENDORS[platform.vendor]
    message = score_message(session, cell, owed, cell.stamp, vendor)
    try:
        reply = _post(Services(session, platform, outgoing), vendor, cell, message)
    except PlatformError as error:
        if error.reply and is_throttled(error.reply, vendor):
            return outcome_of(error.reply, vendor)
        return Outcome.retry_after(error.reply, str(error)) if error.reply else Outcome("retry", str(error))
    if not reply.ok:
        return outcome_of(reply, vendor)
    is_submitted = cell.is_submitted or "submission" in message
    session.execute(
        _NOTE_ARRIVAL, which | {"score": owed.score, "pending": owed.pending, "told": is_submitted}
    )
    if owed.changes_at:
        _offer_again(session, cell, grade)
    return Outcome("delivered", WORTH_NOTHING if cell.column.maximum == 0 else None)


def _post(services: Services, vendor: Vendor, cell: LtiCell, message: Json) -> Reply:
    """Post the score. Where each could count as a submission, only the first for an answer does."""

    def post(*, is_new: bool) -> Reply:
        extension = vendor.submission_extension
        body = json.dumps(message | ({extension: {"new_submission": is_new}} if extension else {})).encode()
        return services.call(
            "POST", _scores_url(cell.column.url), SCORE_SCOPE, {"Content-Type": SCORE_TYPE}, body
        )

    reply = post(is_new="submission" in message and not cell.is_submitted)
    return post(is_new=False) if refusal_in(reply, vendor).remedy == "not as an attempt" else reply


def _owed_total(session: Session, cell: LtiCell, moment: datetime) -> Owed:
    student = cell.member.enrolment_id
    return owed_totals(session, cell.column.target.id, [student], moment)[student]


def _offer_again(session: Session, cell: LtiCell, grade: Grade | None) -> None:
    if grade:
        offer_grades(session, grade.assignment, [grade])
    else:
        offer_totals_on_commit(session, cell.column.target.id, [cell.member.enrolment_id])


def _next_stamp(last: datetime | None, moment: datetime) -> datetime:
    """A timestamp in a later second than the last one, since some platforms compare whole seconds."""
    return max(moment, last.replace(microsecond=0) + timedelta(seconds=1)) if last else moment


def _scores_url(column_url: str) -> str:
    parts = urlsplit(column_url)
    return parts._replace(path=parts.path.rstrip("/") + "/scores").geturl()
