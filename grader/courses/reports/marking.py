"""How far marking has come, and what markers have used so far."""

from collections import Counter
from typing import Any, NamedTuple

from sqlalchemy import Select, and_, func, select
from sqlalchemy.orm import Session, contains_eager, joinedload

from grader.courses.grades.counting import IS_CLASS_WORK
from grader.courses.grades.marking.queue import IS_TO_MARK, MAY_COUNT
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.marks import RubricMark
from grader.store.tables.people import User
from grader.store.tables.work import Submission

_MOST_COMMENTS, _MOST_MARKS_READ = 50, 2_000
_IS_TO_RELEASE = and_(RubricMark.is_complete, ~RubricMark.is_released)


class MarkingProgress(NamedTuple):
    """Counts of students' answers. Those that were replaced before anyone marked them are left out."""

    answers: int = 0
    to_mark: int = 0
    to_release: int = 0
    released: int = 0

    @property
    def marked(self) -> int:
        return self.answers - self.to_mark


def _of_the_class(query: Select[*tuple[Any, ...]]) -> Select[*tuple[Any, ...]]:
    return query.join(RubricMark.submission).join(Submission.enrolment).where(IS_CLASS_WORK, MAY_COUNT)


def marking_progress(session: Session, assignment_ids: list[int]) -> dict[int, MarkingProgress]:
    counts = (func.count().filter(which) for which in (IS_TO_MARK, _IS_TO_RELEASE, RubricMark.is_released))
    query = _of_the_class(select(RubricMark.assignment_id, func.count(), *counts))
    query = query.where(RubricMark.assignment_id.in_(assignment_ids)).group_by(RubricMark.assignment_id)
    found = {row[0]: MarkingProgress(*row[1:]) for row in session.execute(query)}
    return dict.fromkeys(assignment_ids, MarkingProgress()) | found


def has_written_assignments(session: Session, course_id: int) -> bool:
    query = select(CourseAssignment.id).filter_by(course_id=course_id, kind="written")
    return session.scalar(query.limit(1)) is not None


def marks_on(assignment: CourseAssignment) -> Select[RubricMark]:
    """A query for the class's marks, blank ones too, in the order that the answers came in."""
    submission = contains_eager(RubricMark.submission)
    return (
        _of_the_class(select(RubricMark))
        .where(RubricMark.assignment_id == assignment.id)
        .options(submission.defer(Submission.answer), submission.contains_eager(Submission.enrolment))
        .options(joinedload(RubricMark.marker), joinedload(RubricMark.holder))
        .order_by(RubricMark.submission_id)
    )


def marks_ticking(session: Session, assignment: CourseAssignment) -> dict[str, list[int]]:
    """The ids of the class's marks that tick each rubric item."""
    query = _of_the_class(select(RubricMark.id, RubricMark.ticks))
    found: dict[str, list[int]] = {}
    for mark_id, ticks in session.execute(query.where(RubricMark.assignment_id == assignment.id)):
        for item_id in filter(ticks.get, ticks):
            found.setdefault(item_id, []).append(mark_id)
    return found


def marked_before(session: Session, mark: RubricMark, marker: User) -> int | None:
    """The submission that the marker marked before this one."""
    query = select(RubricMark.submission_id).filter_by(assignment_id=mark.assignment_id, marker_id=marker.id)
    if mark.marker_id == marker.id:
        query = query.where(RubricMark.marked_at < mark.marked_at)
    return session.scalar(query.order_by(RubricMark.marked_at.desc()).limit(1))


def reusable_comments(session: Session, assignment: CourseAssignment) -> list[str]:
    """The lines of markers' comments on this assignment: the most used first, and then the newest."""
    query = select(RubricMark.comment).filter_by(assignment_id=assignment.id).where(RubricMark.comment != "")
    comments = session.scalars(query.order_by(RubricMark.marked_at.desc()).limit(_MOST_MARKS_READ))
    uses = Counter(line.strip() for comment in comments for line in comment.splitlines() if line.strip())
    return [line for line, _ in uses.most_common(_MOST_COMMENTS)]
