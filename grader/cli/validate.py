"""`grader validate`: check assignment files before students meet them."""

import sys
from pathlib import Path

import click

from grader.cli.assignment_files import concrete, variant_option
from grader.cli.terminal import allow_any_character, say
from grader.exercises.assignment import AssignmentError, Concern
from grader.exercises.loading import load_assignment


@click.command()
@variant_option
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=click.Path(path_type=Path))
def validate(variant: int, paths: tuple[Path, ...]) -> None:
    """Check assignment files, or folders of them.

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
        say(f"{sound} of {len(files)} assignments are sound.")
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
        return concrete(load_assignment(file), variant).concerns()
    except AssignmentError as error:
        return [Concern(severity="error", message=str(error))]
