"""Changing keys of an assignment file while keeping its comments and layout."""

import tomllib
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from difflib import unified_diff
from typing import Any
from zoneinfo import ZoneInfo

import tomlkit
from tomlkit.container import Container
from tomlkit.items import AbstractTable, Item

from grader.exercises.terms import Terms

DATE_KEYS = ("opens", "due", "closes")

_LONGEST_INLINE_ARRAY = 90
_CONTEXT = 2
# The matcher's time can grow with the cube of the lines, so a longer stretch is shown as replaced whole.
_MOST_LINES_MATCHED = 100


def with_keys(source: str, changes: Mapping[str, Any]) -> str:
    """The source with these keys set. A value of None removes the key."""
    if not changes:
        return source
    document = tomlkit.parse(source.replace("\r\n", "\n"))
    _change(document, changes)
    return tomlkit.dumps(document)


def _change(table: Container | AbstractTable, changes: Mapping[str, Any]) -> None:
    for key, value in changes.items():
        old = table.get(key)
        if value is None:
            table.pop(key, None)
        elif isinstance(value, dict) and isinstance(old, AbstractTable):
            _change(old, {**dict.fromkeys(old), **value})
        elif key not in table or old != value:
            table[key] = _item(value)


def _item(value: Any) -> Item:
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update(value)
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_item, value))
        return array.multiline("\n" in array.as_string() or len(array.as_string()) > _LONGEST_INLINE_ARRAY)
    if isinstance(value, str) and "\n" in value:
        return _block(value)
    item: Item = tomlkit.item(value)
    return item


def _block(text: str) -> Item:
    """A multi-line TOML string that keeps the text as typed, without doubling LaTeX's backslashes."""
    for quotes in ('"""', "'''"):
        written = f"{quotes}\n{text}{quotes}"
        try:
            if tomllib.loads(f"text = {written}") == {"text": text}:
                return tomlkit.value(written)
        except tomllib.TOMLDecodeError:
            continue
    return tomlkit.string(text)


def local_dates(source: str, zone: ZoneInfo) -> dict[str, date]:
    """The file's dates in the course's time zone. A date written without a time stays a `date`."""
    keys = tomllib.loads(source)
    dates: dict[str, date] = {}
    for key in DATE_KEYS:
        if key in keys:
            moment: datetime = getattr(Terms.model_validate({key: keys[key]}), key)
            local = moment.astimezone(zone).replace(tzinfo=None) if moment.tzinfo else moment
            dates[key] = local.date() if len(str(keys[key])) == len("2027-01-31") else local
    return dates


def with_dates_shifted(source: str, zone: ZoneInfo, shift: timedelta) -> str:
    """The source with every date moved. 17:00 stays 17:00 across a change to summer time."""
    return with_keys(source, {key: moment + shift for key, moment in local_dates(source, zone).items()})


def difference(before: str, after: str) -> list[str]:
    """A unified diff without its header: lines begin with +, - or a space, and @@ marks a gap."""
    old, new = before.splitlines(), after.splitlines()
    shared = _shared_start(old, new)
    start = max(0, shared - _CONTEXT)
    end = max(0, _shared_start(old[shared:][::-1], new[shared:][::-1]) - _CONTEXT)
    old, new = old[start : len(old) - end], new[start : len(new) - end]
    if max(len(old), len(new)) > _MOST_LINES_MATCHED:
        return [f"-{line}" for line in old] + [f"+{line}" for line in new]
    return list(unified_diff(old, new, lineterm="", n=_CONTEXT))[3:]


def _shared_start(old: list[str], new: list[str]) -> int:
    """How many lines both begin with."""
    differing = (index for index, (one, other) in enumerate(zip(old, new, strict=False)) if one != other)
    return next(differing, min(len(old), len(new)))
