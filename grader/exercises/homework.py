"""A homework's file, `_homework.toml`: its title, its introduction, and the terms of its assignments."""

from functools import lru_cache
from typing import Any

from pydantic import ConfigDict, Field, ValidationError, field_validator

from grader.exercises.assignment import AssignmentError
from grader.exercises.key_errors import explain
from grader.exercises.terms import Terms
from grader.exercises.toml_text import keys_in

HOMEWORK_FILE = "_homework.toml"
SHARED_KEYS = tuple(key for key in Terms.model_fields if key != "points")


class HomeworkFile(Terms):
    model_config = ConfigDict(extra="forbid")

    title: str = Field(min_length=1, max_length=200, description="The name that students see.")
    introduction: str = Field(
        "", max_length=20_000, description="Shown above the problems, in Markdown with $math$."
    )
    order: list[str] = Field([], description="The assignments' slugs. Those left out follow, by name.")
    position: int | None = Field(None, ge=1, description="Its place among the homeworks imported with it.")

    @field_validator("points", mode="before")
    @classmethod
    def _refuse_points(cls, _points: object) -> object:
        raise ValueError("a homework is worth the sum of its assignments, so state the points in those")


@lru_cache(maxsize=256)
def parse_homework(source: str) -> HomeworkFile:
    """Raises AssignmentError, with a line for each fault."""
    try:
        return HomeworkFile.model_validate(keys_in(source))
    except ValidationError as error:
        raise AssignmentError(explain(error, HomeworkFile)) from error


def shared_terms(terms: Terms) -> dict[str, Any]:
    """Those of the keys that a homework can set which this file states."""
    return {key: getattr(terms, key) for key in SHARED_KEYS if key in terms.model_fields_set}
