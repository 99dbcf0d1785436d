"""Laying a file, or an earlier version, over what is stored without losing what was set in the browser."""

import tomllib
from collections.abc import Collection
from datetime import date, datetime
from typing import Any, Literal, NamedTuple
from zoneinfo import ZoneInfo

from grader.courses.coursework.authoring.sources import DATE_KEYS, local_dates, with_keys
from grader.exercises.assignment import Assignment
from grader.exercises.terms import Terms
from grader.store.tables.assignments import CourseAssignment, Homework

Effect = Literal["added", "updated", "unchanged"]

# Going back to an earlier task must not reopen it, nor show its reference.
_KEPT_ON_RESTORING = (*Terms.model_fields, "hidden")


class Merged(NamedTuple):
    source: str
    changed: list[str]  # a phrase for each key, such as "attempts (from 3 to 5)"
    kept: list[str]  # the keys that the new text does not state

    @property
    def keeps_part_of_task(self) -> bool:
        return any(key not in Assignment.model_fields for key in self.kept)

    @property
    def sentences(self) -> list[str]:
        lists = {"Changed": self.changed, "Kept as set in the browser": self.kept}
        return [f"{heading}: {', '.join(keys)}." for heading, keys in lists.items() if keys]


def with_file(assignment: CourseAssignment | Homework, file: str) -> Merged:
    """The file, with the keys that were set in the browser and that it does not state.

    A key that came from the last imported file, and that this one leaves out, is removed.
    """
    last_file = assignment.imported_source or ""
    present, imported = tomllib.loads(assignment.source), tomllib.loads(last_file)
    set_here = [key for key in present if present[key] != imported.get(key)]
    if tomllib.loads(file).get("kind") != present.get("kind"):
        set_here = [key for key in set_here if key in Assignment.model_fields]
    merged = _laid_over(assignment, file, set_here)
    is_nothing_new = not merged.changed and file.splitlines() == last_file.splitlines()
    return merged._replace(source=assignment.source) if is_nothing_new else merged


def with_version(assignment: CourseAssignment, earlier: str) -> Merged:
    """An earlier version's text, with today's terms wherever it states none."""
    same_kind = tomllib.loads(earlier)["kind"] == assignment.kind
    return _laid_over(assignment, earlier, _KEPT_ON_RESTORING if same_kind else Terms.model_fields)


def changes_to(homework: Homework, source: str) -> str:
    """A sentence that says what the new text changes."""
    return " ".join(_laid_over(homework, source, ()).sentences)


def _laid_over(assignment: CourseAssignment | Homework, text: str, keeping: Collection[str]) -> Merged:
    zone = ZoneInfo(assignment.course.time_zone)
    present, stated = tomllib.loads(assignment.source), tomllib.loads(text)
    kept = {key: value for key, value in present.items() if key in keeping and key not in stated}
    source = with_keys(text, kept)
    if _mixes_offsets(stated | kept):
        source = with_keys(source, local_dates(source, zone))
    before, after = (tomllib.loads(one) | local_dates(one, zone) for one in (assignment.source, source))
    differing = [key for key in before | after if before.get(key) != after.get(key)]
    return Merged(source, [_describe(key, before.get(key), after.get(key)) for key in differing], list(kept))


def _mixes_offsets(keys: dict[str, Any]) -> bool:
    """Whether some dates have a UTC offset and some have none, which a file may not."""
    moments = [getattr(Terms.model_validate({key: keys[key]}), key) for key in DATE_KEYS if key in keys]
    return len({moment.tzinfo is None for moment in moments}) > 1


def _describe(key: str, before: object, after: object) -> str:
    if key in Terms.model_fields:
        return f"{key} (from {_shown(before)} to {_shown(after)})"
    return f"{key} (removed)" if after is None else key


def _shown(value: object) -> str:
    if isinstance(value, date):
        return f"{value:%Y-%m-%d %H:%M}" if isinstance(value, datetime) else value.isoformat()
    return "unset" if value is None else str(value)
