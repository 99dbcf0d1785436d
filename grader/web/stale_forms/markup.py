"""Finding the forms and fields in one of our own pages, and changing them in place.

Patterns are enough here: templates quote every attribute with ", and escape each <, > and " of users' text.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from html import escape, unescape

_REST_OF_TAG = r'(?:[^>"]++|"[^"]*+")*+>'
_FORM = re.compile(rf"(<form\b{_REST_OF_TAG})(.*?)</form>", re.DOTALL)
_FIELD = re.compile(
    rf"(<(input|button)\b{_REST_OF_TAG})|(<(textarea|select)\b{_REST_OF_TAG})(.*?)</\4>", re.DOTALL
)
_OPTION = re.compile(rf"<option\b{_REST_OF_TAG}")
_LABEL = re.compile(r'<label for="([^"]*)">([^<]*)')
_ATTRIBUTE = re.compile(r'\s+([\w-]+)(?:="([^"]*)")?')


def attributes_of(tag: str) -> dict[str, str]:
    return {name: unescape(value) for name, value in _ATTRIBUTE.findall(tag)}


def with_attribute(tag: str, name: str, value: str | None) -> str:
    """The opening tag with the attribute set, or without it for None."""
    others = _ATTRIBUTE.sub(lambda found: "" if found[1] == name else found[0], tag)
    return others if value is None else f'{others[:-1]} {name}="{escape(value)}">'


def replaced(html: str, edits: Mapping[tuple[int, int], str]) -> str:
    """The text with each span replaced."""
    pieces, done = [], 0
    for (start, end), text in sorted(edits.items()):
        pieces += [html[done:start], text]
        done = end
    return "".join([*pieces, html[done:]])


@dataclass(frozen=True)
class Field:
    span: tuple[int, int]
    tag: str
    attributes: dict[str, str]
    type: str  # an input's type, or "textarea", "select" or "button"
    content: str

    @property
    def is_tickable(self) -> bool:
        return self.type in ("checkbox", "radio")

    @property
    def value(self) -> str | None:
        """What a browser sends if nobody touches the field."""
        if self.type == "textarea":
            return unescape(self.content)
        if self.type == "select":
            options = list(map(attributes_of, _OPTION.findall(self.content)))
            shown = [option for option in options if "selected" in option] or options
            return shown[0].get("value") if shown else None
        if self.is_tickable:
            return self.attributes.get("value", "on") if "checked" in self.attributes else None
        return self.attributes.get("value", "")

    def holding(self, value: str) -> str | None:
        """The field's markup with this value. None for a list that does not offer it."""
        if self.type == "textarea":
            return f"{self.tag}\n{escape(value)}</textarea>"
        if self.type != "select":
            return with_attribute(self.tag, "value", value)

        def option(found: re.Match[str]) -> str:
            is_chosen = attributes_of(found[0]).get("value") == value
            return with_attribute(found[0], "selected", "" if is_chosen else None)

        options = _OPTION.sub(option, self.content)
        return f"{self.tag}{options}</select>" if ' selected="">' in options else None


@dataclass(frozen=True)
class Form:
    tag_span: tuple[int, int]
    tag: str
    action: str
    fields: dict[str, list[Field]]  # by name
    other_actions: list[str]  # of its buttons
    labels: dict[str, str]  # by the id of their field

    def label_of(self, name: str) -> str:
        """The label of the field with this name. Empty if it has none, or if several share the name."""
        [first, *others] = self.fields[name]
        return "" if others else self.labels.get(first.attributes.get("id", ""), "")


def forms_in(html: str) -> Iterator[Form]:
    """The forms that are posted to us from a session: those with a CSRF token."""
    for form in _FORM.finditer(html):
        if 'name="csrf_token"' not in form[2]:
            continue
        fields, other_actions = defaultdict(list), []
        for found in _FIELD.finditer(html, *form.span(2)):
            tag, element = found[1] or found[3], found[2] or found[4]
            given = attributes_of(tag)
            if "formaction" in given:
                other_actions.append(given["formaction"])
            if "name" in given and "disabled" not in given:
                sort = given.get("type", "text") if element == "input" else element
                fields[given["name"]].append(Field(found.span(), tag, given, sort, found[5] or ""))
        labels = {unescape(of): unescape(text).strip() for of, text in _LABEL.findall(form[2])}
        action = attributes_of(form[1]).get("action", "")
        yield Form(form.span(1), form[1], action, dict(fields), other_actions, labels)


def refilled(html: str, form: Form, typed: Mapping[str, list[str]]) -> tuple[str, set[str]]:
    """Put typed values into the form. Return the page, and the names whose values found no place."""
    edits: dict[tuple[int, int], str] = {}
    left_over = set()
    for name, values in typed.items():
        fields = form.fields.get(name, [])
        filled = _filled(fields, values)
        if filled is None:
            left_over.add(name)
        else:
            edits |= {field.span: text for field, text in zip(fields, filled, strict=True)}
    return replaced(html, edits), left_over


def _filled(fields: list[Field], values: list[str]) -> list[str] | None:
    if fields and all(field.is_tickable for field in fields):
        offered = [field.attributes.get("value", "on") for field in fields]
        ticks = ("" if value in values else None for value in offered)
        ticked = [
            with_attribute(field.tag, "checked", tick) for field, tick in zip(fields, ticks, strict=True)
        ]
        return ticked if set(values) <= set(offered) else None
    if len(fields) != len(values) or any(field.type in ("hidden", "button") for field in fields):
        return None
    filled = [text for field, value in zip(fields, values, strict=True) if (text := field.holding(value))]
    return filled if len(filled) == len(fields) else None
