"""Saving assignment files in a course, from the command line or from an upload."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Literal, NamedTuple

from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import (
    add_assignments,
    assignments_of,
    require_sound,
    save_assignment,
)
from grader.courses.coursework.authoring.inspection import errors_in
from grader.courses.coursework.authoring.merging import Merged, with_file
from grader.courses.errors import FieldError, RefusalError
from grader.courses.lookup import ensure_course
from grader.exercises.assignment import AssignmentError
from grader.exercises.loading import parse_assignment, read_source
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Course, User

Effect = Literal["added", "updated", "unchanged"]

MOST_REPLACED = 80  # by one upload, since each is locked and saved by itself


class Imported(NamedTuple):
    assignment: CourseAssignment
    effect: Effect
    sentences: list[str]  # which keys changed, and which were kept


class _Plan(NamedTuple):
    slug: str
    file: str
    merged: Merged
    effect: Effect
    based_on: int = 0


def import_files(session: Session, course_slug: str, paths: Iterable[Path]) -> list[Imported]:
    """Save each file under its stem, publishing the new ones. If any has an error, none is saved."""
    files, faults = {}, []
    for path in paths:
        try:
            files[path.stem] = read_source(path)
            require_sound(files[path.stem])
        except AssignmentError as error:
            faults.append(f"{path.name}: {error}")
    if faults:
        raise RefusalError("\n".join(faults))
    course = ensure_course(session, course_slug)
    plans = _plans_for(session, course, files, require_sound)
    return _save(session, course, plans, None, publish=True)


def import_uploads(
    session: Session, course: Course, files: Mapping[str, str], actor: User, *, replace: bool
) -> list[Imported]:
    """Save checked files by slug, new ones as drafts. Only with `replace` may they change an assignment."""
    plans = _plans_for(session, course, files, _require_sound_within_bounds)
    updates = [plan for plan in plans if plan.effect == "updated"]
    if len(updates) > MOST_REPLACED:
        raise RefusalError(
            f"Nothing was imported. One import can change up to {MOST_REPLACED} of the course's assignments, "
            f"and this would change {len(updates)}. Import fewer files at a time."
        )
    if updates and not replace:
        names = [
            f"{plan.slug} (it differs in {', '.join(plan.merged.changed) or 'comments or layout'})"
            for plan in updates
        ]
        raise FieldError(
            "replace",
            f"Nothing was imported: the course has different assignments named {', '.join(names)}. "
            "Tick this and choose the files again, or rename them.",
        )
    return _save(session, course, plans, actor, publish=False)


def _plans_for(
    session: Session, course: Course, files: Mapping[str, str], check_task: Callable[[str], object]
) -> list[_Plan]:
    """What each file would make of its assignment. `check_task` is slow, so no lock is taken yet."""
    present = {assignment.slug: assignment for assignment in assignments_of(session, course)}
    plans, faults = [], []
    for slug, file in files.items():
        if (assignment := present.get(slug)) is None:
            plans.append(_Plan(slug, file, Merged(file, [], []), "added"))
            continue
        merged = with_file(assignment, file)
        is_same = merged.source.splitlines() == assignment.source.splitlines()
        plans.append(_Plan(slug, file, merged, "unchanged" if is_same else "updated", assignment.version))
        try:
            if merged.changed and merged.kept:
                (check_task if merged.keeps_part_of_task else parse_assignment)(merged.source)
        except AssignmentError as error:
            faults.append(
                f"{slug}: the file does not fit what was set in the browser ({', '.join(merged.kept)}): "
                f"{str(error).rstrip('.')}. State those keys in the file, or change them in the editor."
            )
    if faults:
        raise RefusalError("\n".join(["Nothing was imported.", *faults]))
    return plans


def _require_sound_within_bounds(source: str) -> None:
    if errors := errors_in([source])[0]:
        raise AssignmentError(" ".join(errors))


def _save(
    session: Session, course: Course, plans: list[_Plan], actor: User | None, *, publish: bool
) -> list[Imported]:
    new = {plan.slug: plan.file for plan in plans if plan.effect == "added"}
    add_assignments(session, course, new, actor, publish=publish)
    for plan in plans:
        if plan.effect == "updated":
            save_assignment(
                session, course, plan.slug, plan.merged.source, actor, publish=publish, based_on=plan.based_on
            )
    saved = {assignment.slug: assignment for assignment in assignments_of(session, course)}
    if gone := [plan.slug for plan in plans if plan.slug not in saved]:
        raise RefusalError(f"Nothing was imported: someone has just deleted {', '.join(gone)}.")
    for plan in plans:
        saved[plan.slug].imported_source = plan.file
    return [Imported(saved[plan.slug], plan.effect, plan.merged.sentences) for plan in plans]
