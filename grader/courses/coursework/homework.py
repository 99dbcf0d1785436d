"""A course's homeworks, and the order of their parts."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from operator import attrgetter

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.coursework.assignments import EditConflictError, assignments_of
from grader.courses.grades.counting import refresh_class
from grader.courses.grades.terms import terms_of
from grader.courses.slugs import check_slug
from grader.exercises.homework import parse_homework
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.people import Course, User


def homeworks_of(session: Session, course: Course) -> list[Homework]:
    query = select(Homework).filter_by(course_id=course.id)
    return list(session.scalars(query.order_by(Homework.position, Homework.id)))


def find_homework(session: Session, course: Course, slug: str) -> Homework | None:
    return session.scalar(select(Homework).filter_by(course_id=course.id, slug=slug))


def parts_of(session: Session, homework: Homework) -> list[CourseAssignment]:
    """Its assignments in order, drafts included."""
    query = select(CourseAssignment).filter_by(homework_id=homework.id)
    return list(session.scalars(query.order_by(CourseAssignment.position, CourseAssignment.id)))


def create_homework(
    session: Session,
    course: Course,
    slug: str,
    source: str,
    author: User | None,
    parts: Sequence[CourseAssignment] = (),
    *,
    publish: bool = False,
) -> Homework:
    """Add a homework after the others. `source` is the text of its `_homework.toml`.

    The `parts` are published or made drafts with it.
    """
    parsed = parse_homework(source)
    lock(session, course)
    present = homeworks_of(session, course)
    if any(one.slug == slug for one in present):
        raise EditConflictError(f"The course already has a homework named {slug}.")
    homework = Homework(
        course=course,
        slug=check_slug(slug, "a homework"),
        position=max((one.position for one in present), default=0) + 1,
        title=parsed.title,
        introduction=parsed.introduction,
        source=source,
        published=publish,
    )
    session.add(homework)
    audit.record_on(session, author, course, "homework.saved", f"Created “{homework.title}”.")
    with recounting(session, parts):
        for part in parts:
            part.homework, part.published = homework, publish
    renumber(session, course, parts)
    return homework


@contextmanager
def recounting(session: Session, parts: Iterable[CourseAssignment]) -> Iterator[None]:
    """Lock these assignments. Afterwards, work out the grades again on each whose terms have changed."""
    earlier = {}
    for part in sorted(parts, key=attrgetter("id")):  # the order in which grades are locked
        lock(session, part)
        earlier[part] = terms_of(part)
    yield
    session.flush()
    for part, terms in earlier.items():
        if terms != terms_of(part):
            refresh_class(session, part, terms)


def renumber(session: Session, course: Course, last: Sequence[CourseAssignment] = ()) -> None:
    """Order the course's assignments by homework, with those outside any at the end.

    Those in `last` go to the end of their homework, in the order given. The caller locks the course.
    """
    listed = [*(one for one in assignments_of(session, course) if one not in last), *last]
    listed.sort(key=lambda one: (one.homework is None, one.homework.position if one.homework else 0))
    for position, assignment in enumerate(listed, start=1):
        assignment.position = position
