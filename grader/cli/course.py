"""`grader course`."""

from pathlib import Path

import click

from grader.cli.connecting import transaction
from grader.courses.coursework.authoring.importing import import_files


@click.group()
def course() -> None:
    """Manage courses."""


@course.command("import")
@click.argument("slug", metavar="COURSE")
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
def import_folder(slug: str, folder: Path) -> None:
    """Create or update COURSE from the assignment files in FOLDER.

    What was set in the browser stays, unless a file states it.
    """
    paths = sorted(path for path in folder.glob("*.toml") if not path.name.startswith("."))
    if not paths:
        raise click.ClickException(f"There is no .toml file in {folder}.")
    with transaction(sets_up=True) as session:
        imported = import_files(session, slug, paths)
    for assignment, _, sentences in imported:
        click.echo(f"{assignment.slug}: version {assignment.version}")
        for sentence in sentences:
            click.echo(f"  {sentence}")
