"""`grader backup` and `grader restore`."""

from pathlib import Path

import click

from grader.cli.connecting import plain_errors, say_where
from grader.store.backup import Manifest, check_backup, restore_backup, write_backup
from grader.store.database import Database
from grader.store.schema import existing_database
from grader.store.settings import Settings


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--force", is_flag=True, help="Replace FILE even if it is no backup of this installation.")
@plain_errors()
def backup(file: Path, force: bool) -> None:
    """Copy all data and keys to FILE, while the service runs."""
    # An older schema is copied as it is, which is the point of a backup before an upgrade.
    database = existing_database(Settings.from_environment(), may_be_older=True)
    say_where()
    manifest = write_backup(database, file, force=force)
    click.echo(f"Saved {_contents(manifest)} to {file}. It holds keys: keep it private.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@plain_errors()
def restore(file: Path) -> None:
    """Fill a new data folder or an empty database from FILE."""
    check_backup(file)  # before a data folder is made for it
    say_where()
    database = Database(Settings.from_environment())
    database.require_reachable()
    manifest = restore_backup(database, file)
    made = f"{manifest.made_at:%Y-%m-%d %H:%M} UTC"
    click.echo(f"Restored {_contents(manifest)} as of {made}. Now start, or restart, the service.")


def _contents(manifest: Manifest) -> str:
    counts = {name: manifest.tables[f"{name}s"].rows for name in ("course", "user", "submission")}
    return ", ".join(f"{count:,} {name}{'s' * (count != 1)}" for name, count in counts.items())
