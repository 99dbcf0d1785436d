"""The events sent to a course's webhooks. Each is queued in the same transaction as its change."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Literal

from pydantic import BaseModel, Field
from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from grader.courses.grades.records import GradeChange, SubmissionRecord, submission_record
from grader.exercises.report import Report
from grader.outboxes.deliveries import Message, queue_messages
from grader.store.tables.assignments import CourseAssignment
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


def announce_submission(
    session: Session, submission: Submission, grade: Grade, report: Report | None
) -> None:
    """Tell webhooks of a result, once the grade is refreshed. `report` is None if grading failed."""
    if webhooks := _listeners(session, submission.course_id):
        data = submission_record(submission, grade, report)
        event = SubmissionGraded(data=data) if report else SubmissionFailed(data=data)
        queue_messages(session, messages_for(webhooks, event, grade))


def announce_grade_changes(
    session: Session, assignment: CourseAssignment, previous_scores: Mapping[Grade, float | None]
) -> None:
    if not (previous_scores and (webhooks := _listeners(session, assignment.course_id))):
        return
    whose = select(Enrolment).where(Enrolment.id.in_(grade.enrolment_id for grade in previous_scores))
    enrolments = {enrolment.id: enrolment for enrolment in session.scalars(whose)}
    messages = []
    for grade, previous in previous_scores.items():
        change = GradeChange.of(grade, enrolments[grade.enrolment_id], previous)
        messages += messages_for(webhooks, GradeChanged(data=change), grade)
    queue_messages(session, messages)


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
