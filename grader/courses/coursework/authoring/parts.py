"""Putting assignments into a homework and taking them out. Work and extensions always stay with them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

from sqlalchemy.orm import Session

from grader.courses import audit
from grader.courses.coursework.assignments import (
    add_assignments,
    assignments_of,
    recounting,
    revise_assignment,
    save_assignment,
)
from grader.courses.coursework.authoring.arranging import delete_assignment, set_published
from grader.courses.coursework.authoring.sources import DATE_KEYS, local_dates, with_keys
from grader.courses.coursework.homework import (
    create_homework,
    homeworks_of,
    lock_homework,
    parts_of,
    record,
    renumber,
)
from grader.courses.grades.counting import refresh_grade
from grader.courses.grades.homework_allowances import share_allowances
from grader.courses.grades.terms import homework_terms, own_terms, terms_of
from grader.courses.slugs import slug_from
from grader.exercises.homework import SHARED_KEYS, USUAL_FEEDBACK, parse_homework
from grader.exercises.loading import parse_assignment
from grader.exercises.toml_text import read_toml
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.people import Course, User


@contextmanager
def regrouping(
    session: Session, course: Course, assignments: Collection[CourseAssignment], actor: User | None
) -> Iterator[list[CourseAssignment]]:
    """Lock assignments whose homework or terms the caller will change, and recount their grades once.

    Each that has joined a homework gets its extensions, and becomes a draft if the homework is one.
    Add new assignments to the list that is yielded.
    """
    lock(session, course)
    added: list[CourseAssignment] = []
    extended = []
    with recounting(session, assignments):
        earlier = {one: one.homework for one in assignments}
        yield added
        moved = [one for one, homework in earlier.items() if one.homework is not homework]
        for one in moved:
            detail = f"Put it in “{one.homework.title}”." if one.homework else "Took it out of its homework."
            audit.record_on(session, actor, one, "assignment.moved", detail)
            if one.homework and not one.homework.published:
                set_published(session, one, False, actor)
        joined = [*moved, *added]
        for homework in dict.fromkeys(one.homework for one in joined if one.homework):
            lock(session, homework)
            extended += share_allowances(
                session, homework, [one for one in joined if one.homework is homework]
            )
    for grade in extended:
        refresh_grade(session, grade, cause="terms")
    renumber(session, course, joined)


def add_parts(
    session: Session, homework: Homework, sources: Mapping[str, str], author: User | None, *, publish: bool
) -> list[CourseAssignment]:
    """Create assignments at the end of the homework, by slug. They stay drafts while it is one."""
    lock_homework(session, homework)
    with regrouping(session, homework.course, [], author) as added:
        added += add_assignments(
            session, homework.course, sources, author, publish=publish, homework=homework
        ).values()
    return added


def create_assignment(
    session: Session, course: Course, source: str, author: User, homework: Homework | None = None
) -> CourseAssignment:
    """Create a draft with a slug made from its title. The same source sent twice makes only one."""
    title = parse_assignment(source).title
    lock(session, course)
    present = assignments_of(session, course)
    if same := next((one for one in present if (one.source, one.homework) == (source, homework)), None):
        return same
    slug = slug_from(title, {assignment.slug for assignment in present})
    if homework:
        return add_parts(session, homework, {slug: source}, author, publish=False)[0]
    return save_assignment(session, course, slug, source, author)


def start_homework(
    session: Session,
    course: Course,
    source: str,
    assignments: Sequence[CourseAssignment],
    author: User,
    *,
    keep_terms: bool,
) -> Homework:
    """Create a homework, named after its title. It is a draft, unless that would hide an assignment."""
    lock(session, course)
    slug = slug_from(parse_homework(source).title, {one.slug for one in homeworks_of(session, course)})
    homework = create_homework(
        session, course, slug, source, author, publish=any(one.published for one in assignments)
    )
    put_in(session, homework, assignments, author, keep_terms=keep_terms)
    return homework


def put_in(
    session: Session,
    homework: Homework,
    assignments: Sequence[CourseAssignment],
    actor: User | None,
    *,
    keep_terms: bool = False,
) -> None:
    """Move assignments to the end of the homework.

    They give up their dates if it has a due date, and the usual feedback level. With `keep_terms` they keep
    those, and the terms of any homework that they leave.
    """
    lock_homework(session, homework)
    with regrouping(session, homework.course, assignments, actor):
        for one in assignments:
            if keep_terms:
                source = _standing_alone(one, one.homework) if one.homework else one.source
            else:
                dates = (*DATE_KEYS, "late_penalty") if homework_terms(homework).due else ()
                source = with_keys(without_usual_feedback(one.source), dict.fromkeys(dates))
            one.homework = homework
            revise_assignment(session, one, source, actor)


def without_usual_feedback(source: str) -> str:
    """Remove the level that the library and the editor state, since it would override a homework's."""
    return with_keys(
        source, {"feedback": None} if read_toml(source).get("feedback") == USUAL_FEEDBACK else {}
    )


def follow_homework(session: Session, part: CourseAssignment, actor: User | None) -> None:
    """Remove the terms that the part states, so that its homework's apply."""
    with recounting(session, [part]):
        revise_assignment(session, part, with_keys(part.source, dict.fromkeys(own_terms(part))), actor)


def take_out(
    session: Session, homework: Homework, parts: Sequence[CourseAssignment], actor: User | None
) -> None:
    """Make the parts stand alone. Their files then state the terms that they had, so no grade changes."""
    lock_homework(session, homework)
    with regrouping(session, homework.course, parts, actor):
        for part in parts:
            if part.homework is homework:
                revise_assignment(session, part, _standing_alone(part, homework), actor)
                part.homework = None


def _standing_alone(part: CourseAssignment, homework: Homework) -> str:
    """The part's file with the terms that it takes from the homework written in."""
    terms, own = terms_of(part), own_terms(part)
    taken = {key: value for key, value in read_toml(homework.source).items() if key in SHARED_KEYS}
    taken = {key: value for key, value in taken.items() if key not in own}
    if dates := {key: _as_written(key, getattr(terms, key), terms.zone) for key in DATE_KEYS if key in taken}:
        taken |= (
            local_dates(part.source, terms.zone) | dates
        )  # a file cannot mix times with and without offsets
    return with_keys(part.source, taken)


def _as_written(key: str, moment: datetime, zone: ZoneInfo) -> date:
    local = moment.astimezone(zone).replace(tzinfo=None)
    return local.date() if local.time() == (time(0, 0) if key == "opens" else time(23, 59, 59)) else local


def delete_homework(session: Session, homework: Homework, actor: User, *, with_parts: bool) -> None:
    """Delete the homework. Its parts are taken out, or deleted too if none holds students' work."""
    lock_homework(session, homework)
    parts = parts_of(session, homework)
    if with_parts:
        for part in parts:
            delete_assignment(session, part, actor)
    else:
        take_out(session, homework, parts, actor)
    record(session, actor, homework, "homework.deleted", "Deleted the homework.")
    session.delete(homework)
