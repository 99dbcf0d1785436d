"""Which stored results a regrade could change: those from before an edit, or from an older marking."""

import tomllib
from functools import lru_cache
from typing import NamedTuple

from sqlalchemy import ColumnElement, and_, false, func, select
from sqlalchemy.orm import Session

from grader.courses.grades.counting import IS_CLASS_WORK
from grader.exercises.assignment import Assignment
from grader.exercises.credit import MARKING_VERSION
from grader.exercises.terms import Terms
from grader.notation.layouts import apart_from_layout
from grader.store.tables.assignments import AssignmentVersion, CourseAssignment
from grader.store.tables.work import Regrade, Submission

# Marks follow an edited rubric at once, with no regrade.
_NO_PART_IN_GRADING = {"title", "topic", "prompt", "solution", "rubric", *Terms.model_fields}


class _Grading(NamedTuple):
    """What a version's results depend on."""

    task: dict[str, object]
    strictness: object  # None without partial credit


@lru_cache(maxsize=256)
def _grading_in(source: str) -> _Grading:
    keys = tomllib.loads(source).items()
    task = {key: _undrawn(value) for key, value in keys if key not in _NO_PART_IN_GRADING}
    partial_credit, strictness = (
        task.pop(key, Assignment.model_fields[key].default) for key in ("partial_credit", "strictness")
    )
    return _Grading(task, strictness if partial_credit else None)


def _undrawn(value: object) -> object:
    """A key's value, without the places at which its machines' states are drawn."""
    if isinstance(value, dict):
        return {key: _undrawn(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_undrawn(item) for item in value]
    return (apart_from_layout(value) or value) if isinstance(value, str) else value


def _gradings_of(session: Session, assignment: CourseAssignment) -> dict[int, _Grading]:
    versions = select(AssignmentVersion.number, AssignmentVersion.source).filter_by(
        assignment_id=assignment.id
    )
    return {number: _grading_in(source) for number, source in session.execute(versions)}


def outdated_versions(session: Session, assignment: CourseAssignment) -> set[int]:
    """The versions that may grade some answer differently from the newest."""
    newest = _grading_in(assignment.source)
    return {number for number, grading in _gradings_of(session, assignment).items() if grading != newest}


def is_stale(session: Session, regrade: Regrade) -> bool:
    """Whether a proposed regrade's own results are outdated already."""
    is_edited = regrade.version in outdated_versions(session, regrade.assignment)
    return is_edited or regrade.marking_version < MARKING_VERSION


def edited_since(session: Session, assignment: CourseAssignment) -> ColumnElement[bool]:
    """Matches the submissions whose result an edit may have changed.

    New terms or wording change none. New keys for partial credit change only incorrect ones.
    """
    newest, gradings = _grading_in(assignment.source), _gradings_of(session, assignment).items()
    other_task = [number for number, grading in gradings if grading.task != newest.task]
    other_credit = [number for number, grading in gradings if grading.strictness != newest.strictness]
    incorrect = Submission.verdict == "incorrect"
    return Submission.version.in_(other_task) | (Submission.version.in_(other_credit) & incorrect)


def marked_by_older_rules(assignment: CourseAssignment) -> ColumnElement[bool]:
    """Matches the submissions whose partial credit comes from an earlier release's rules."""
    if _grading_in(assignment.source).strictness is None:
        return false()
    return and_(
        Submission.marking_version < MARKING_VERSION,
        Submission.verdict == "incorrect",
        Submission.staff_score.is_(None),
    )


def matches(session: Session, submission: Submission, which: ColumnElement[bool]) -> bool:
    return session.scalar(select(Submission.id).where(Submission.id == submission.id, which)) is not None


def count_outdated(session: Session, assignment: CourseAssignment) -> int:
    """How many students' submissions were graded before an edit that may change their result."""
    return _count(session, assignment, edited_since(session, assignment))


def count_older_marking(session: Session, assignment: CourseAssignment) -> int:
    """How many students' submissions have their partial credit from an earlier release's rules."""
    return _count(session, assignment, marked_by_older_rules(assignment))


def _count(session: Session, assignment: CourseAssignment, which: ColumnElement[bool]) -> int:
    counting = select(func.count(Submission.id)).join(Submission.enrolment).where(IS_CLASS_WORK)
    return session.scalars(counting.where(Submission.assignment_id == assignment.id, which)).one()
