"""Chooses a widget for each key in a kind's JSON schema, and sorts them into the editor's sections."""

from functools import cache
from typing import Any, NamedTuple

from grader.courses.coursework.authoring.sources import DATE_KEYS
from grader.exercises.assignment import Assignment
from grader.exercises.keys import GrammarKeys
from grader.exercises.machine_rules import MachineRules
from grader.exercises.terms import Terms
from grader.web.assignment_form import row_widgets, widgets
from grader.web.assignment_form.widgets import Widget
from grader.web.assignment_form.wording import PLACEHOLDERS, key_label, value_label

Schema = dict[str, Any]

_MOST_ITEMS = 8
_SELDOM_SET = {*GrammarKeys.model_fields.keys() - Assignment.model_fields.keys(), "topic"}


class Layout(NamedTuple):
    task: list[Widget]
    seldom: list[Widget]
    dates: list[Widget]
    grading: list[Widget]
    generated_keys: tuple[str, ...]  # hidden and removed when each student gets a variant

    @property
    def widgets(self) -> list[Widget]:
        return [*self.task, *self.seldom, *self.dates, *self.grading]


@cache
def layout_of(model: type[Assignment]) -> Layout:
    schema = model.model_json_schema()
    schema["properties"]["prompt"]["format"] = "multiline"
    del schema["properties"]["kind"]
    generated = getattr(model, "generated_keys", ())
    layout = Layout([], [], [], [], (*generated, "solution") if generated else ())
    for widget in _widgets_in(schema, schema.get("$defs", {})):
        if widget.key in (*DATE_KEYS, "late_penalty"):
            layout.dates.append(widget)
        elif widget.key in (*Terms.model_fields, "partial_credit", "strictness"):
            layout.grading.append(widget)
        elif widget.key in _SELDOM_SET or (len(widget.options) > _MOST_ITEMS and widget.default == []):
            layout.seldom.append(widget)
        else:
            layout.task.append(widget)
    # What is given comes before what is asked about it.
    order = {"title": 0, "prompt": 1, "generate": 2}
    layout.task.sort(key=lambda w: order.get(w.key, 3 if isinstance(w, widgets.Block) else 4))
    return layout


def _widgets_in(table: Schema, definitions: Schema, prefix: str = "") -> list[Widget]:
    found: list[Widget] = []
    for key, schema in table["properties"].items():
        shape = _plain(schema, definitions)
        sort = shape.get("items", shape).get("machine")
        common = {
            "machine": MachineRules(sort=sort, several_starts=sort == "finite") if sort else None,
            "key": prefix + key,
            "label": key_label(key),
            "help": schema.get("description", ""),
            "default": schema.get("default"),
            "placeholder": PLACEHOLDERS.get(key),
            "required": key in table.get("required", []),
        }
        if "properties" in shape:
            found.append(widgets.Group(**common, members=_widgets_in(shape, definitions, f"{prefix}{key}.")))
        else:
            widget, values = _widget_for(shape, definitions)
            options = [(value, value_label(value)) for value in values]
            found.append(widget(**common, options=options, most=shape.get("maxItems", _MOST_ITEMS)))
    return found


def _plain(schema: Schema, definitions: Schema) -> Schema:
    """The schema with its $ref resolved, and without the null that makes it optional."""
    alternatives = [one for one in schema.get("anyOf", [{}]) if one.get("type") != "null"]
    merged = {**schema, **alternatives[0]} if len(alternatives) == 1 else schema
    return {**definitions.get(merged.get("$ref", "").rpartition("/")[2], {}), **merged}


def _widget_for(shape: Schema, definitions: Schema) -> tuple[type[Widget], list[Any]]:
    match shape:
        case {"type": "array", "format": name}:
            return _BY_FORMAT[name], []
        case {"enum": values}:
            return widgets.Choice, values
        case {"type": "boolean", "default": bool()}:
            return widgets.Tick, []
        case {"type": "boolean"}:
            return widgets.Choice, [True, False]
        case {"format": "limit"}:
            return widgets.Limit, []
        case {"type": "integer" | "number"}:
            return widgets.Number, []
        case {"type": "string"}:
            by_format = {"date-time": widgets.Moment, "multiline": widgets.Block}
            return by_format.get(shape.get("format", ""), Widget), []
        case {"type": "array", "items": items}:
            item, values = _widget_for(_plain(items, definitions), definitions)
            return _LISTS.get(item, widgets.Toml), values
    return widgets.Toml, []


_BY_FORMAT: dict[str, type[Widget]] = {
    "options": row_widgets.Options,
    "right-options": row_widgets.RightOptions,
    "rubric": row_widgets.RubricItems,
}
_LISTS: dict[type[Widget], type[Widget]] = {
    Widget: widgets.Words,
    widgets.Block: widgets.Blocks,
    widgets.Choice: widgets.Choices,
    widgets.Choices: widgets.Grid,
}
