"""A course's assignments. Every change makes a new version."""

from collections.abc import Iterable
from pathlib import Path

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session, joinedload

from grader.courses import audit
from grader.courses.errors import RefusalError
from grader.courses.grades.counting import refresh_class
from grader.courses.grades.terms import policy_of
from grader.courses.people.enrolments import check_slug, ensure_course, slug_from
from grader.exercises.assignment import Assignment, AssignmentError
from grader.exercises.loading import parse_assignment, read_source
from grader.store.database import lock
from grader.store.tables.assignments import AssignmentVersion, CourseAssignment
from grader.store.tables.people import Course, User
from grader.store.tables.work import Grade

_BY_SLUG = select(CourseAssignment).filter_by(course_id=bindparam("course"), slug=bindparam("slug"))


class EditConflictError(RefusalError):
    pass


def assignments_of(session: Session, course: Course) -> list[CourseAssignment]:
    query = select(CourseAssignment).filter_by(course_id=course.id)
    return list(session.scalars(query.order_by(CourseAssignment.position, CourseAssignment.id)))


def find_assignment(session: Session, course: Course, slug: str) -> CourseAssignment | None:
    return session.scalar(_BY_SLUG, {"course": course.id, "slug": slug})


def source_of_version(session: Session, assignment_id: int, number: int) -> str:
    query = select(AssignmentVersion.source).filter_by(assignment_id=assignment_id, number=number)
    return session.scalars(query).one()


def versions_of(session: Session, assignment: CourseAssignment) -> list[AssignmentVersion]:
    """The newest first."""
    query = select(AssignmentVersion).filter_by(assignment_id=assignment.id)
    query = query.options(joinedload(AssignmentVersion.author)).order_by(AssignmentVersion.number.desc())
    return list(session.scalars(query))


def require_sound(source: str) -> Assignment:
    """The costly checks of `grader validate`. Run them before taking any lock."""
    exercise = parse_assignment(source)
    if errors := [concern.message for concern in exercise.concerns() if concern.severity == "error"]:
        raise AssignmentError("\n".join(errors))
    return exercise


def save_assignment(
    session: Session,
    course: Course,
    slug: str,
    source: str,
    author: User | None,
    *,
    publish: bool = False,
    based_on: int | None = None,
) -> CourseAssignment:
    """Create the assignment or give it a new version. `publish` applies only to a new one.

    `based_on` is the version that the author began from. It must still be the newest.
    """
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
        lock(session, assignment)
        if assignment.source.splitlines() == source.splitlines():
            return assignment
        if based_on not in (None, assignment.version):
            raise EditConflictError("Someone else saved this assignment while you were editing it.")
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
        refresh_class(session, assignment, points_changed=earlier_policy.points != exercise.points)
    return assignment


def create_assignment(session: Session, course: Course, source: str, author: User) -> CourseAssignment:
    """A draft, named after its title. Sending the same text again makes no second one."""
    title = parse_assignment(source).title
    lock(session, course)
    present = assignments_of(session, course)
    if same := next((assignment for assignment in present if assignment.source == source), None):
        return same
    slug = slug_from(title, {assignment.slug for assignment in present})
    return save_assignment(session, course, slug, source, author)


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
