"""What a person typed into a form that was refused. It never includes a password, and needs no database."""

import re
from collections.abc import Collection
from html import escape
from itertools import islice
from typing import NamedTuple

from flask import request
from werkzeug.exceptions import HTTPException

from grader.web.controls.registry import CONTROLS
from grader.web.editor import unsent_answer
from grader.web.stale_forms.version import VERSION_FIELD, FormVersion, digest_of_values, sent_version

# A form's version lists its password fields. This is for a form whose version cannot be read.
SECRET_NAME = re.compile("password|secret|token|^current$")

_MOST_FIELDS = 900  # a multipart request may have 1,000 parts
_MOST_BYTES = 800_000  # of markup, so that the page stays under a megabyte
_BYTES_AROUND_A_FIELD = 200


class Text(NamedTuple):
    label: str
    text: str
    is_cut: bool = False


def changed_fields(version: FormVersion | None) -> dict[str, list[str]]:
    """The values of the visible fields that differ from those that the form was drawn with."""
    sent = _sent_fields(version)
    if version is None:
        return sent
    unticked: dict[str, list[str]] = {name: [] for name in version.fields}
    return {
        name: values
        for name, values in (unticked | sent).items()
        if name not in version.unseen
        and (name not in version.fields or version.fields[name].digest != digest_of_values(values))
    }


def texts_to_copy(only: Collection[str] | None = None) -> list[Text]:
    """The student's answer and each other changed field, or `only` those with these names."""
    try:
        version = sent_version()
    except HTTPException:  # too large, or cut off
        return []
    answer_fields = {control.field for control in CONTROLS.values()}
    texts = [Text("Your answer", unsent_answer())] if only is None or answer_fields & set(only) else []
    for name, values in islice(changed_fields(version).items(), _MOST_FIELDS):
        if name not in answer_fields and (only is None or name in only):
            drawn = version.fields.get(name) if version else None
            label = (drawn and drawn.label) or re.sub(r"^key-|[-_.]", " ", name[:80]).strip().capitalize()
            texts.append(Text(label, "\n".join(values).strip()))
    return _within_a_page([text for text in texts if text.text])


def fields_to_resend(version: FormVersion) -> list[tuple[str, str]] | None:
    """The request's fields, or None if it cannot be repeated: it had a file, or is too large for a page."""
    pairs = [(name, value) for name, values in _sent_fields(version).items() for value in values]
    if any(request.files.values()) or len(pairs) > _MOST_FIELDS:
        return None
    size = sum(_size(name + value) for name, value in pairs) + sum(_size(one.text) for one in texts_to_copy())
    return pairs if size <= _MOST_BYTES else None


def _sent_fields(version: FormVersion | None) -> dict[str, list[str]]:
    def is_secret(name: str) -> bool:
        if version and (name in version.fields or name in version.unseen):
            return False
        return bool(version and name in version.passwords) or bool(SECRET_NAME.search(name))

    return {
        name: values
        for name, values in islice(request.form.lists(), 2 * _MOST_FIELDS)
        if name not in ("csrf_token", VERSION_FIELD) and not is_secret(name)
    }


def _size(text: str) -> int:
    return len(escape(text).encode(errors="replace")) + _BYTES_AROUND_A_FIELD


def _within_a_page(texts: list[Text]) -> list[Text]:
    kept: list[Text] = []
    room = _MOST_BYTES
    for text in texts:
        if (size := _size(text.text)) > room:
            return [*kept, Text(text.label, text.text[: room // 6], is_cut=True)]
        kept.append(text)
        room -= size
    return kept
