"""What is wrong with an assignment's keys, in words for its author rather than pydantic's."""

from collections.abc import Collection, Iterator
from difflib import get_close_matches
from typing import get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

# Each completes "This should be ...". The keys are pydantic's error types, or the first word of several.
_EXPECTED = {
    "bool": "true or false",
    "int": "an integer",
    "float": "a number",
    "finite_number": "a number",
    "greater_than": "greater than {gt:,g}",
    "greater_than_equal": "at least {ge:,g}",
    "less_than": "less than {lt:,g}",
    "less_than_equal": "at most {le:,g}",
    "string": "text, in quotation marks",
    "string_too_short": "at least {min_length:,} characters long",
    "string_too_long": "at most {max_length:,} characters long",
    "list": "a list, in square brackets",
    "too_short": "a list of at least {min_length}",
    "too_long": "a list of at most {max_length}",
    "model": "a table, such as {{ key = value }}",
    "datetime": "a date or a time, such as 2027-03-01 or 2027-03-01T17:00:00",
    "literal_error": "{expected}, not {input!r}",
}


def explain(error: ValidationError, model: type[BaseModel]) -> str:
    """A line for each fault, which names its key."""
    known = list(_keys_of(model))
    return "\n".join(_explain_fault(fault, known) for fault in error.errors())


def unknown(what: str, name: str, known: Collection[str]) -> str:
    """Say that a key or a kind is unknown, and suggest the nearest known one."""
    nearest = get_close_matches(name.lower(), known, n=1, cutoff=0.5)
    return f"Unknown {what} {name!r}." + (f" Did you mean {nearest[0]!r}?" if nearest else "")


def _keys_of(model: type[BaseModel]) -> Iterator[str]:
    """The model's keys, including nested ones such as `generate.difficulty`."""
    for name, field in model.model_fields.items():
        yield field.alias or name
        for option in get_args(field.annotation):
            if isinstance(option, type) and issubclass(option, BaseModel):
                yield from (f"{name}.{inner}" for inner in _keys_of(option))


def _explain_fault(fault: ErrorDetails, known: Collection[str]) -> str:
    key = ".".join(part for part in fault["loc"] if isinstance(part, str))
    entry = next((part + 1 for part in fault["loc"] if isinstance(part, int)), None)
    sort, limits = fault["type"], fault.get("ctx", {})
    if sort == "extra_forbidden":
        return unknown("key", key, known)
    if sort == "missing":
        return f"The key {key} is missing."
    if limits.get("min_length") == 1:
        return f"{key}: Entry {entry} is empty." if entry else f"The key {key} is missing or empty."
    if expected := _EXPECTED.get(sort) or _EXPECTED.get(sort.partition("_")[0]):
        subject = f"Entry {entry}" if entry and sort != "literal_error" else "This"
        return f"{key}: {subject} should be {expected.format(input=fault['input'], **limits)}."
    # Our own validators raise ValueError, already worded for the author.
    message = fault["msg"].removeprefix("Value error, ")
    return f"{key}: {message}" if key else message
