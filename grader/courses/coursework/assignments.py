"""A course's assignments. Every change makes a new version."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from operator import attrgetter
from zoneinfo import ZoneInfo

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session, joinedload

from grader.courses import audit
from grader.courses.coursework.options import require_options_in_place
from grader.courses.errors import RefusalError
from grader.courses.grades.counting import refresh_class
from grader.courses.grades.marking.rubric_edits import follow_rubric
from grader.courses.grades.terms import read_terms, terms_of
from grader.courses.slugs import check_slug
from grader.exercises.assignment import Assignment, AssignmentError
from grader.exercises.homework import parse_homework, term_faults
from grader.exercises.loading import parse_assignment
from grader.store.database import lock
from grader.store.tables.assignments import AssignmentVersion, CourseAssignment, Homework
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


def versions_of(
    session: Session, assignment: CourseAssignment, numbers: Iterable[int]
) -> list[AssignmentVersion]:
    """The assignment's versions with these numbers, newest first."""
    query = (
        select(AssignmentVersion)
        .filter_by(assignment_id=assignment.id)
        .where(AssignmentVersion.number.in_(numbers))
    )
    query = query.options(joinedload(AssignmentVersion.author)).order_by(AssignmentVersion.number.desc())
    return list(session.scalars(query))


def require_sound(source: str) -> Assignment:
    """Parse the source and run the checks of `grader validate`. They are slow, so hold no lock."""
    parsed = parse_assignment(source)
    if errors := [concern.message for concern in parsed.concerns() if concern.severity == "error"]:
        raise AssignmentError("\n".join(errors))
    return parsed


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
    parse_assignment(source)  # before any lock is held
    lock(session, course)
    assignment = find_assignment(session, course, check_slug(slug, "an assignment"))
    if assignment is None:
        return add_assignments(session, course, {slug: source}, author, publish=publish)[slug]
    with recounting(session, [assignment]):
        revise_assignment(session, assignment, source, author, based_on)
    return assignment


def revise_assignment(
    session: Session,
    assignment: CourseAssignment,
    source: str,
    author: User | None,
    based_on: int | None = None,
) -> None:
    """Give it a new version, unless the text is the same. Call it while `recounting` the assignment."""
    if assignment.source.splitlines() == source.splitlines():
        return
    if based_on not in (None, assignment.version):
        raise EditConflictError("Someone else saved this assignment while you were editing it.")
    _require_same_sort_of_task(session, assignment, parse_assignment(source))
    require_options_in_place(session, assignment, parse_assignment(source))
    earlier_source = assignment.source
    _advance(assignment, source)
    _record_version(session, assignment, author)
    follow_rubric(session, assignment, earlier_source, author)


@contextmanager
def recounting(session: Session, assignments: Iterable[CourseAssignment]) -> Iterator[None]:
    """Lock these assignments. Afterwards, work out the grades again on each whose terms have changed."""
    earlier = {}
    for assignment in sorted(assignments, key=attrgetter("id")):  # the order in which grades are locked
        lock(session, assignment)
        earlier[assignment] = terms_of(assignment)
    yield
    session.flush()
    for assignment, terms in earlier.items():
        _require_workable_terms(assignment)
        if terms != terms_of(assignment):
            refresh_class(session, assignment, terms)


def faults_in_terms(source: str, homework: Homework | None, course: Course) -> list[str]:
    shared = parse_homework(homework.source) if homework else None
    return term_faults(read_terms(source), shared, ZoneInfo(course.time_zone))


def _require_workable_terms(assignment: CourseAssignment) -> None:
    if faults := faults_in_terms(assignment.source, assignment.homework, assignment.course):
        folder = f"{assignment.homework.slug}/" if assignment.homework else ""
        raise RefusalError(
            f"Nothing was changed. In “{assignment.title}” ({folder}{assignment.slug}.toml): {faults[0]}."
        )


def add_assignments(
    session: Session,
    course: Course,
    sources: Mapping[str, str],
    author: User | None,
    *,
    publish: bool,
    homework: Homework | None = None,
) -> dict[str, CourseAssignment]:
    """Create an assignment for each slug, with a few statements for them all.

    To add them to a `homework` that is not new, call it while `authoring.parts.regrouping`.
    """
    publish = publish and (homework is None or homework.published)
    lock(session, course)
    places = select(CourseAssignment.slug, CourseAssignment.position).filter_by(course_id=course.id)
    positions = dict(session.execute(places).all())
    added = {}
    for position, (slug, source) in enumerate(sources.items(), start=max(positions.values(), default=0) + 1):
        if check_slug(slug, "an assignment") in positions:
            raise EditConflictError(f"Someone else has just added an assignment named {slug}.")
        added[slug] = CourseAssignment(
            course=course, homework=homework, slug=slug, position=position, version=0, published=publish
        )
        _advance(added[slug], source)
        _require_workable_terms(added[slug])
    session.add_all(added.values())
    session.flush()
    for assignment in added.values():
        _record_version(session, assignment, author)
    return added


def _advance(assignment: CourseAssignment, source: str) -> None:
    parsed = parse_assignment(source)
    assignment.title, assignment.kind, assignment.source = parsed.title, parsed.kind, source
    assignment.version += 1


def _record_version(session: Session, assignment: CourseAssignment, author: User | None) -> None:
    number = assignment.version
    session.add(
        AssignmentVersion(assignment_id=assignment.id, number=number, source=assignment.source, author=author)
    )
    audit.record_on(session, author, assignment, "assignment.saved", f"Saved version {number}.")


def _require_same_sort_of_task(session: Session, assignment: CourseAssignment, parsed: Assignment) -> None:
    earlier = parse_assignment(assignment.source)
    if (earlier.kind, earlier.is_personal) == (parsed.kind, parsed.is_personal):
        return
    if session.scalar(select(Grade.id).filter_by(assignment_id=assignment.id).limit(1)):
        raise RefusalError(
            f"Work on “{assignment.title}” has begun, so its kind, and whether each student has a variant "
            "of their own, can no longer change. Make a new assignment instead."
        )
