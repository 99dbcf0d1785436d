"""`grader backup` and `grader restore`."""

from pathlib import Path

import click

from grader.cli.connecting import plain_errors
from grader.store.backup import Manifest, restore_backup, write_backup
from grader.store.database import Database
from grader.store.schema import migrate, revision_of
from grader.store.settings import Settings


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@plain_errors()
def backup(file: Path) -> None:
    """Copy all data and keys to FILE, while the service runs."""
    database = _reachable_database()
    with database.engine.connect() as connection:
        is_new = revision_of(connection) is None
    if is_new:  # an older schema is copied as it is, which is the point of a backup before an upgrade
        migrate(database)
    click.echo(f"Saved {_contents(write_backup(database, file))} to {file}. It holds keys: keep it private.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@plain_errors()
def restore(file: Path) -> None:
    """Fill a new data folder or an empty database from FILE."""
    manifest = restore_backup(_reachable_database(), file)
    made = f"{manifest.made_at:%Y-%m-%d %H:%M} UTC"
    click.echo(f"Restored {_contents(manifest)} as of {made}. Now start, or restart, the service.")


def _reachable_database() -> Database:
    database = Database(Settings.from_environment())
    database.require_reachable()
    return database


def _contents(manifest: Manifest) -> str:
    counts = {name: manifest.tables[f"{name}s"].rows for name in ("course", "user", "submission")}
    return ", ".join(f"{count:,} {name}{'s' * (count != 1)}" for name, count in counts.items())
