"""The events sent to a course's webhooks. Each is queued in the same transaction as its change."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Literal, NamedTuple

from pydantic import BaseModel, Field
from sqlalchemy import bindparam, select
from sqlalchemy.event import listens_for
from sqlalchemy.orm import Session, SessionTransaction

from grader.courses.grades.records import GradeChange, SubmissionRecord, TotalRecord, submission_record
from grader.courses.grades.totals import homework_totals
from grader.exercises.report import Report
from grader.outboxes.deliveries import Message, queue_messages
from grader.store.named_locks import lock_names
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.base import now
from grader.store.tables.integrations import Webhook
from grader.store.tables.people import Enrolment
from grader.store.tables.work import Grade, Submission

# The lock keeps a webhook from being removed before its delivery is committed.
_LISTENERS = (
    select(Webhook)
    .filter_by(course_id=bindparam("course"), active=True)
    .with_for_update(read=True, key_share=True)
)

_AWAITING_TOTALS = "events that await totals"
_LOCKS_PER_HOMEWORK = 16  # one for each student would fill PostgreSQL's lock table in a regrade


class Event(BaseModel):
    type: str
    timestamp: datetime = Field(default_factory=now)


class SubmissionGraded(Event):
    """A submission has its first report. Sent once for each submission."""

    type: Literal["submission.graded"] = "submission.graded"
    data: SubmissionRecord


class SubmissionFailed(Event):
    """A submission could not be graded. If a regrade succeeds, `submission.graded` follows."""

    type: Literal["submission.failed"] = "submission.failed"
    data: SubmissionRecord


class GradeChanged(Event):
    """A grade changed without a new submission: an override, a regrade, an extension or new terms."""

    type: Literal["grade.changed"] = "grade.changed"
    data: GradeChange


class WebhookTest(Event):
    """An instructor asked for a test."""

    type: Literal["webhook.test"] = "webhook.test"
    data: dict[str, str]


EVENTS = (SubmissionGraded, SubmissionFailed, GradeChanged, WebhookTest)


class _Announcement(NamedTuple):
    webhooks: Sequence[Webhook]
    event: SubmissionGraded | SubmissionFailed | GradeChanged
    grade: Grade


def announce_submission(
    session: Session, submission: Submission, grade: Grade, report: Report | None
) -> None:
    """Tell webhooks of a result, once the grade is refreshed. `report` is None if grading failed."""
    if webhooks := _listeners(session, submission.course_id):
        data = submission_record(submission, grade, report)
        event = SubmissionGraded(data=data) if report else SubmissionFailed(data=data)
        _announce(session, submission.assignment, [_Announcement(webhooks, event, grade)])


def announce_grade_changes(
    session: Session, assignment: CourseAssignment, previous_scores: Mapping[Grade, float | None]
) -> None:
    if not (previous_scores and (webhooks := _listeners(session, assignment.course_id))):
        return
    whose = select(Enrolment).where(Enrolment.id.in_(grade.enrolment_id for grade in previous_scores))
    enrolments = {enrolment.id: enrolment for enrolment in session.scalars(whose)}
    announcements = []
    for grade, previous in previous_scores.items():
        change = GradeChange.of(grade, enrolments[grade.enrolment_id], previous)
        announcements.append(_Announcement(webhooks, GradeChanged(data=change), grade))
    _announce(session, assignment, announcements)


def _announce(session: Session, assignment: CourseAssignment, announcements: list[_Announcement]) -> None:
    if assignment.homework:
        awaiting = session.info.setdefault(_AWAITING_TOTALS, {})
        awaiting.setdefault(assignment.homework, []).extend(announcements)
    else:
        _queue(session, announcements)


def _queue(session: Session, announcements: list[_Announcement]) -> None:
    queue_messages(session, [message for one in announcements for message in messages_for(*one)])


@listens_for(Session, "before_commit", insert=True)  # in every process, before LMS cells are locked
def _add_totals(session: Session) -> None:
    """Queue the events about a homework's parts, each with the student's total.

    Two workers that grade two parts at once would each miss the other's grade. So they take turns from here
    to the commit, and the second sees both. No grade is locked after this, so taking turns cannot deadlock.
    """
    awaiting: dict[Homework, list[_Announcement]] = session.info.pop(_AWAITING_TOTALS, {})
    if not awaiting:
        return
    session.flush()
    students = {homework: {one.grade.enrolment_id for one in own} for homework, own in awaiting.items()}
    turns = ((homework.id, one % _LOCKS_PER_HOMEWORK) for homework, own in students.items() for one in own)
    lock_names(session, (f"announced total {turn}" for turn in turns))
    for homework, announcements in awaiting.items():
        moment, [totals] = now(), homework_totals(session, [homework], students[homework])
        for _, event, grade in announcements:
            event.data.homework = TotalRecord.of(totals, grade.enrolment_id, moment)
        _queue(session, announcements)


@listens_for(Session, "after_transaction_end")
def _forget_rolled_back(session: Session, transaction: SessionTransaction) -> None:
    if transaction.parent is None:
        session.info.pop(_AWAITING_TOTALS, None)


def messages_for(webhooks: Sequence[Webhook], event: Event, grade: Grade | None = None) -> list[Message]:
    payload = event.model_dump(mode="json")
    return [
        Message(
            "webhook",
            destination_of(webhook),
            event.type,
            payload,
            course_id=webhook.course_id,
            grade_id=grade.id if grade else None,
            webhook_id=webhook.id,
        )
        for webhook in webhooks
    ]


def destination_of(webhook: Webhook) -> str:
    return f"webhook {webhook.id}"


def _listeners(session: Session, course_id: int) -> Sequence[Webhook]:
    return session.scalars(_LISTENERS, {"course": course_id}).all()
