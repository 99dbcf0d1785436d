"""Worked solutions for a page. Their cost grows fast with the task, so a large one gets its own process."""

import json
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from sqlalchemy.orm import Session

from grader.courses.coursework.authoring.bounded import run_bounded
from grader.courses.grades.rows import find_grade
from grader.exercises.assignment import AssignmentError, WorkedStep
from grader.exercises.loading import parse_assignment
from grader.exercises.terms import Terms
from grader.exercises.toml_text import read_toml
from grader.store.tables.assignments import CourseAssignment
from grader.store.tables.people import Enrolment

LARGEST_SMALL_TASK = 150  # characters, apart from the wording and the terms
MOST_STEPS = 300

_COSTS_NOTHING = {"title", "topic", "prompt", *Terms.model_fields}
_MOST_BYTES = 600_000  # of the steps as JSON; a page has no room for more


class WorkedSolution(NamedTuple):
    steps: Sequence[WorkedStep]  # the first ones, if there are too many for a page
    step_count: int
    model_answer: str


def solution_for(
    session: Session, assignment: CourseAssignment, enrolment: Enrolment
) -> WorkedSolution | None:
    """The solution of this person's variant, which `variant_for` has drawn."""
    grade = find_grade(session, assignment.id, enrolment.id)
    return worked_solution(assignment.source, grade.variant if grade else None)


def worked_solution(source: str, variant_keys: dict[str, str] | None) -> WorkedSolution | None:
    """None if the assignment has none. Raises RefusalError if it cannot be worked out within the limits."""
    keys = read_toml(source)  # a generated variant is always small
    if sum(len(str(value)) for key, value in keys.items() if key not in _COSTS_NOTHING) <= LARGEST_SMALL_TASK:
        return _work_out(source, variant_keys)
    return _worked_out_apart(source, json.dumps(variant_keys))


@lru_cache(maxsize=16)
def _worked_out_apart(source: str, variant_json: str) -> WorkedSolution | None:
    return run_bounded(_work_out, source, json.loads(variant_json))


def _work_out(source: str, variant_keys: dict[str, str] | None) -> WorkedSolution | None:
    variant = parse_assignment(source)
    if variant_keys:
        variant = variant.with_variant(variant_keys)
    try:
        model_answer, steps = variant.solve(), variant.working()
    except AssignmentError:
        return None
    sizes = accumulate(len(step.model_dump_json()) for step in steps[:MOST_STEPS])
    return WorkedSolution(steps[: sum(size <= _MOST_BYTES for size in sizes)], len(steps), model_answer)
