"""A course's homeworks, and the order of their parts."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.coursework.assignments import EditConflictError, assignments_of, recounting
from grader.courses.errors import RefusalError
from grader.courses.slugs import check_slug
from grader.exercises.homework import parse_homework
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.people import Course, User

MOST_HOMEWORKS = 200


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
    positions = dict(
        session.execute(select(Homework.slug, Homework.position).filter_by(course_id=course.id)).all()
    )
    if slug in positions:
        raise EditConflictError(f"The course already has a homework named {slug}.")
    if len(positions) >= MOST_HOMEWORKS:
        raise RefusalError(f"A course can have up to {MOST_HOMEWORKS} homeworks.")
    homework = Homework(
        course=course,
        slug=check_slug(slug, "a homework"),
        position=max(positions.values(), default=0) + 1,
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
    if parts:
        renumber(session, course, parts)
    return homework


def save_homework(
    session: Session, homework: Homework, source: str, author: User | None, what: str = ""
) -> None:
    """Change its file, and work out the grades again wherever the terms change."""
    lock_homework(session, homework)
    with recounting(session, parts_of(session, homework)):
        revise_homework(session, homework, source, author, what)


def revise_homework(
    session: Session, homework: Homework, source: str, author: User | None, what: str = ""
) -> None:
    """Change its file. Call it while `recounting` its parts. `what` tells the audit trail of the change."""
    if homework.source.splitlines() != source.splitlines():
        parsed = parse_homework(source)
        homework.title, homework.introduction, homework.source = parsed.title, parsed.introduction, source
        homework.version += 1
        record(
            session, author, homework, "homework.saved", f"Saved version {homework.version}. {what}".strip()
        )


def lock_homework(session: Session, homework: Homework) -> None:
    """Hold the homework, and keep parts from joining or leaving it."""
    lock(session, homework.course)
    lock(session, homework)


def record(session: Session, actor: User | None, homework: Homework, action: str, detail: str) -> None:
    audit.record_on(session, actor, homework.course, action, f"“{homework.title}”: {detail}")


def renumber(session: Session, course: Course, last: Sequence[CourseAssignment] = ()) -> None:
    """Order the course's assignments by homework, with those outside any at the end.

    Those in `last` go to the end of their homework, in the order given. The caller locks the course.
    """
    listed = [*(one for one in assignments_of(session, course) if one not in last), *last]
    listed.sort(key=lambda one: (one.homework is None, one.homework.position if one.homework else 0))
    for position, assignment in enumerate(listed, start=1):
        assignment.position = position
