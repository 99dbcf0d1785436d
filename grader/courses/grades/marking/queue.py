"""Handing out written answers, so that no two markers get the same one."""

from datetime import datetime, timedelta

from sqlalchemy import and_, bindparam, exists, or_, select, update
from sqlalchemy.orm import Session

from grader.courses.grades.counting import IS_CLASS_WORK
from grader.outboxes.claiming import Claimable, is_unleased
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.marks import RubricMark
from grader.store.tables.people import Enrolment, User
from grader.store.tables.work import Submission

LEASE = timedelta(minutes=30)

# An answer that has a mark may count, even if a later one follows.
MAY_COUNT = or_(~RubricMark.is_replaced, RubricMark.score.is_not(None))
IS_TO_MARK = and_(~RubricMark.is_complete, MAY_COUNT)

_BY_A_STUDENT = exists().where(
    Submission.id == RubricMark.submission_id, Enrolment.id == Submission.enrolment_id, IS_CLASS_WORK
)
_IS_OPEN = and_(RubricMark.assignment_id == bindparam("assignment"), IS_TO_MARK, _BY_A_STUDENT)
_FREE = Claimable(
    RubricMark,
    RubricMark.leased_until,
    where=and_(_IS_OPEN, is_unleased(RubricMark.leased_until)),
    order=(RubricMark.submission_id <= bindparam("after"), RubricMark.submission_id),
    also_set={RubricMark.holder_id: bindparam("marker")},
)


def claim_next(
    session: Session, assignment: CourseAssignment, marker: User, at: datetime, *, after: int = 0
) -> RubricMark | None:
    """Lease the marker an answer in place of the one they hold. None if no answer is free.

    It is the first with a submission id above `after`, or else the first of all.
    """
    give_back(session, assignment, marker)
    claimed = _FREE.claim(session, at, LEASE, assignment=assignment.id, marker=marker.id, after=after)
    return next(iter(claimed), None)


def give_back(session: Session, assignment: CourseAssignment, marker: User) -> None:
    held = update(RubricMark).filter_by(assignment_id=assignment.id, holder_id=marker.id)
    session.execute(held.values(holder_id=None, leased_until=None))


def held_by(session: Session, assignment: CourseAssignment, marker: User) -> RubricMark | None:
    """The answer that the marker was given and has not marked, unless someone has taken it since."""
    query = select(RubricMark).where(_IS_OPEN, RubricMark.holder_id == marker.id)
    return session.scalar(query.limit(1), {"assignment": assignment.id})


def other_holder(mark: RubricMark, marker: User, at: datetime) -> User | None:
    """Whoever else holds the answer's lease."""
    is_leased = mark.leased_until is not None and mark.leased_until >= at
    return mark.holder if is_leased and mark.holder_id != marker.id else None
