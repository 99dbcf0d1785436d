"""A homework's file, `_homework.toml`: its title, its introduction, and the terms of its assignments."""

from collections.abc import Collection, Sequence
from datetime import UTC, tzinfo
from functools import lru_cache
from typing import Any, TypeVar

from pydantic import ConfigDict, Field, ValidationError, field_validator

from grader.exercises.assignment import AssignmentError
from grader.exercises.key_errors import explain, unknown
from grader.exercises.terms import Terms, deadline_in, opening_in
from grader.exercises.toml_text import keys_in

HOMEWORK_FILE = "_homework.toml"
SHARED_KEYS = tuple(key for key in Terms.model_fields if key != "points")
USUAL_FEEDBACK = "location"  # what the library's exercises and new assignments state

Own = TypeVar("Own", bound=Terms)


class HomeworkFile(Terms):
    model_config = ConfigDict(extra="forbid")

    title: str = Field(min_length=1, max_length=200, description="The name that students see.")
    introduction: str = Field(
        "", max_length=20_000, description="Shown above the problems, in Markdown with $math$."
    )
    order: list[str] = Field([], description="The assignments' slugs. Those left out follow, by name.")
    position: int | None = Field(None, ge=1, description="Its place among the homeworks imported with it.")

    @field_validator("order", mode="before")
    @classmethod
    def _read_stems(cls, order: object) -> object:
        """`1` and `"1.toml"` both name `1.toml`."""
        return [str(name).removesuffix(".toml") for name in order] if isinstance(order, list) else order

    @field_validator("points", mode="before")
    @classmethod
    def _refuse_points(cls, _points: object) -> object:
        raise ValueError("a homework is worth the sum of its assignments, so state the points in those")


@lru_cache(maxsize=256)
def parse_homework(source: str) -> HomeworkFile:
    """Raises AssignmentError, with a line for each fault."""
    try:
        homework = HomeworkFile.model_validate(keys_in(source))
    except ValidationError as error:
        raise AssignmentError(explain(error, HomeworkFile)) from error
    if faults := term_faults(homework, None):
        raise AssignmentError("\n".join(faults))
    return homework


def shared_terms(terms: Terms) -> dict[str, Any]:
    """Those of the keys that a homework can set which this file states."""
    return {key: getattr(terms, key) for key in SHARED_KEYS if key in terms.model_fields_set}


def combined(own: Own, homework: HomeworkFile | None) -> Own:
    """An assignment's terms, with its homework's for the keys that it leaves out."""
    return own.model_copy(update=shared_terms(homework) | shared_terms(own)) if homework else own


def term_faults(own: Terms, homework: HomeworkFile | None, zone: tzinfo = UTC) -> list[str]:
    """Why an assignment's terms cannot work in this homework or, given None, outside any."""
    terms, faults = combined(own, homework), []
    if terms.late_penalty and not (terms.due and terms.closes):
        faults.append("late_penalty needs due and closes: late answers are taken between the two")
    if homework and terms.opens:
        deadlines = [deadline_in(zone, written) for written in (terms.due, terms.closes) if written]
        if deadlines and opening_in(zone, terms.opens) > min(deadlines):
            faults.append("opens: with its homework's dates, it would open after it is due. State both in it")
    return faults


def order_faults(order: Sequence[str], slugs: Collection[str]) -> list[str]:
    """What is wrong with the key `order`, in a folder that has these assignments."""
    return [f"order: {unknown('assignment', slug, slugs)}" for slug in order if slug not in slugs]
