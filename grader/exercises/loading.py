"""Loading an assignment from TOML. Every fault is an AssignmentError, worded for the author."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

from pydantic import ValidationError

from grader.exercises.assignment import Assignment, AssignmentError
from grader.exercises.homework import HOMEWORK_FILE, HomeworkFile, parse_homework, term_faults
from grader.exercises.key_errors import explain, unknown
from grader.exercises.registry import KINDS, kind_class
from grader.exercises.toml_text import keys_in, tidied
from grader.notation.decoding import decode
from grader.notation.errors import NotationError


def load_assignment(path: str | Path) -> Assignment:
    path = Path(path)
    if path.name == HOMEWORK_FILE:
        raise AssignmentError("This is a homework's file. Its assignments are the other files in its folder.")
    return _with_workable_terms(parse_assignment(read_source(path)), homework_beside(path))


def parse_standalone(source: str) -> Assignment:
    """Parse an assignment that is in no homework. This is the public `grader.parse_assignment`."""
    return _with_workable_terms(parse_assignment(source), None)


def _with_workable_terms(assignment: Assignment, homework: HomeworkFile | None) -> Assignment:
    if faults := term_faults(assignment, homework):
        raise AssignmentError("\n".join(faults))
    return assignment


def homework_beside(path: Path) -> HomeworkFile | None:
    """The homework in whose folder the file lies. None if there is none, or if its file has a fault."""
    try:
        return parse_homework(read_source(path.with_name(HOMEWORK_FILE)))
    except AssignmentError:
        return None


def read_source(path: Path) -> str:
    try:
        return tidied(decode(path.read_bytes()))
    except OSError as error:
        raise AssignmentError(f"The file cannot be opened: {error.strerror}.") from error
    except NotationError as error:
        raise AssignmentError(str(error)) from error


# Cached, so that what an assignment prepares for one answer serves the next.
@lru_cache(maxsize=256)
def parse_assignment(source: str) -> Assignment:
    """Parse any assignment. Its terms may be incomplete, since a homework can supply the rest."""
    return build_assignment(keys_in(source))


def build_assignment(keys: Mapping[str, object]) -> Assignment:
    kind = keys.get("kind")
    if not isinstance(kind, str) or kind not in KINDS:
        fault = "The key kind is missing." if kind is None else unknown("kind", str(kind), KINDS)
        raise AssignmentError(f"{fault} The kinds are {', '.join(KINDS)}.")
    model = kind_class(kind)
    try:
        return model.model_validate(keys)
    except ValidationError as error:
        raise AssignmentError(explain(error, model)) from error
