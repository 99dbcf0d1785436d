"""From a kind's JSON schema to its controls, in the editor's sections."""

from functools import cache
from typing import Any, NamedTuple

from grader.courses.coursework.authoring.sources import DATE_KEYS
from grader.exercises.assignment import Assignment
from grader.exercises.keys import GrammarKeys
from grader.exercises.terms import Terms
from grader.web.assignment_form import controls
from grader.web.assignment_form.controls import Control
from grader.web.assignment_form.wording import key_label, value_label

Schema = dict[str, Any]

_MOST_ITEMS = 8
_SELDOM_SET = {*GrammarKeys.model_fields.keys() - Assignment.model_fields.keys(), "topic"}


class Layout(NamedTuple):
    task: list[Control]
    seldom: list[Control]
    dates: list[Control]
    grading: list[Control]
    generated_keys: tuple[str, ...]
    """Those that make way when each student gets a problem of their own."""

    @property
    def controls(self) -> list[Control]:
        return [*self.task, *self.seldom, *self.dates, *self.grading]


@cache
def layout_of(model: type[Assignment]) -> Layout:
    schema = model.model_json_schema()
    schema["properties"]["prompt"]["format"] = "multiline"
    del schema["properties"]["kind"]
    generated = getattr(model, "generated_keys", ())
    layout = Layout([], [], [], [], (*generated, "solution") if generated else ())
    for control in _controls_in(schema, schema.get("$defs", {})):
        if control.key in (*DATE_KEYS, "late_penalty"):
            layout.dates.append(control)
        elif control.key in (*Terms.model_fields, "partial_credit"):
            layout.grading.append(control)
        elif control.key in _SELDOM_SET or (len(control.options) > _MOST_ITEMS and control.default == []):
            layout.seldom.append(control)
        else:
            layout.task.append(control)
    # What is given comes before what is asked about it.
    order = {"title": 0, "prompt": 1, "generate": 2}
    layout.task.sort(key=lambda c: order.get(c.key, 3 if isinstance(c, controls.Block) else 4))
    return layout


def _controls_in(table: Schema, definitions: Schema, prefix: str = "") -> list[Control]:
    found: list[Control] = []
    for key, schema in table["properties"].items():
        shape = _plain(schema, definitions)
        common = {
            "key": prefix + key,
            "label": key_label(key),
            "help": schema.get("description", ""),
            "default": schema.get("default"),
            "required": key in table.get("required", []),
        }
        if "properties" in shape:
            found.append(
                controls.Group(**common, members=_controls_in(shape, definitions, f"{prefix}{key}."))
            )
        else:
            control, values = _control_for(shape, definitions)
            options = [(value, value_label(value)) for value in values]
            found.append(control(**common, options=options, most=shape.get("maxItems", _MOST_ITEMS)))
    return found


def _plain(schema: Schema, definitions: Schema) -> Schema:
    """With references followed, and without the alternative of null."""
    alternatives = [one for one in schema.get("anyOf", [{}]) if one.get("type") != "null"]
    merged = {**schema, **alternatives[0]} if len(alternatives) == 1 else schema
    return {**definitions.get(merged.get("$ref", "").rpartition("/")[2], {}), **merged}


def _control_for(shape: Schema, definitions: Schema) -> tuple[type[Control], list[Any]]:
    match shape:
        case {"enum": values}:
            return controls.Choice, values
        case {"type": "boolean", "default": bool()}:
            return controls.Tick, []
        case {"type": "boolean"}:
            return controls.Choice, [True, False]
        case {"type": "integer" | "number"}:
            return controls.Number, []
        case {"type": "string"}:
            by_format = {"date-time": controls.Moment, "multiline": controls.Block}
            return by_format.get(shape.get("format", ""), Control), []
        case {"type": "array", "items": items}:
            item, values = _control_for(_plain(items, definitions), definitions)
            return _LISTS.get(item, controls.Toml), values
    return controls.Toml, []


_LISTS: dict[type[Control], type[Control]] = {
    Control: controls.Words,
    controls.Block: controls.Blocks,
    controls.Choice: controls.Choices,
    controls.Choices: controls.Grid,
}
