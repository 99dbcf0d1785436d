"""`grader course`."""

from pathlib import Path

import click

from grader.cli.connecting import transaction
from grader.courses.coursework.authoring.importing import files_in, import_folder
from grader.courses.grades.terms import own_terms
from grader.exercises.homework import HOMEWORK_FILE
from grader.store.tables.assignments import Homework


@click.group()
def course() -> None:
    """Manage courses."""


@course.command("import")
@click.argument("slug", metavar="COURSE")
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
def import_course(slug: str, folder: Path) -> None:
    """Create or update COURSE from the assignment files in FOLDER.

    A subfolder with a _homework.toml is a homework. What was set in the browser stays,
    unless a file states it.
    """
    if not files_in(folder):
        raise click.ClickException(
            f"There is no .toml file in {folder}, and no subfolder with a {HOMEWORK_FILE}."
        )
    with transaction(sets_up=True) as session:
        imported = import_folder(session, slug, folder)
    for saved, _, sentences in imported:
        click.echo(f"{saved.slug}{'/' if isinstance(saved, Homework) else ''}: version {saved.version}")
        if not isinstance(saved, Homework) and saved.homework and (own := own_terms(saved)):
            click.echo(f"  Does not follow its homework in: {', '.join(own)}.")
        for sentence in sentences:
            click.echo(f"  {sentence}")
    for skipped in sorted({path.parent for path in folder.glob("[!.]*/*.toml")}):
        if not (skipped / HOMEWORK_FILE).is_file():
            click.echo(f"Skipped {skipped}, which has no {HOMEWORK_FILE}.", err=True)
