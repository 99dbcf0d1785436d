"""Opening a database, and bringing it up to this release's schema with Alembic."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from grader.store.database import Database, place_of, sqlite_file
from grader.store.settings import ServiceError, Settings
from grader.store.shipped import shipped_folder

_MIGRATION_LOCK = 0x67726164  # any number that other users of the database are unlikely to pick


def open_database(settings: Settings) -> Database:
    """Connect, and create or migrate the tables. Only for commands that set something up."""
    database = Database(settings)
    database.require_reachable()
    migrate(database)
    return database


def is_set_up(settings: Settings) -> bool:
    """Whether the database has grader's tables, of any release. Nothing is created."""
    file = sqlite_file(settings)
    with suppress(PermissionError):  # connecting explains it
        if file and not file.exists():
            return False
    database = Database(settings, pool_size=0)
    database.require_reachable()
    with database.engine.connect() as connection:
        return revision_of(connection) is not None


def existing_database(settings: Settings, *, may_be_older: bool = False) -> Database:
    """Connect to a database that is set up already. Nothing is created or migrated."""
    missing = ServiceError(
        f"There is no grader database at {place_of(settings)}. "
        "Point GRADER_DATA or GRADER_DATABASE_URL at yours, or create one with `grader migrate`."
    )
    file = sqlite_file(settings)
    try:
        if file and not file.stat().st_size:
            raise missing
    except PermissionError as error:
        raise ServiceError(f"Cannot read the database at {file}: {error.strerror}.") from error
    except OSError as error:
        raise missing from error
    database = Database(settings)
    database.require_reachable()
    with database.engine.connect() as connection:
        config, revision = alembic_config(connection), revision_of(connection)
    if revision is None:
        raise missing
    require_known(config, revision, f"The database at {database.place}")
    if not may_be_older and revision != ScriptDirectory.from_config(config).get_current_head():
        raise ServiceError(
            f"The database at {database.place} is from an earlier release. "
            "Upgrade it with `grader migrate`, or by starting the service."
        )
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
            require_known(config, revision, f"The database at {database.place}")
        with sole_transaction(connection):
            command.upgrade(config, "head")


def revision_of(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def require_known(config: Config, revision: str, holder: str) -> None:
    if all(script.revision != revision for script in ScriptDirectory.from_config(config).walk_revisions()):
        raise ServiceError(f"{holder} was written by a newer release of grader. Upgrade this one.")


@contextmanager
def sole_transaction(connection: Connection) -> Iterator[None]:
    """A transaction for changing the schema. Only one process at a time can be in one."""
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
