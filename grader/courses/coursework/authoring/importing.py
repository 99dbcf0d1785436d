"""Saving homework and assignment files in a course, from the command line or from an upload."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import NamedTuple
from zoneinfo import ZoneInfo

from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import (
    add_assignments,
    assignments_of,
    require_sound,
    revise_assignment,
)
from grader.courses.coursework.authoring.bundles import Bundle, bundle_of
from grader.courses.coursework.authoring.exchange import is_toml_in_folder
from grader.courses.coursework.authoring.file_slugs import with_slugs
from grader.courses.coursework.authoring.importing_homework import HomeworkPlan, plan_homeworks
from grader.courses.coursework.authoring.inspection import errors_in
from grader.courses.coursework.authoring.merging import Effect, Merged, with_file
from grader.courses.coursework.authoring.parts import regrouping
from grader.courses.coursework.homework import renumber
from grader.courses.errors import FieldError, RefusalError
from grader.courses.grades.terms import read_terms
from grader.courses.lookup import ensure_course
from grader.courses.slugs import name_order
from grader.exercises.assignment import AssignmentError
from grader.exercises.homework import HOMEWORK_FILE, parse_homework, term_faults
from grader.exercises.loading import parse_assignment
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.people import Course, User

MOST_REPLACED = 80  # by one upload, since each is locked and saved by itself


class Imported(NamedTuple):
    saved: CourseAssignment | Homework
    effect: Effect
    sentences: list[str]  # which keys changed, and which were kept


class _Plan(NamedTuple):
    slug: str
    file: str
    merged: Merged
    effect: Effect
    based_on: int = 0


def files_in(folder: Path) -> dict[str, Path]:
    """The folder's files and those of each subfolder that is a homework, by their names within it."""
    homeworks = [path.parent for path in folder.glob(f"*/{HOMEWORK_FILE}")]
    paths = (path for place in (folder, *homeworks) for path in place.glob("*.toml"))
    names = sorted(
        filter(is_toml_in_folder, (path.relative_to(folder).as_posix() for path in paths)), key=name_order
    )
    return {name: folder / name for name in names}


def import_folder(session: Session, course_slug: str, folder: Path) -> list[Imported]:
    return _import_paths(session, course_slug, files_in(folder), folder.resolve().name)


def import_files(session: Session, course_slug: str, paths: Iterable[Path]) -> list[Imported]:
    return _import_paths(session, course_slug, {path.name: path for path in paths}, "")


def _import_paths(session: Session, course_slug: str, paths: Mapping[str, Path], root: str) -> list[Imported]:
    """Save the files, publishing the new ones. If any has an error, none is saved."""
    files, faults = [], []
    for name, path in paths.items():
        try:
            files.append((name, path.read_bytes()))
        except OSError as error:
            faults.append(f"{name}: The file cannot be opened: {error.strerror}.")
    bundle = bundle_of(files, root)
    for key, source in bundle.sources.items():
        try:
            require_sound(source)
        except AssignmentError as error:
            faults.append(f"{bundle.names[key]}: {error}")
    if bundle.faults or faults:
        raise RefusalError("\n".join([*bundle.faults, *faults]))
    course = ensure_course(session, course_slug)
    bundle = with_slugs(bundle, assignments_of(session, course))
    plans = _plans_for(session, course, bundle.sources, require_sound)
    homework_plans = plan_homeworks(session, course, bundle)
    _require_terms_that_fit(course, plans, homework_plans, bundle.names)
    return _save(session, course, plans, homework_plans, None, publish=True)


def import_uploads(
    session: Session, course: Course, bundle: Bundle, actor: User, *, replace: bool
) -> list[Imported]:
    """Save checked files, new ones as drafts. Only with `replace` may they change what the course has."""
    bundle = with_slugs(bundle, assignments_of(session, course))
    plans = _plans_for(session, course, bundle.sources, _require_sound_within_bounds)
    homework_plans = plan_homeworks(session, course, bundle)
    _require_terms_that_fit(course, plans, homework_plans, bundle.names)
    updates = [plan for plan in plans if plan.effect == "updated"]
    if len(updates) > MOST_REPLACED:
        raise RefusalError(
            f"Nothing was imported. One import can change up to {MOST_REPLACED} of the course's assignments, "
            f"and this would change {len(updates)}. Import fewer files at a time."
        )
    differences = {plan.slug: plan.merged.changed for plan in updates}
    differences |= {f"{plan.folder.slug}/": plan.changed for plan in homework_plans if plan.is_update}
    if differences and not replace:
        names = [
            f"{name} (it differs in {', '.join(changed) or 'comments or layout'})"
            for name, changed in differences.items()
        ]
        raise FieldError(
            "replace",
            f"Nothing was imported: the course has different versions of {', '.join(names)}. "
            "Tick this and choose the files again, or rename them.",
        )
    return _save(session, course, plans, homework_plans, actor, publish=False)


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


def _require_terms_that_fit(
    course: Course, plans: list[_Plan], homework_plans: list[HomeworkPlan], names: Mapping[str, str]
) -> None:
    """Name each file whose terms cannot work in its folder's homework."""
    sources, zone = {plan.slug: plan.merged.source for plan in plans}, ZoneInfo(course.time_zone)
    faults = [
        f"{names[slug]}: {fault}."
        for plan in homework_plans
        for slug in plan.folder.parts
        for fault in term_faults(read_terms(sources[slug]), parse_homework(plan.merged.source), zone)
    ]
    if faults:
        raise RefusalError("\n".join(["Nothing was imported.", *faults]))


def _require_sound_within_bounds(source: str) -> None:
    if errors := errors_in([source])[0]:
        raise AssignmentError(" ".join(errors))


def _save(
    session: Session,
    course: Course,
    plans: list[_Plan],
    homework_plans: list[HomeworkPlan],
    actor: User | None,
    *,
    publish: bool,
) -> list[Imported]:
    lock(session, course)
    saved = {assignment.slug: assignment for assignment in assignments_of(session, course)}
    if gone := [plan.slug for plan in plans if plan.effect != "added" and plan.slug not in saved]:
        raise RefusalError(f"Nothing was imported: someone has just deleted {', '.join(gone)}.")
    homeworks = [plan.find_or_create(session, course, actor, publish=publish) for plan in homework_plans]
    updates = [plan for plan in plans if plan.effect == "updated"]
    touched = {plan.slug for plan in updates}.union(*(plan.touched for plan in homework_plans))
    new = {plan.slug: plan.file for plan in plans if plan.effect == "added"}
    # Everything changes before the grades are worked out, since a part and its homework may change together.
    with regrouping(session, course, [one for slug, one in saved.items() if slug in touched], actor) as added:
        for plan in updates:
            revise_assignment(session, saved[plan.slug], plan.merged.source, actor, plan.based_on)
        for homework_plan, homework in zip(homework_plans, homeworks, strict=True):
            homework_plan.apply(session, homework, saved, actor)
            if files := {slug: new.pop(slug) for slug in homework_plan.folder.parts if slug in new}:
                added += add_assignments(
                    session, course, files, actor, publish=publish, homework=homework
                ).values()
        added += add_assignments(session, course, new, actor, publish=publish).values()
    saved |= {assignment.slug: assignment for assignment in added}
    renumber(
        session, course, [saved[slug] for plan in homework_plans for slug in plan.order if slug in saved]
    )
    for plan in plans:
        saved[plan.slug].imported_source = plan.file
    return [
        *(
            Imported(row, plan.effect, plan.sentences)
            for plan, row in zip(homework_plans, homeworks, strict=True)
        ),
        *(Imported(saved[plan.slug], plan.effect, plan.merged.sentences) for plan in plans),
    ]
