"""A widget edits one key of an assignment. templates/manage/widgets.html has a macro for each sort.

`fill` turns the key's value into form fields. `read` turns them back, or returns None to leave the key out.
"""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time
from math import isfinite
from typing import Any, ClassVar

import tomlkit
from pydantic import TypeAdapter
from werkzeug.datastructures import MultiDict

from grader.courses.errors import FieldError
from grader.exercises.machine_rules import MachineRules
from grader.exercises.terms import UNLIMITED

Typed = MultiDict[str, str]


@dataclass(frozen=True)
class Widget:
    """A line of text, and the base of the other widgets."""

    macro: ClassVar[str] = "line"

    key: str
    label: str
    help: str = ""
    default: Any = None
    required: bool = False
    options: list[tuple[Any, str]] = field(default_factory=list)
    most: int = 1  # the most items that a list may have
    placeholder: str | None = None
    machine: MachineRules | None = None  # for a key that can be drawn

    @property
    def name(self) -> str:
        return f"key-{self.key}"

    def fill(self, value: Any) -> Iterator[tuple[str, str]]:
        value = self.default if value is None else value
        return ((self.name, text) for text in ([] if value is None else self.show(value)))

    def read(self, typed: Typed) -> Any:
        texts = [text.replace("\r\n", "\n") for text in typed.getlist(self.name)]
        return self.parse(texts) if any(text.strip() for text in texts) else None

    def show(self, value: Any) -> list[str]:
        return [str(value)]

    def parse(self, texts: list[str]) -> Any:
        return texts[0].replace("\n", "").strip()


def _block(text: str) -> str:
    return text.strip("\n").rstrip() + "\n"


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


class Block(Widget):
    macro = "block"

    def show(self, value: Any) -> list[str]:
        return [str(text).rstrip() for text in _listed(value)]

    def parse(self, texts: list[str]) -> Any:
        return _block(texts[0])


class Blocks(Block):
    macro = "blocks"

    def parse(self, texts: list[str]) -> Any:
        return [_block(text) for text in texts if text.strip()]


class Words(Widget):
    macro = "words"

    def show(self, value: Any) -> list[str]:
        return [" ".join(map(str, _listed(value)))]

    def parse(self, texts: list[str]) -> Any:
        return split_words(texts[0])


def split_words(text: str) -> list[str]:
    """Split at spaces and commas. A comma with spaces around it is itself a symbol."""
    return [part for word in text.split() for part in ([word] if word == "," else word.split(",")) if part]


class Number(Widget):
    macro = "number"

    def parse(self, texts: list[str]) -> Any:
        try:
            number = float(texts[0].strip().removesuffix("%").replace(",", "."))
        except ValueError:
            raise FieldError(self.key, "This must be a number.") from None
        if not isfinite(number) or abs(number) > 1e9:
            raise FieldError(self.key, "This number is too large.")
        return int(number) if number.is_integer() else number


class Limit(Number):
    """A number, or words that say that there is no limit."""

    macro = "limit"

    def parse(self, texts: list[str]) -> Any:
        if texts[0].strip().lower() in (UNLIMITED, "no limit", "∞"):
            return UNLIMITED
        try:
            return super().parse(texts)
        except FieldError:
            raise FieldError(self.key, f"This must be a number, or “{UNLIMITED}”.") from None


class Tick(Widget):
    macro = "tick"

    def show(self, value: Any) -> list[str]:
        return ["on"] if TypeAdapter(bool).validate_python(value) else []

    def read(self, typed: Typed) -> Any:
        return self.name in typed


class Choice(Widget):
    macro = "choice"

    def parse(self, texts: list[str]) -> Any:
        return next((value for value, _ in self.options if str(value) == texts[0]), None)


class Choices(Widget):
    macro = "choices"

    def show(self, value: Any) -> list[str]:
        return [str(item) for item in _listed(value)]

    def parse(self, texts: list[str]) -> Any:
        return [value for value, _ in self.options if value in texts]


class Grid(Widget):
    """A list of choices for each of up to `most` columns."""

    macro = "grid"

    def show(self, value: Any) -> list[str]:
        return [f"{n}:{item}" for n, column in enumerate(_listed(value)) for item in _listed(column)]

    def parse(self, texts: list[str]) -> Any:
        columns = ([value for value, _ in self.options if f"{n}:{value}" in texts] for n in range(self.most))
        return [column for column in columns if column]


class Moment(Widget):
    """A day and, if wanted, a time of day."""

    macro = "moment"

    def show(self, value: Any) -> list[str]:
        return [value.isoformat()[:10], f"{value:%H:%M}" if isinstance(value, datetime) else ""]

    def parse(self, texts: list[str]) -> Any:
        try:
            day_text, clock_text = (text.strip() for text in texts)
            day = date.fromisoformat(day_text)
            clock = time.fromisoformat(clock_text) if clock_text else None
        except ValueError:
            raise FieldError(self.key, "Give a day. The time is optional.") from None
        return day if clock is None else datetime.combine(day, clock)


@dataclass(frozen=True)
class Group(Widget):
    """A TOML table of further keys, with a checkbox that switches the whole table on or off."""

    macro = "group"

    members: list[Widget] = field(default_factory=list)

    def fill(self, value: Any) -> Iterator[tuple[str, str]]:
        if value is not None:
            yield self.name, "on"
        for member in self.members:
            yield from member.fill(value.get(_own_key(member)) if isinstance(value, dict) else None)

    def read(self, typed: Typed) -> Any:
        if self.name not in typed:
            return None
        return {_own_key(m): value for m in self.members if (value := m.read(typed)) is not None}


def _own_key(member: Widget) -> str:
    return member.key.rpartition(".")[2]


class Toml(Widget):
    """The fallback for a key of any other type: its value is typed as TOML."""

    def show(self, value: Any) -> list[str]:
        holder = tomlkit.inline_table()
        holder["value"] = value
        return [holder.as_string().partition("=")[2].removesuffix("}").strip()]

    def parse(self, texts: list[str]) -> Any:
        try:
            return tomllib.loads(f"value = {texts[0]}")["value"]
        except tomllib.TOMLDecodeError:
            raise FieldError(self.key, "Write this as a TOML value.") from None
