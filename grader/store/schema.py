"""Bringing a database up to this release's schema, with Alembic."""

from collections.abc import Iterator
from contextlib import contextmanager

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from grader.store.database import Database
from grader.store.settings import ServiceError, Settings
from grader.store.shipped import shipped_folder

_MIGRATION_LOCK = 0x67726164  # any number that other users of the database are unlikely to pick


def open_database(settings: Settings) -> Database:
    """A reachable database with the current schema."""
    database = Database(settings)
    database.require_reachable()
    migrate(database)
    return database


def alembic_config(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(shipped_folder("migrations")).replace("%", "%%"))
    return config


def migrate(database: Database) -> None:
    with database.engine.connect() as connection:
        config = alembic_config(connection)
        revision = revision_of(connection)
        if revision == ScriptDirectory.from_config(config).get_current_head():
            return
        if revision is not None:
            require_known(config, revision, "The database")
        with sole_transaction(connection):
            command.upgrade(config, "head")


def revision_of(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def require_known(config: Config, revision: str, holder: str) -> None:
    if all(script.revision != revision for script in ScriptDirectory.from_config(config).walk_revisions()):
        raise ServiceError(f"{holder} was written by a newer release of grader. Upgrade this one.")


@contextmanager
def sole_transaction(connection: Connection) -> Iterator[None]:
    """All of a migration or none of it, and one process at a time."""
    if connection.dialect.name == "sqlite":
        # Altering a table means copying and dropping it, which must not cascade to other tables.
        connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})")
    try:
        yield
        connection.commit()
    finally:
        connection.invalidate()  # the pool must not hand it out with foreign keys off
