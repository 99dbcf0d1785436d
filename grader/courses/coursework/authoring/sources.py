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
    return list(unified_diff(before.splitlines(), after.splitlines(), lineterm="", n=2))[3:]
