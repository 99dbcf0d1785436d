"""The unsaved assignment in the editor. It is edited either as form fields or as TOML text."""

from dataclasses import dataclass, field
from typing import Any, Self
from zoneinfo import ZoneInfo

from werkzeug.datastructures import MultiDict

from grader.courses.coursework.authoring.inspection import LARGEST_SOURCE
from grader.courses.errors import RefusalError
from grader.store.tables.assignments import Homework
from grader.web.assignment_form.fields import Fields
from grader.web.assignment_form.relevance import RELEVANCE, way_label
from grader.web.assignment_form.widgets import Typed

_MOST_LINES_AND_COMMAS = 10_000


def _is_too_large(source: str) -> bool:
    """Whether changing a key would take long: tomlkit is slow for each comment and each item of a list."""
    return len(source) > 2 * LARGEST_SOURCE or sum(map(source.count, "\n,")) > _MOST_LINES_AND_COMMAS


@dataclass
class Draft:
    source: str
    fields: Fields | None = None
    typed: Typed = field(default_factory=MultiDict)
    changes: dict[str, Any] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)

    @classmethod
    def in_fields(cls, source: str, zone: ZoneInfo, homework: Homework | None = None) -> Self:
        """Open the source as fields, or as text if it is too large for them."""
        if _is_too_large(source):
            return cls(source)
        fields = Fields(source, zone, homework)
        return cls(source, fields, fields.filled)

    @classmethod
    def sent(cls, typed: Typed, zone: ZoneInfo, homework: Homework | None = None) -> Self:
        """Read the posted form. It has the whole `text`, or fields and the `base` text that filled them."""
        if "text" in typed:
            return cls(typed["text"].replace("\r\n", "\n"))
        if _is_too_large(typed["base"]):
            raise RefusalError("This assignment is too large.")
        fields = Fields(typed["base"].replace("\r\n", "\n"), zone, homework)
        changes, errors = fields.changes(typed)
        return cls(fields.changed(changes), fields, typed, changes, errors)

    def on_top_of(
        self, began_from: str, newest: str, zone: ZoneInfo, homework: Homework | None = None
    ) -> Self | None:
        """Apply the changed fields to someone else's newer version.

        None if that would lose something: this draft was edited as text, or the kind has changed.
        """
        if self.fields is None or self.fields.source.splitlines() != began_from.splitlines():
            return None
        theirs = Fields(newest, zone, homework)
        return (
            self.in_fields(theirs.changed(self.changes), zone, homework)
            if theirs.kind == self.fields.kind
            else None
        )

    @property
    def relevance(self) -> dict[str, Any] | None:
        """What static/js/relevance.js needs. None if all the kind's keys always apply."""
        if self.fields is None or self.fields.kind not in RELEVANCE:
            return None
        ways, only_if = RELEVANCE[self.fields.kind]
        present = [key for key, value in {**self.fields.keys, **self.changes}.items() if value is not None]
        return {
            "ways": ways,
            "onlyIf": only_if,
            "present": present,
            "options": [(way, way_label(way)) for way in ways],
            "given": self.typed.get("given") or min(ways, key=lambda way: way not in present, default=""),
        }

    @property
    def previewed_source(self) -> str:
        """The source with a placeholder for a missing title, so that it can be previewed."""
        if self.fields and not self.typed.get("key-title", "").strip():
            return self.fields.changed({**self.changes, "title": "Untitled"})
        return self.source
