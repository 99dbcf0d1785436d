"""Doing one job: grade the answer, then store the result and the grade together."""

import logging
from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session, joinedload

from grader.courses.grades.counting import refresh_grade
from grader.courses.grades.events import announce_submission
from grader.courses.grades.mistakes import mistake_in
from grader.courses.grades.rows import find_grade, lock_grade
from grader.courses.grades.variants import variant_holder, variant_in
from grader.exercises.credit import MARKING_VERSION
from grader.exercises.report import Report, Verdict
from grader.outboxes.jobs import close_job, lease_next_job, release_job
from grader.store.tables.assignments import AssignmentVersion
from grader.store.tables.marks import RubricMark
from grader.store.tables.work import Grade, Job, Result, Submission

MOST_TRIES = 3

# Loads the student and the assignment now, so that they are not loaded while the grade is locked.
_WORK = (
    select(Submission, AssignmentVersion.source)
    .join(AssignmentVersion, AssignmentVersion.assignment_id == Submission.assignment_id)
    .where(Submission.id == bindparam("id"), AssignmentVersion.number == bindparam("version"))
    .options(joinedload(Submission.enrolment), joinedload(Submission.assignment))
)
_SUBMISSION_COLUMNS = Submission.__table__.columns.keys()

log = logging.getLogger(__name__)


class Grading(NamedTuple):
    """How one try at a job went. It has either a verdict or a failure."""

    submission_id: int
    verdict: Verdict | None = None
    failure: str | None = None


def grade_next(session: Session, lease: timedelta) -> Grading | None:
    """Claim the next job and do it. Return None if no job is waiting."""
    job = lease_next_job(session, lease)
    return do_job(session, job) if job else None


def do_job(session: Session, job: Job) -> Grading:
    """Grade a claimed job. After a failure it is tried again, and in the end left for staff to review."""
    submission, source = session.execute(_WORK, {"id": job.submission_id, "version": job.version}).one()
    if job.tries > MOST_TRIES:
        return _give_up(session, job, f"Grading was cut short {MOST_TRIES} times.")
    grade = find_grade(session, submission.assignment_id, submission.enrolment_id)
    holder = variant_holder(session, submission, grade)
    session.commit()  # no transaction stays open while the answer is checked
    try:
        report = variant_in(source, holder).grade(submission.answer)
    except Exception as error:
        log.exception("grading failed", extra={"submission": submission.id, "tries": job.tries})
        cause = type(error).__name__
        if job.tries == MOST_TRIES:
            return _give_up(session, job, f"Grading failed {MOST_TRIES} times, last with {cause}.")
        release_job(session, job)
        session.commit()
        return Grading(submission.id, failure=f"Grading failed with {cause}, and will be tried again.")
    _store(session, job, report)
    return Grading(submission.id, report.verdict)


def _finish(session: Session, job: Job) -> Grade | None:
    """Lock the grade, close the job and return the grade. Return None if another worker closed it first."""
    submission = job.submission
    grade = lock_grade(session, submission.assignment_id, submission.enrolment_id)
    if not close_job(session, job):
        return None
    session.refresh(submission, _SUBMISSION_COLUMNS)
    return grade


def _store(session: Session, job: Job, report: Report) -> None:
    submission = job.submission
    if grade := _finish(session, job):
        result = Result(
            submission=submission,
            regrade_id=job.regrade_id,
            version=job.version,
            marking_version=MARKING_VERSION,
            verdict=report.verdict,
            score=report.score,
            report_json=report.model_dump(mode="json"),
        )
        session.add(result)
        # A submission that is no longer queued has been overtaken by a regrade.
        if job.regrade_id is None and submission.status == "queued":
            put_in_force(session, grade, [(result, report)])
        log.info("graded", extra={"submission": submission.id, "verdict": report.verdict})
    session.commit()


def put_in_force(session: Session, grade: Grade, results: Sequence[tuple[Result, Report]]) -> None:
    """Make these results current and update their grade, which the caller has locked.

    Webhooks are told of each submission that gets its first verdict.
    """
    firsts = [(result.submission, report) for result, report in results if result.submission.verdict is None]
    is_regrade = not firsts or any(result.regrade_id for result, _ in results)
    for result, report in results:
        _adopt(result.submission, result, report)
        if report.is_for_marking:
            _queue_for_marking(session, result.submission)
    refresh_grade(session, grade, announce=is_regrade, cause="regrade" if is_regrade else None)
    for submission, report in firsts:
        announce_submission(session, submission, grade, report)


def _adopt(submission: Submission, result: Result, report: Report) -> None:
    """Make the result the submission's current one. A score that staff gave still overrides it."""
    result.is_current = True
    submission.status, submission.failure = "graded", None
    submission.version, submission.verdict, submission.score = result.version, result.verdict, result.score
    submission.marking_version, submission.mistake = result.marking_version, mistake_in(report)


def _queue_for_marking(session: Session, submission: Submission) -> None:
    """Give a written answer its blank mark. After a regrade it keeps the mark that it has."""
    if not submission.is_written:
        submission.is_written = True
        session.add(RubricMark(submission=submission, assignment_id=submission.assignment_id))


def _give_up(session: Session, job: Job, cause: str) -> Grading:
    submission = job.submission
    if grade := _finish(session, job):
        if job.regrade_id is None and submission.status == "queued":
            submission.status, submission.failure = "failed", cause
            refresh_grade(session, grade)
            announce_submission(session, submission, grade, None)
        log.error("gave up grading", extra={"submission": submission.id, "cause": cause})
    session.commit()
    return Grading(submission.id, failure=cause)
