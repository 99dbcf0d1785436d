"""The library as ready homeworks: one for each topic, or several if the topic is long."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from math import ceil
from typing import NamedTuple

from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import add_assignments, assignments_of
from grader.courses.coursework.authoring.library import Entry, library
from grader.courses.coursework.authoring.parts import add_parts, without_usual_feedback
from grader.courses.coursework.authoring.sources import with_keys
from grader.courses.coursework.homework import create_homework, homeworks_of, lock_homework, renumber
from grader.courses.slugs import slug_from
from grader.exercises.homework import USUAL_FEEDBACK
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.people import Course, User

MOST_PARTS = 7


class ReadyHomework(NamedTuple):
    slug: str
    title: str
    entries: Sequence[Entry]

    @property
    def source(self) -> str:
        return with_keys("", {"title": self.title, "feedback": USUAL_FEEDBACK})


@cache
def ready_homeworks() -> dict[str, ReadyHomework]:
    topics = defaultdict(list)
    for entry in library().values():
        topics[entry.topic or "Other exercises"].append(entry)
    ready: dict[str, ReadyHomework] = {}
    for topic, entries in topics.items():
        count = ceil(len(entries) / MOST_PARTS)
        for number in range(count):
            title = f"{topic}, part {number + 1}" if count > 1 else topic
            start, end = (ceil(len(entries) * n / count) for n in (number, number + 1))
            slug = slug_from(title, ready)
            ready[slug] = ReadyHomework(slug, title, entries[start:end])
    return ready


def add_ready_homeworks(
    session: Session, course: Course, wanted: Iterable[ReadyHomework], actor: User, *, publish: bool
) -> list[Homework]:
    """Add each with those of its exercises that the course lacks. One with none of them is left out."""
    lock(session, course)
    present = {assignment.slug for assignment in assignments_of(session, course)}
    taken, added = {homework.slug for homework in homeworks_of(session, course)}, []
    for ready in wanted:
        if missing := [entry for entry in ready.entries if entry.slug not in present]:
            slug = slug_from(ready.slug, taken)
            added.append(create_homework(session, course, slug, ready.source, actor, publish=publish))
            parts = add_assignments(
                session, course, _sources(missing), actor, publish=publish, homework=added[-1]
            )
            _note_as_imported(parts.values())
    renumber(session, course)
    return added


def add_exercises(
    session: Session, homework: Homework, slugs: Sequence[str], actor: User, *, publish: bool
) -> list[CourseAssignment]:
    """Add the library's named exercises to the homework, apart from any that the course has."""
    lock_homework(session, homework)
    present = {assignment.slug for assignment in assignments_of(session, homework.course)}
    entries = [entry for slug, entry in library().items() if slug in slugs and slug not in present]
    added = add_parts(session, homework, _sources(entries), actor, publish=publish)
    _note_as_imported(added)
    return added


def _sources(entries: Iterable[Entry]) -> dict[str, str]:
    return {entry.slug: without_usual_feedback(entry.source) for entry in entries}


def _note_as_imported(assignments: Iterable[CourseAssignment]) -> None:
    for assignment in assignments:
        assignment.imported_source = assignment.source
