"""The grading queue, kept in the database.

A worker claims the job with the earliest turn, and deletes it in the transaction that stores the result.
"""

from datetime import UTC, datetime, timedelta

from sqlalchemy import bindparam, delete, func, select, update
from sqlalchemy.orm import Session

from grader.outboxes.claiming import Claimable, is_unleased
from grader.store.tables.base import now
from grader.store.tables.work import Job, Submission

REGRADE_TURN = datetime(9000, 1, 1, tzinfo=UTC)  # regrades come after every new answer

# A job's turn is this much later for each answer that its student already has waiting, so that one
# student cannot fill the queue.
_SETBACK = timedelta(minutes=1)

_IS_FREE = is_unleased(Job.leased_until)
_FREE_JOBS = Claimable(
    Job, Job.leased_until, where=_IS_FREE, order=(Job.turn, Job.id), also_set={Job.tries: Job.tries + 1}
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
    """Claim the next job and commit, so that the try is counted even if it kills the worker."""
    job = next(iter(_FREE_JOBS.claim(session, now(), duration)), None)
    session.commit()
    return job


def release_job(session: Session, job: Job) -> None:
    """Give a job back for another try, unless another worker has it by now."""
    session.execute(update(Job).filter_by(id=job.id, tries=job.tries).values(leased_until=None))


def close_job(session: Session, job: Job) -> bool:
    """Delete the job. Of all the workers that have had it, exactly one gets True."""
    return session.scalar(_CLOSE, {"id": job.id}) is not None
