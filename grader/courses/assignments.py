"""A course's assignments. Every change makes a new version."""

from collections.abc import Iterable
from pathlib import Path

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.grades import refresh_grades
from grader.courses.membership import check_slug, ensure_course
from grader.courses.terms import policy_of
from grader.exercises.assignment import Assignment, AssignmentError
from grader.exercises.loading import parse_assignment, read_source
from grader.store.database import lock
from grader.store.tables.assignments import AssignmentVersion, CourseAssignment
from grader.store.tables.people import Course, User
from grader.store.tables.work import Grade


def assignments_of(session: Session, course: Course) -> list[CourseAssignment]:
    query = select(CourseAssignment).filter_by(course_id=course.id)
    return list(session.scalars(query.order_by(CourseAssignment.position, CourseAssignment.id)))


def find_assignment(session: Session, course: Course, slug: str) -> CourseAssignment | None:
    return session.scalar(select(CourseAssignment).filter_by(course_id=course.id, slug=slug))


def source_of_version(session: Session, assignment_id: int, number: int) -> str:
    query = select(AssignmentVersion.source).filter_by(assignment_id=assignment_id, number=number)
    return session.scalars(query).one()


def require_sound(source: str) -> Assignment:
    """The costly checks of `grader validate`. Run them before taking any lock."""
    exercise = parse_assignment(source)
    if errors := [concern.message for concern in exercise.concerns() if concern.severity == "error"]:
        raise AssignmentError("\n".join(errors))
    return exercise


def save_assignment(
    session: Session, course: Course, slug: str, source: str, author: User | None, *, publish: bool = False
) -> CourseAssignment:
    """Create the assignment or give it a new version. `publish` applies only to a new one."""
    exercise = parse_assignment(source)
    lock(session, course)
    assignment = find_assignment(session, course, check_slug(slug, "an assignment"))
    if assignment is None:
        last = session.scalar(select(func.max(CourseAssignment.position)).filter_by(course_id=course.id))
        assignment = CourseAssignment(
            course=course, slug=slug, position=(last or 0) + 1, version=0, published=publish
        )
        earlier_policy = None
    else:
        session.refresh(assignment)
        if assignment.source == source:
            return assignment
        _require_same_sort_of_task(session, assignment, exercise)
        earlier_policy = policy_of(assignment)
    assignment.title, assignment.kind, assignment.source = exercise.title, exercise.kind, source
    assignment.version += 1
    session.add(assignment)
    session.flush()
    session.add(
        AssignmentVersion(
            assignment_id=assignment.id, number=assignment.version, source=source, author=author
        )
    )
    detail = f"Saved version {assignment.version}."
    audit.record(
        session, author, "assignment.saved", detail, course_id=course.id, assignment_id=assignment.id
    )
    if earlier_policy and earlier_policy != policy_of(assignment):
        refresh_grades(session, assignment)
    return assignment


def _require_same_sort_of_task(session: Session, assignment: CourseAssignment, exercise: Assignment) -> None:
    earlier = parse_assignment(assignment.source)
    if (earlier.kind, earlier.is_personal) == (exercise.kind, exercise.is_personal):
        return
    if session.scalar(select(Grade.id).filter_by(assignment_id=assignment.id).limit(1)):
        raise RefusalError(
            f"Work on “{assignment.title}” has begun, so its kind, and whether each student has a problem "
            "of their own, can no longer change. Make a new assignment instead."
        )


def import_files(session: Session, course_slug: str, paths: Iterable[Path]) -> list[CourseAssignment]:
    """Publish each file under its stem. If any is unsound, none is saved."""
    sources, faults = {}, []
    for path in paths:
        try:
            sources[path.stem] = read_source(path)
            require_sound(sources[path.stem])
        except AssignmentError as error:
            faults.append(f"{path.name}: {error}")
    if faults:
        raise RefusalError("\n".join(faults))
    course = ensure_course(session, course_slug)
    return [
        save_assignment(session, course, slug, text, None, publish=True) for slug, text in sources.items()
    ]
