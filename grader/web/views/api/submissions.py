"""Sending answers in, and reading the results."""

from flask import Response, url_for
from sqlalchemy import bindparam, select
from sqlalchemy.orm import joinedload

from grader.courses.coursework.submitting import submit
from grader.courses.errors import RefusalError
from grader.courses.grades.records import SubmissionSummary, TotalRecord, submission_record
from grader.courses.grades.rows import find_grade
from grader.courses.grades.terms import terms_of
from grader.courses.grades.totals import homework_totals
from grader.courses.grades.visibility import visible_result, visible_score
from grader.courses.people.named_students import enrol_named, find_named
from grader.courses.reports.submissions import submissions_after
from grader.store.tables.work import Result, Submission
from grader.web.context import current_course, db, service, visit
from grader.web.views.api.bodies import (
    Feedback,
    FullSubmission,
    InboundEvent,
    InboundHeaders,
    NewSubmission,
    Paging,
    Receipt,
    RubricLine,
    SubmissionPage,
    SubmitHeaders,
)
from grader.web.views.api.courses import named_assignment
from grader.web.views.api.operations import json_response, operation

# One query, so that the status and the report are of the same moment. Callers poll, so it is built once.
_WITH_REPORT = (
    select(Submission)
    .filter_by(id=bindparam("id"), course_id=bindparam("course_id"))
    .options(
        joinedload(Submission.result).undefer(Result.report_json),
        joinedload(Submission.assignment),
        joinedload(Submission.enrolment),
    )
)


@operation("POST", "/courses/<course>/assignments/<slug>/submissions", Receipt, status=202)
def submit_answer(slug: str, body: NewSubmission, headers: SubmitHeaders) -> Response:
    """Submit an answer

    Once it has a receipt, the answer is stored and will be graded."""
    return _accept(slug, body, headers.key and f"api {headers.key}")


@operation("POST", "/courses/<course>/inbound", Receipt, status=202, proof="signature")
def receive_webhook(body: InboundEvent, headers: InboundHeaders) -> Response:
    """Submit an answer as a signed webhook"""
    return _accept(body.data.assignment, body.data, f"webhook {headers.id}")


def _accept(slug: str, new: NewSubmission, key: str | None) -> Response:
    assignment = named_assignment(slug)
    enrolment = enrol_named(db(), current_course(), new.student, new.name)
    submission = submit(
        db(), assignment, enrolment, new.answer, received_at=visit().received_at, request_key=key
    )
    service().broker.wake_workers()
    response = json_response(Receipt(id=submission.id, status=submission.status), 202)
    response.headers["Location"] = url_for(".get_submission", id=submission.id)
    return response


@operation("GET", "/submissions/<int:id>", FullSubmission)
def get_submission(id: int) -> FullSubmission:
    """Read a submission and its full report

    This is staff's view, whatever the assignment's feedback level."""
    submission = _submission(id)
    grade = find_grade(db(), submission.assignment_id, submission.enrolment_id)
    record = submission_record(submission, grade, submission.result.report if submission.result else None)
    if homework := submission.assignment.homework:
        [totals] = homework_totals(db(), [homework], [submission.enrolment_id])
        record.homework = TotalRecord.of(totals, submission.enrolment_id, visit().received_at)
    return FullSubmission(**dict(record), answer=submission.answer)


@operation("GET", "/submissions/<int:id>/feedback", Feedback)
def get_feedback(id: int) -> Feedback:
    """Read what the student may see of the result"""
    submission, moment = _submission(id), visit().received_at
    grade = find_grade(db(), submission.assignment_id, submission.enrolment_id)
    terms = terms_of(submission.assignment, grade)
    result = visible_result(submission, terms, moment)
    # As on the page, a deduction that was not made is not shown.
    judged = (
        [(item, ticked) for item, ticked in result.rubric.items if ticked or item.points > 0]
        if result.rubric
        else []
    )
    rubric = [RubricLine(text=item.text, points=item.points, ticked=ticked) for item, ticked in judged]
    return Feedback(
        id=submission.id,
        status=submission.status,
        grade_score=visible_score(grade, terms, moment),
        **result._asdict() | {"rubric": rubric or None},
    )


def _submission(submission_id: int) -> Submission:
    submission = db().scalar(_WITH_REPORT, {"id": submission_id, "course_id": current_course().id})
    if submission is None:
        raise RefusalError(f"The token's course has no submission {submission_id}.", "not-found")
    return submission


@operation("GET", "/courses/<course>/submissions", SubmissionPage)
def list_submissions(query: Paging) -> SubmissionPage:
    """Page through the submissions

    The oldest come first."""
    equal: dict[str, object] = {"status": query.status} if query.status else {}
    if query.assignment:
        equal["assignment_id"] = named_assignment(query.assignment).id
    if query.student:
        enrolment = find_named(db(), current_course(), query.student)
        if enrolment is None:
            return SubmissionPage(submissions=[], next_cursor=None)
        equal["enrolment_id"] = enrolment.id
    found = submissions_after(db(), current_course(), query.cursor, query.limit + 1, **equal)
    page = found[: query.limit]
    return SubmissionPage(
        submissions=[SubmissionSummary.of(submission) for submission in page],
        next_cursor=page[-1].id if len(found) > len(page) else None,
    )
