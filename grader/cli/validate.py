"""`grader validate`: check assignment files before students meet them."""

import sys
from pathlib import Path

import click

from grader.cli.assignment_files import concrete, variant_option
from grader.cli.terminal import allow_any_character, say
from grader.exercises.assignment import Assignment, AssignmentError, Concern
from grader.exercises.homework import HOMEWORK_FILE, combined, order_faults, parse_homework
from grader.exercises.loading import homework_beside, load_assignment, read_source
from grader.exercises.report import FEEDBACK_LEVELS


@click.command()
@variant_option
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path))
def validate(variant: int, paths: tuple[Path, ...]) -> None:
    """Check assignment files, or folders of them, which may be homeworks.

    Exits 0 if all are sound, and 1 if not. A warning does not make an assignment unsound.
    """
    allow_any_character()
    files = [file for path in paths for file in _assignment_files(path)]
    sound = 0
    for file in files:
        concerns = _concerns(file, variant)
        is_sound = all(concern.severity != "error" for concern in concerns)
        sound += is_sound
        say(f"{file}: {'ok' if is_sound else 'not sound'}", colour="green" if is_sound else "red", wrap=False)
        for concern in concerns:
            say(f"{concern.severity}: {concern.message}", indent=2)
    if len(files) > 1:
        what = "files" if any(file.name == HOMEWORK_FILE for file in files) else "assignments"
        say(f"{sound} of {len(files)} {what} are sound.")
    sys.exit(int(sound < len(files)))


def _assignment_files(path: Path) -> list[Path]:
    """List the TOML files in a folder. A folder without any is returned itself, so that it is reported."""
    if not path.is_dir():
        return [path]
    found = sorted(path.rglob("*.toml"))
    return [f for f in found if not any(part.startswith(".") for part in f.relative_to(path).parts)] or [path]


def _concerns(file: Path, variant: int) -> list[Concern]:
    if file.is_dir():
        return [Concern(severity="error", message="This folder holds no assignment files (*.toml).")]
    try:
        if file.name == HOMEWORK_FILE:
            return _homework_concerns(file)
        assignment = load_assignment(file)
        concerns = combined(concrete(assignment, variant), homework_beside(file)).concerns()
        return [*concerns, *_feedback_concerns(assignment, file)]
    except AssignmentError as error:
        return [Concern(severity="error", message=str(error))]


def _homework_concerns(file: Path) -> list[Concern]:
    stems = [path.stem for path in file.parent.glob("[!.]*.toml") if path.name != HOMEWORK_FILE]
    faults = order_faults(parse_homework(read_source(file)).order, stems)
    empty = [] if stems else [Concern(severity="warning", message="Its folder has no assignments.")]
    return [*(Concern(severity="error", message=fault) for fault in faults), *empty]


def _feedback_concerns(assignment: Assignment, file: Path) -> list[Concern]:
    """Warn of a part that tells more than its homework would, as one copied from the library may."""
    homework = homework_beside(file)
    if not (homework and "feedback" in homework.model_fields_set & assignment.model_fields_set):
        return []
    if FEEDBACK_LEVELS.index(assignment.feedback) <= FEEDBACK_LEVELS.index(homework.feedback):
        return []
    message = (
        f"feedback: {assignment.feedback!r} tells more than the homework's {homework.feedback!r}. "
        "Remove the key to follow the homework."
    )
    return [Concern(severity="warning", message=message)]
