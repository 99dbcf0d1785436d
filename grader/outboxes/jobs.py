"""The grading queue, kept in the database.

A worker leases the job whose turn has come, and deletes it in the transaction that stores the result.
If the worker dies, the lease runs out and another takes the job.
"""

from datetime import UTC, datetime, timedelta

from sqlalchemy import bindparam, delete, func, or_, select, update
from sqlalchemy.orm import Session

from grader.store.tables.base import now
from grader.store.tables.work import Job, Submission

REGRADE_TURN = datetime(9000, 1, 1, tzinfo=UTC)  # after every fresh answer

# Each answer that a student already has waiting puts their next one back by this much.
_SETBACK = timedelta(minutes=1)

_IS_FREE = or_(Job.leased_until.is_(None), Job.leased_until < bindparam("now"))
_FIRST = select(Job.id).where(_IS_FREE).order_by(Job.turn, Job.id).limit(1).with_for_update(skip_locked=True)
_LEASE = (
    update(Job)
    .where(Job.id == _FIRST.scalar_subquery())
    .values(leased_until=bindparam("until"), tries=Job.tries + 1)
    .returning(Job)
    .execution_options(synchronize_session=False, populate_existing=True)
)
_CLOSE = (
    delete(Job).filter_by(id=bindparam("id")).returning(Job.id).execution_options(synchronize_session=False)
)
_WAITING = select(func.count()).where(
    Submission.enrolment_id == bindparam("enrolment"), Submission.status == "queued"
)


def queue_submission(session: Session, submission: Submission) -> None:
    waiting = session.scalars(_WAITING, {"enrolment": submission.enrolment_id}).one()
    session.add(Job(submission=submission, version=submission.version, turn=now() + waiting * _SETBACK))


def count_free_jobs(session: Session) -> int:
    return session.scalars(select(func.count()).where(_IS_FREE), {"now": now()}).one()


def lease_next_job(session: Session, duration: timedelta) -> Job | None:
    """Commits, so that a try is counted even if it kills the worker."""
    job = session.scalar(_LEASE, {"now": now(), "until": now() + duration})
    session.commit()
    return job


def release_job(session: Session, job: Job) -> None:
    """Give a job back for another try, unless another worker has it by now."""
    session.execute(update(Job).filter_by(id=job.id, tries=job.tries).values(leased_until=None))


def close_job(session: Session, job: Job) -> bool:
    """True for exactly one caller, however many workers have had the job."""
    return session.scalar(_CLOSE, {"id": job.id}) is not None
