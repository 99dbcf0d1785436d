"""Assignment files: TOML in, a checked assignment or a message for its author out."""

from collections.abc import Collection, Iterator, Mapping
from difflib import get_close_matches
from functools import lru_cache
from pathlib import Path
from typing import get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from grader.exercises.assignment import Assignment, AssignmentError
from grader.exercises.registry import KINDS, kind_class
from grader.exercises.toml_text import keys_in, tidied
from grader.notation.decoding import decode
from grader.notation.errors import NotationError


def load_assignment(path: str | Path) -> Assignment:
    return parse_assignment(read_source(Path(path)))


def read_source(path: Path) -> str:
    try:
        return tidied(decode(path.read_bytes()))
    except OSError as error:
        raise AssignmentError(f"The file cannot be opened: {error.strerror}.") from error
    except NotationError as error:
        raise AssignmentError(str(error)) from error


# The same object comes back for the same text, and with it whatever it has prepared.
@lru_cache(maxsize=256)
def parse_assignment(source: str) -> Assignment:
    return build_assignment(keys_in(source))


def build_assignment(keys: Mapping[str, object]) -> Assignment:
    kind = keys.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        fault = "The key kind is missing." if kind is None else _unknown("kind", str(kind), KINDS)
        raise AssignmentError(f"{fault} The kinds are {', '.join(KINDS)}.")
    model = kind_class(kind)
    try:
        return model.model_validate(keys)
    except ValidationError as error:
        known = list(_keys_of(model))
        raise AssignmentError("\n".join(_explain(fault, known) for fault in error.errors())) from error


def _keys_of(model: type[BaseModel]) -> Iterator[str]:
    """With those of its tables, as `generate.difficulty`."""
    for name, field in model.model_fields.items():
        yield field.alias or name
        for option in get_args(field.annotation):
            if isinstance(option, type) and issubclass(option, BaseModel):
                yield from (f"{name}.{inner}" for inner in _keys_of(option))


def _explain(fault: ErrorDetails, known: Collection[str]) -> str:
    key = ".".join(part for part in fault["loc"] if isinstance(part, str))
    if fault["type"] == "extra_forbidden":
        return _unknown("key", key, known)
    if fault["type"] == "missing":
        return f"The key {key} is missing."
    message = fault["msg"].removeprefix("Value error, ")
    if fault["type"] == "literal_error":
        message += f", not {fault['input']!r}"
    return f"{key}: {message}" if key else message


def _unknown(what: str, name: str, known: Collection[str]) -> str:
    nearest = get_close_matches(name.lower(), known, n=1, cutoff=0.5)
    return f"Unknown {what} {name!r}." + (f" Did you mean {nearest[0]!r}?" if nearest else "")
