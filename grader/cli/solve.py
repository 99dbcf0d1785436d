"""`grader solve`: print a model answer, or how it is found."""

from pathlib import Path

import click

from grader.cli.assignment_files import BadAssignmentError, open_assignment, variant_option
from grader.cli.exhibit_text import show
from grader.cli.terminal import allow_any_character, say
from grader.exercises.assignment import AssignmentError, WorkedStep


@click.command()
@click.option("--steps", is_flag=True, help="Show the working.")
@variant_option
@click.argument("assignment_file", metavar="ASSIGNMENT", type=click.Path(path_type=Path, readable=False))
def solve(steps: bool, variant: int, assignment_file: Path) -> None:
    """Print a model answer to an assignment file, in a form that `grader check` accepts."""
    allow_any_character()
    assignment = open_assignment(assignment_file, variant)
    try:
        if steps:
            _print(assignment.working())
        else:
            say(assignment.solve(), wrap=False)
    except AssignmentError as error:
        raise BadAssignmentError(assignment_file, error) from error


def _print(working: list[WorkedStep]) -> None:
    for number, step in enumerate(working, 1):
        say(f"{number}. {step.title}", bold=True)
        if step.explanation:
            say(step.explanation, indent=3)
        for exhibit in step.exhibits:
            say()
            show(exhibit, indent=3)
        say()
