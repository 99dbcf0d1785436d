"""What the commands that read assignment files share."""

from pathlib import Path

import click

from grader.cli.terminal import harmless
from grader.exercises.assignment import Assignment, AssignmentError
from grader.exercises.loading import load_assignment

# A course seeds its variants itself. Outside one, a fixed seed makes `solve` and `check` agree.
_SEED = 0

variant_option = click.option(
    "--variant",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="Which variant to use, if the assignment generates one for each student. Default 0.",
)


class BadAssignmentError(click.ClickException):
    exit_code = 2

    def __init__(self, path: Path, error: AssignmentError) -> None:
        super().__init__(harmless(f"{path}: {error}"))


def open_assignment(path: Path, variant: int) -> Assignment:
    try:
        return concrete(load_assignment(path), variant)
    except AssignmentError as error:
        raise BadAssignmentError(path, error) from error


def concrete(assignment: Assignment, variant: int) -> Assignment:
    if not assignment.is_personal:
        return assignment
    return assignment.with_variant(assignment.draw_variant(_SEED, variant))
