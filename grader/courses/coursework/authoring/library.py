"""The ready-made assignments that ship with the product."""

import tomllib
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import assignments_of, save_assignment
from grader.courses.slugs import name_order
from grader.exercises.loading import read_source
from grader.store.database import lock
from grader.store.shipped import shipped_folder
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Course, User


class Entry(NamedTuple):
    slug: str
    source: str
    title: str
    kind: str
    topic: str
    is_personal: bool


@cache
def library() -> dict[str, Entry]:
    entries = {}
    for path in sorted(shipped_folder("assignments").glob("*.toml"), key=lambda path: name_order(path.name)):
        source = read_source(path)
        keys = tomllib.loads(source)
        topic = keys.get("topic", "")
        entries[path.stem] = Entry(path.stem, source, keys["title"], keys["kind"], topic, "generate" in keys)
    return entries


def add_from_library(
    session: Session, course: Course, slugs: Collection[str], actor: User, *, publish: bool
) -> list[CourseAssignment]:
    """Add the named assignments. Any that the course has is left alone, since it may have been edited."""
    lock(session, course)
    present = {assignment.slug for assignment in assignments_of(session, course)}
    added = [
        save_assignment(session, course, slug, entry.source, actor, publish=publish)
        for slug, entry in library().items()
        if slug in slugs and slug not in present
    ]
    for assignment in added:
        assignment.imported_source = assignment.source
    return added
