"""An assignment file as form fields. Only keys whose fields were changed are written back."""

import re
from collections.abc import Iterable
from typing import Any
from zoneinfo import ZoneInfo

from werkzeug.datastructures import MultiDict

from grader.courses.coursework.authoring.sources import local_dates, with_keys
from grader.courses.errors import FieldError, RefusalError
from grader.exercises.registry import kind_class
from grader.exercises.toml_text import read_toml
from grader.store.tables.assignments import Homework
from grader.web.assignment_form.layout import Layout, layout_of
from grader.web.assignment_form.shared_terms import following
from grader.web.assignment_form.widgets import Typed, Widget
from grader.web.assignment_form.wording import capitalised

_MISSING = re.compile(r"The key \w+ is missing")
_NO_WAY_CHOSEN = re.compile(r"(?i)give (exactly one|just one|the language by)")
_UNUSED = "key-unused"  # The keys whose fields are hidden, since they do not apply.


class Fields:
    def __init__(
        self, source: str, zone: ZoneInfo, homework: Homework | None = None, *, layout: Layout | None = None
    ) -> None:
        """`homework` is the one that the assignment is part of. `layout` is for a file that has no kind."""
        self.source, self._zone = source, zone
        try:
            self.keys = read_toml(source)
            self.kind: str = "" if layout else self.keys["kind"]
            self.layout = layout or layout_of(kind_class(self.kind))
            if homework:
                self.layout = following(self.layout, homework)
            values = {**self.keys, **local_dates(source, zone)}
            self.filled: Typed = MultiDict(
                [pair for widget in self.layout.widgets for pair in widget.fill(values.get(widget.key))]
            )
        except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
            raise RefusalError("This text cannot be shown as fields until its errors are fixed.") from error

    def changes(self, typed: Typed) -> tuple[dict[str, Any], dict[str, str]]:
        """Return the new value of each changed key, and the error of each key that cannot be read."""
        changes: dict[str, Any] = {}
        errors = {}
        for widget in self.layout.widgets:
            if widget.key in typed.getlist(_UNUSED):
                changes |= {widget.key: None} if widget.key in self.keys else {}
                continue
            try:
                value = widget.read(typed)
            except FieldError as error:
                errors[widget.key] = str(error)
                continue
            if self._differs(widget, value):
                changes[widget.key] = value
        if "key-generate" in typed:
            changes |= {key: None for key in self.layout.generated_keys if key in self.keys or key in changes}
        return changes, errors

    def _differs(self, widget: Widget, value: object) -> bool:
        try:
            return bool(value != widget.read(self.filled))
        except FieldError:
            return True

    def changed(self, changes: dict[str, Any]) -> str:
        dates = local_dates(self.source, self._zone)
        has_offsets = any(re.search(r"(Z|[+-]\d\d:\d\d)$", str(self.keys[key])) for key in dates)
        # A file cannot mix times that have an offset with the course's own.
        if has_offsets and any(widget.key in changes for widget in self.layout.dates):
            changes = {**dates, **changes}
        return with_keys(self.source, changes)

    def blame(self, messages: Iterable[str], typed: Typed | None = None) -> dict[str, str]:
        """Assign each error message to the first key that it names, reworded to stand beside that field."""
        unused = typed.getlist(_UNUSED) if typed else []
        keys = {widget.key for widget in self.layout.widgets}.difference(unused)
        blamed: dict[str, str] = {}
        for message in messages:
            words = re.findall(r"\w+", message.replace("model answer", "solution"))
            if key := next((word for word in words if word in keys), None):
                text = capitalised(re.sub(rf"^{key}[\w.]*: ", "", message))
                is_missing = _MISSING.search(message) or (unused and _NO_WAY_CHOSEN.match(message))
                blamed.setdefault(key, "This is needed." if is_missing else text)
        return blamed
