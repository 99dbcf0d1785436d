"""What an imported folder makes of its homework: the file, which parts it has, and their order."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy.orm import Session

from grader.courses.coursework.assignments import EditConflictError, assignments_of
from grader.courses.coursework.authoring.bundles import Bundle, Folder
from grader.courses.coursework.authoring.merging import Effect, Merged, with_file
from grader.courses.coursework.authoring.sources import with_keys
from grader.courses.coursework.homework import create_homework, find_homework, homeworks_of, revise_homework
from grader.courses.errors import RefusalError
from grader.exercises.assignment import AssignmentError
from grader.exercises.homework import HOMEWORK_FILE, parse_homework
from grader.exercises.toml_text import read_toml
from grader.store.database import lock
from grader.store.tables.assignments import CourseAssignment, Homework
from grader.store.tables.people import Course, User


class HomeworkPlan(NamedTuple):
    folder: Folder
    merged: Merged
    effect: Effect
    based_on: int  # the homework's version
    order: list[str]  # the slugs of all its parts afterwards
    joining: list[CourseAssignment]  # those that the course already has elsewhere
    leaving: list[CourseAssignment]  # whose files have moved out of its folder
    is_reordered: bool = False

    @property
    def changed(self) -> list[str]:
        return [
            *self.merged.changed,
            *(f"{one.slug} (put in)" for one in self.joining),
            *(f"{one.slug} (taken out)" for one in self.leaving),
            *(["order"] if self.is_reordered else []),
        ]

    @property
    def sentences(self) -> list[str]:
        return self.merged._replace(changed=self.changed).sentences

    @property
    def is_update(self) -> bool:
        """Whether it changes anything that the course has."""
        return self.effect == "updated" or bool(self.joining)

    @property
    def touched(self) -> set[str]:
        """The slugs of the assignments whose terms it may change."""
        return {*self.order, *(one.slug for one in self.leaving)} if self.is_update else set()

    def find_or_create(
        self, session: Session, course: Course, actor: User | None, *, publish: bool
    ) -> Homework:
        """The homework, locked. A new one is published if a draft would hide an assignment from students."""
        if self.effect == "added":
            publish = publish or any(one.published for one in self.joining)
            return create_homework(
                session, course, self.folder.slug, self.folder.source, actor, publish=publish
            )
        if homework := find_homework(session, course, self.folder.slug):
            lock(session, homework)
        if homework is None or homework.version != self.based_on:
            raise EditConflictError(f"Nothing was imported: someone has just changed {self.folder.slug}.")
        return homework

    def apply(
        self,
        session: Session,
        homework: Homework,
        present: Mapping[str, CourseAssignment],
        actor: User | None,
    ) -> None:
        """Call it while `regrouping` the assignments that it touches."""
        revise_homework(session, homework, self.merged.source, actor, " ".join(self.merged.sentences))
        homework.imported_source = with_keys(self.folder.source, {"order": self.folder.parts})
        for one in self.joining:
            present[one.slug].homework = homework
        for one in self.leaving:
            one.homework = None


def plan_homeworks(session: Session, course: Course, bundle: Bundle) -> list[HomeworkPlan]:
    assignments = assignments_of(session, course)
    homeworks = {homework.slug: homework for homework in homeworks_of(session, course)}
    in_folders = {slug for folder in bundle.folders for slug in folder.parts}
    plans = []
    for folder in bundle.folders:
        homework = homeworks.get(folder.slug)
        parts = [one for one in assignments if homework and one.homework is homework]
        joining = [one for one in assignments if one.slug in folder.parts and one not in parts]
        if homework is None:
            plans.append(
                HomeworkPlan(folder, Merged(folder.source, [], []), "added", 1, folder.parts, joining, [])
            )
            continue
        last = read_toml(homework.imported_source or "").get("order")
        elsewhere = {*bundle.sources} - {*folder.parts}
        leaving = [one for one in parts if one.slug in elsewhere - in_folders and one.slug in (last or ())]
        staying = [one.slug for one in parts if one not in leaving and one.slug not in elsewhere & in_folders]
        order, merged = _order(folder, staying, last), _merged(homework, folder)
        is_reordered = [slug for slug in order if slug in staying] != staying
        is_same = merged.source.splitlines() == homework.source.splitlines()
        effect: Effect = "unchanged" if is_same and not (joining or leaving or is_reordered) else "updated"
        plans.append(
            HomeworkPlan(folder, merged, effect, homework.version, order, joining, leaving, is_reordered)
        )
    return plans


def _order(folder: Folder, present: list[str], last_imported: list[str] | None) -> list[str]:
    """The folder's order, unless it states none and the parts have been moved in the browser."""
    as_imported = [slug for slug in last_imported or () if slug in present]
    is_kept = not folder.states_order and present[: len(as_imported)] != as_imported
    return list(dict.fromkeys([*present, *folder.parts] if is_kept else [*folder.parts, *present]))


def _merged(homework: Homework, folder: Folder) -> Merged:
    merged = with_file(homework, folder.source)
    try:
        parse_homework(merged.source)
    except AssignmentError as error:
        raise RefusalError(
            f"Nothing was imported.\n{folder.slug}/{HOMEWORK_FILE}: the file does not fit what was set in "
            f"the browser ({', '.join(merged.kept)}): {str(error).rstrip('.')}. State those keys in the "
            "file, or change them in the browser."
        ) from error
    last_file = with_keys(homework.imported_source or "", {"order": None})
    is_nothing_new = not merged.changed and last_file.split() == folder.source.split()
    return merged._replace(source=homework.source) if is_nothing_new else merged
